package io.faltung.internal.direct;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.TileKernel;
import io.faltung.core.internal.Tiling;
import io.faltung.core.internal.Workers;
import io.faltung.internal.element.RunningSum;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Runner;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

/**
 * One output at a time, over exactly the terms that exist. It serves any semiring, and is what
 * faster algorithms fall back on for a tile whose values they cannot take.
 *
 * @param <A> the array
 */
public final class OutputByOutput<A> implements TileKernel<A> {

  private final Geometry geometry;
  private final Storage<A> storage;
  private final A flipped;
  private final int runAxis;
  private final Supplier<RunningSum<A>> sums;

  /** Prepares for a job's tiles. */
  public OutputByOutput(Job<A> job, Supplier<RunningSum<A>> sums) {
    this.geometry = job.geometry();
    this.storage = job.storage();
    this.flipped = job.flipped();
    this.sums = sums;
    runAxis = runAxis(geometry);
  }

  /** Returns the algorithm, for sums whose every term has this cost. */
  public static <A> Algorithm<A> of(Supplier<RunningSum<A>> sums, Cost term) {
    return job -> offer(job, sums, term.nanos(), "one output at a time");
  }

  /** Returns the offer of sums whose every term takes this long. */
  public static <A> Candidate<A> offer(
      Job<A> job, Supplier<RunningSum<A>> sums, double nanosATerm, String name) {
    Geometry g = job.geometry();
    double nanos =
        g.terms() * nanosATerm
            + Cost.RUN_OF_TERMS.nanos() * g.outputs() * Shapes.count(g.kernel(), runAxis(g));
    return new Candidate<>(
        Approach.DIRECT,
        () -> name,
        nanos,
        () -> {
          int outputs = (int) Math.max(16, Math.min(4096, 1e6 * g.outputs() / nanos));
          return Runner.tiled(
              Tiling.even(g, TileShapes.limit(g, outputs, 512, 0)),
              new OutputByOutput<>(job, sums));
        });
  }

  /** Returns the last axis with more than one tap, along which terms are taken in runs. */
  public static int runAxis(Geometry geometry) {
    int axis = geometry.rank() - 1;
    while (axis > 0 && geometry.kernel()[axis] == 1) {
      axis--;
    }
    return axis;
  }

  @Override
  public void computeTile(Tile<A> tile) {
    computeSome(tile, index -> 0);
  }

  /**
   * Computes some outputs of a tile, and leaves the others as they are.
   *
   * @param unwanted gives how many outputs to pass over, from an index in the tile along the last
   *     axis
   */
  public void computeSome(Tile<A> tile, ToIntFunction<int[]> unwanted) {
    int at = tile.inPlace();
    A samples = tile.signal.data();
    Layout own = tile.signalLayout;
    int[] strides;
    if (own != null && (at >= 0 || geometry.clipped())) {
      // Only terms within the signal are read, so its own array serves, even from a corner outside
      // it.
      strides = own.strides();
      at = own.offset();
      for (int axis = 0; axis < strides.length; axis++) {
        at += (int) tile.from[axis] * strides[axis];
      }
    } else {
      strides = Shapes.strides(tile.extent);
      samples = tile.scratch.get(Scratch.Slot.PATCH, storage, Shapes.size(tile.extent));
      tile.read(samples, strides);
      at = 0;
    }
    Work<A> work = work(tile);
    RunningSum<A> sum = work.sum;
    int[] index = work.index;
    Arrays.fill(index, 0);
    do {
      int passed =
          Math.min(unwanted.applyAsInt(index), Shapes.width(tile.shape) - index[index.length - 1]);
      if (passed > 0) {
        index[index.length - 1] += passed - 1;
        continue;
      }
      Workers.checkInterrupt();
      int corner = at;
      int to = tile.outAt;
      for (int axis = 0; axis < index.length; axis++) {
        corner += index[axis] * geometry.stride()[axis] * strides[axis];
        to += index[axis] * tile.outStrides[axis];
      }
      add(sum, tile, index, 0, samples, corner, strides, 0);
      sum.finish(tile.out, to);
    } while (Shapes.advance(index, tile.shape));
  }

  private record Work<A>(OutputByOutput<A> owner, RunningSum<A> sum, int[] index) {}

  /** Returns a worker's sum, which its tile keeps unless another kernel has a state there. */
  @SuppressWarnings("unchecked") // The owner says what A is.
  private Work<A> work(Tile<A> tile) {
    if (tile.state instanceof Work<?> kept && equals(kept.owner)) {
      return (Work<A>) kept;
    }
    Work<A> work = new Work<>(this, sums.get(), new int[geometry.rank()]);
    tile.state = tile.state == null ? work : tile.state;
    return work;
  }

  /**
   * Adds an output's terms along one axis and those after it.
   *
   * @param outerTap the row-major number of the taps on the axes before
   */
  private void add(
      RunningSum<A> sum,
      Tile<A> tile,
      int[] index,
      int axis,
      A samples,
      int at,
      int[] strides,
      int outerTap) {
    int m = geometry.kernel()[axis];
    long window = tile.from[axis] + (long) index[axis] * geometry.stride()[axis];
    int first = geometry.clipped() ? (int) Math.max(0, -window) : 0;
    int end = geometry.clipped() ? (int) Math.min(m, geometry.signal()[axis] - window) : m;
    if (axis == runAxis) {
      sum.add(
          samples,
          at + first * strides[axis],
          strides[axis],
          flipped,
          outerTap * m + first,
          Math.max(0, end - first));
      return;
    }
    for (int t = first; t < end; t++) {
      add(sum, tile, index, axis + 1, samples, at + t * strides[axis], strides, outerTap * m + t);
    }
  }
}
