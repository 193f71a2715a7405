package io.faltung.internal.linear;

import io.faltung.core.Arithmetic;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.TileKernel;
import io.faltung.core.internal.Workers;
import io.faltung.internal.direct.OutputByOutput;
import io.faltung.internal.direct.Patches;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.direct.Sweep;
import io.faltung.internal.element.LogSums;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.LogLeaves;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Log-sum in vectors. A tile is scaled by its peak and convolved as probabilities: every term is
 * positive, so each sum keeps its own relative accuracy. An output too far below the peak for that
 * is computed again, scaled by its own greatest term.
 */
public record ScaledLogSum<A>(RealStorage<A> type) implements Algorithm<A> {
  /** Values further below their peak count as zero, so that no product of two is subnormal. */
  private static final double FLOOR = -330;

  /** What is lost at the floor, even 2^31 times over, is less than an ulp of a sum this large. */
  private static final double TRUSTED = Math.exp(FLOOR + 60);

  /** Sums of more terms than this are made in pieces, which are added with compensation. */
  private static final int PIECE = 256;

  private static final DoubleStorage DOUBLES = DoubleStorage.INSTANCE;

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    if (!job.wants(Approach.DIRECT, Cost.SETUP.nanos())) {
      return null;
    }
    double[] flipped = type.widened(job.flipped());
    double peak = Arrays.stream(flipped).max().orElseThrow();
    Sweep<double[]> sweep = Sweep.linear(DOUBLES, Providers.chosen().logSum().lanes(), g);
    double nanos =
        Stencil.nanos(sweep, g)
            + Patches.trafficNanos(g)
            + Cost.LOG_OUTPUT.nanos() * g.outputs()
            + Cost.TRANSFORM_TAP.nanos() * g.taps();
    return !Double.isFinite(peak)
        ? null
        : new Candidate<>(
            Approach.DIRECT,
            () -> "scaled probabilities in register blocks",
            nanos,
            () -> {
              Tiles<A> tiles = new Tiles<>(job, type, sweep, flipped, peak);
              return Runner.tiled(tiles.patches.tiling, tiles);
            });
  }

  private static final class Tiles<A> implements TileKernel<A>, Sweep.Block<double[]> {
    private final LogLeaves leaves = Providers.chosen().logSum();
    private final ScanLeaves<double[]> scan = Providers.chosen().scan(DOUBLES);
    private final BlockLeaf<double[]> maxPlus =
        Providers.chosen().tropical(DOUBLES).block(Arithmetic.MAX_PLUS, false);
    private final Mover<A, double[]> widen;
    private final Mover<double[], A> narrow;
    private final Patches<double[]> patches;
    private final OutputByOutput<A> plain;
    private final List<Stencil<double[]>> probabilities = new ArrayList<>();
    private final List<int[]> offsetPieces = new ArrayList<>();
    private final List<double[]> weightPieces = new ArrayList<>();
    private final int[] offsets;
    private final double[] weights;
    private final double kernelPeak;

    /** Where the patch's exponentials start, after the patch itself. */
    private final int plane;

    Tiles(
        Job<A> job,
        RealStorage<A> type,
        Sweep<double[]> sweep,
        double[] flipped,
        double kernelPeak) {
      Geometry g = job.geometry();
      this.kernelPeak = kernelPeak;
      widen = type::widen;
      narrow = type::narrow;
      patches = new Patches<>(g, DOUBLES, sweep, 0, false);
      plane = patches.capacity();
      plain = new OutputByOutput<>(job, () -> new LogSums<>(type));
      double[] scaled =
          Arrays.stream(flipped)
              .map(w -> w - kernelPeak > FLOOR ? Math.exp(w - kernelPeak) : 0)
              .toArray();
      int[] weighty = IntStream.range(0, scaled.length).filter(tap -> scaled[tap] > 0).toArray();
      for (int first = 0; first < weighty.length; first += PIECE) {
        Workers.checkInterrupt();
        int[] taps = Arrays.copyOfRange(weighty, first, Math.min(weighty.length, first + PIECE));
        probabilities.add(
            new Stencil<>(
                sweep,
                patches.strides,
                patches.offsets(taps),
                DOUBLES.picked(scaled, taps),
                false));
      }
      int[] used =
          IntStream.range(0, flipped.length).filter(tap -> Double.isFinite(flipped[tap])).toArray();
      offsets = patches.offsets(used);
      weights = Arrays.stream(used).mapToDouble(tap -> flipped[tap]).toArray();
      for (int first = 0; first < used.length; first += PIECE) {
        offsetPieces.add(Arrays.copyOfRange(offsets, first, Math.min(used.length, first + PIECE)));
        weightPieces.add(Arrays.copyOfRange(weights, first, Math.min(used.length, first + PIECE)));
      }
    }

    @Override
    public void computeTile(Tile<A> tile) {
      double[] patch = patches.gatherAll(tile, widen, 3);
      double[] range = tile.scratch.get(Scratch.Slot.RANGE, DOUBLES, 2);
      scan.range(patch, 0, patches.size, range);
      if (Double.isNaN(range[0])
          || !(range[1] + Math.max(0, kernelPeak) < Double.POSITIVE_INFINITY)) {
        plain.computeTile(tile);
        return;
      }
      Arrays.fill(patch, patches.size, plane, Double.NEGATIVE_INFINITY);
      for (int at = 0; at < plane; at += 2048) {
        Workers.checkInterrupt();
        leaves.exp(patch, at, patch, plane + at, Math.min(2048, plane - at), range[1], FLOOR);
      }
      tile.write(narrow, patches.sweepAside(this, tile, patch), 0, patches.strides);
    }

    /**
     * Adds the first {@code count} values of {@code work} to some sums by Kahan's method. The
     * compensations are kept in the next {@code count}.
     */
    private static void add(double[] work, int count, boolean first, double[] sums, int at) {
      Workers.checkInterrupt();
      for (int i = 0; i < count; i++) {
        double part = first ? work[i] : work[i] - work[count + i];
        double more = sums[at + i] + part;
        work[count + i] = more - sums[at + i] - part;
        sums[at + i] = more;
      }
    }

    @Override
    public void computeBlock(
        double[] in, int at, int stride, double[] out, int outAt, int outStride, Scratch scratch) {
      int lanes = leaves.lanes();
      int width = BlockLeaf.VECTORS * lanes;
      double scale = scratch.get(Scratch.Slot.RANGE, DOUBLES, 2)[1] + kernelPeak;
      double[] peaks = null;
      double[] work = scratch.get(Scratch.Slot.PROBABILITIES, DOUBLES, 2 * width);
      probabilities.get(0).computeBlock(in, plane + at, stride, out, outAt, outStride, scratch);
      for (int piece = 1; piece < probabilities.size(); piece++) {
        probabilities.get(piece).computeBlock(in, plane + at, stride, work, 0, outStride, scratch);
        add(work, width, piece == 1, out, outAt);
      }
      for (int first = 0; first < width; first += lanes) {
        boolean summed = false;
        for (int i = first; i < first + lanes; i++) {
          if (out[outAt + i] > TRUSTED) {
            out[outAt + i] = scale + Math.log(out[outAt + i]);
            continue;
          }
          if (peaks == null) {
            peaks = scratch.get(Scratch.Slot.LEAF, DOUBLES, width + lanes);
            maxPlus.accumulateAll(
                in, at, lanes, offsets, weights, 0, offsets.length, peaks, 0, lanes, false);
          }
          if (!summed) {
            leaves.sumExp(
                in,
                at + first,
                offsetPieces.get(0),
                weightPieces.get(0),
                peaks,
                first,
                peaks,
                width);
            for (int piece = 1; piece < offsetPieces.size(); piece++) {
              leaves.sumExp(
                  in,
                  at + first,
                  offsetPieces.get(piece),
                  weightPieces.get(piece),
                  peaks,
                  first,
                  work,
                  0);
              add(work, lanes, piece == 1, peaks, width);
            }
            summed = true;
          }
          out[outAt + i] = peaks[i] + Math.log(peaks[width + i - first]);
        }
      }
    }
  }
}
