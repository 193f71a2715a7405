package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.TileKernel;
import io.faltung.core.internal.Tiling;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.ColdStart;
import io.faltung.simd.internal.SumProductLeaves;
import org.jspecify.annotations.Nullable;

/**
 * A kernel whose taps are all one value, in time that does not grow with its size. Nothing is ever
 * subtracted, so a NaN or a huge sample changes only the outputs whose window covers it.
 *
 * <p>Down the rows, each window is the end of one fixed group of rows and the start of the next.
 * Along a row, {@link RowWindows} does the same on runs of samples.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record BoxSums<A>(RealStorage<A> type) implements Algorithm<A> {
  @Override
  public boolean takes(Job<A> job) {
    return !job.isMix() && !job.spacing().upsamples();
  }

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    double nanos = nanos(job.geometry());
    if (!job.wants(Approach.AUTO, nanos)) {
      return null;
    }
    double weight = 1;
    for (A taps : job.form().arrays()) {
      weight *= level(taps);
    }
    return offer(job.geometry(), weight, nanos);
  }

  /** Returns the one value that every tap has, or NaN if they differ. */
  private double level(A taps) {
    double first = type.get(taps, 0);
    for (int tap = 1; tap < type.length(taps); tap++) {
      if (type.get(taps, tap) != first) {
        return Double.NaN;
      }
    }
    return first;
  }

  /** Returns the one axis before the rows that taps lie along, −1 for none, or −2 for several. */
  private static int downAxis(Geometry g) {
    int down = -1;
    for (int axis = 0; axis < g.rowAxis(); axis++) {
      if (g.kernel()[axis] > 1) {
        down = down == -1 ? axis : -2;
      }
    }
    return down;
  }

  private double nanos(Geometry g) {
    int down = downAxis(g);
    if (down == -2 || g.strided()) {
      return Double.POSITIVE_INFINITY;
    }
    int row = g.rowAxis();
    int window = g.kernel()[row];
    int width = Math.min(g.output()[row], widest(g));
    double rows = (double) g.outputs() / g.channels() / width;
    // Rows are read once for each end of a window; a signal of few rows still needs a whole one.
    double reads = down < 0 ? 1 : 1 + Math.max(1, (double) g.kernel()[down] / g.output()[down]);
    double vectors =
        (width + window - 1.0) * g.channels() / Stencil.lanes(type) + BlockLeaf.VECTORS;
    return 2 * Cost.SETUP.nanos()
        + Cost.TRAFFIC.nanos() * g.outputs()
        + rows
            * ((3 * reads + 4) * Cost.ROW.nanos()
                + vectors * (2 * reads + RowWindows.passes(window)) * Cost.BOX_PASS.nanos());
  }

  private static int widest(Geometry g) {
    return (int) Math.min(1 << 28, Math.max(2048 / g.channels(), 4L * g.kernel()[g.rowAxis()]));
  }

  private @Nullable Candidate<A> offer(Geometry g, double weight, double nanos) {
    boolean normal =
        Math.abs(weight) >= type.smallest() / type.epsilon() && Math.abs(weight) <= type.largest();
    if (!normal || nanos == Double.POSITIVE_INFINITY) {
      return null;
    }
    return new Candidate<>(
        Approach.AUTO,
        () -> "a box, as sums over fixed groups",
        nanos,
        () -> {
          int[] limit = Shapes.ones(g.rank());
          limit[g.rank() - 1] = g.channels();
          limit[g.rowAxis()] = widest(g);
          int down = downAxis(g);
          if (down >= 0) {
            limit[down] = g.kernel()[down];
          }
          Tiling tiling = Tiling.even(g, limit);
          return Runner.tiled(tiling, new Tiles<>(type, g, tiling.largest(), weight, nanos));
        });
  }

  /**
   * A tile has no more rows than the window. Its rows lie in one array: zeros, the sum of the next
   * group's first rows, the room of {@link RowWindows}, and the sums of this group's last rows.
   */
  private static final class Tiles<A> implements TileKernel<A> {
    /** On the scalar twins, a sample takes about as long as this many terms of a row leaf. */
    private static final int TERMS = 30;

    private final RealStorage<A> type;
    private final RowWindows<A> windows;
    private final double weight;
    private final double nanos;
    private final int down;
    private final int pitch;
    private final int suffixes;
    private final int size;
    private final int[] strides;

    Tiles(RealStorage<A> type, Geometry g, int[] largest, double weight, double nanos) {
      this.type = type;
      this.weight = weight;
      this.nanos = nanos;
      int lanes = Stencil.lanes(type);
      int row = g.rowAxis();
      down = downAxis(g);
      pitch = Shapes.inOddVectors(Shapes.size(g.patch(largest)[row], g.channels()), lanes);
      windows = new RowWindows<>(type, g.kernel()[row], g.channels(), pitch);
      suffixes = Shapes.size(2 + windows.rows(), pitch);
      size = Shapes.size(3 + windows.rows() + (down < 0 ? 0 : largest[down]), pitch);
      strides = Shapes.with(Shapes.ones(g.rank()), row, g.channels());
    }

    @Override
    public void computeTile(Tile<A> tile) {
      A rows = tile.scratch.get(Slot.PATCH, type, size);
      SumProductLeaves<A> leaves = ColdStart.sums(type);
      int zeros = Alignment.of(tile, ColdStart.scan(type), rows, pitch, nanos);
      int prefix = zeros + pitch;
      int sums = prefix + pitch;
      int row = tile.geometry.rowAxis();
      int width = tile.extent[row] * tile.geometry.channels();
      int outputs = tile.shape[row] * tile.geometry.channels();
      ColdStart.count(type, down < 0 ? 1 : tile.extent[down], width, TERMS);
      type.clear(rows, zeros, width);
      RowAdder adder = new RowAdder(tile, leaves, rows, sums + pitch);
      if (down < 0) {
        adder.add(zeros, sums);
        windows.sum(leaves, rows, sums, zeros, outputs, tile.out, tile.outAt);
        return;
      }
      int window = tile.geometry.kernel()[down];
      int height = tile.shape[down];
      long top = tile.from[down];
      tile.extent[down] = 1;
      for (int y = window - 1, below = zeros; y >= 0; y--) {
        int suffix = zeros + suffixes + Math.min(y, height - 1) * pitch;
        tile.from[down] = top + y;
        adder.add(below, suffix);
        below = suffix;
      }
      for (int y = 0; y < height; y++) {
        if (y > 0) {
          tile.from[down] = top + window - 1 + y;
          adder.add(y == 1 ? zeros : prefix, prefix);
        }
        leaves.addScaled(
            rows, zeros + suffixes + y * pitch, 1, rows, y == 0 ? zeros : prefix, sums, width);
        windows.sum(
            leaves, rows, sums, zeros, outputs, tile.out, tile.outAt + y * tile.outStrides[down]);
      }
    }

    /**
     * Adds a row of the signal as it is read. Samples are scaled first, or a sum of marks would
     * overflow.
     */
    private final class RowAdder implements Mover<A, A> {
      private final Tile<A> tile;
      private final SumProductLeaves<A> leaves;
      private final A rows;
      private final int spare;
      private int toAddend;

      RowAdder(Tile<A> tile, SumProductLeaves<A> leaves, A rows, int spare) {
        this.tile = tile;
        this.leaves = leaves;
        this.rows = rows;
        this.spare = spare;
      }

      /** Sets one row of the array to another plus the row that the tile points at. */
      void add(int addend, int sum) {
        toAddend = addend - sum;
        tile.signal.read(tile.geometry, tile.from, tile.extent, this, rows, sum, strides);
      }

      @Override
      public void move(A source, int from, int step, A target, int to, int count) {
        if (step == 1) {
          leaves.addScaled(source, from, weight, target, to + toAddend, to, count);
        } else {
          type.move(source, from, step, target, spare, count);
          leaves.addScaled(target, spare, weight, target, to + toAddend, to, count);
        }
      }
    }
  }
}
