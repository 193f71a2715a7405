package io.faltung.internal;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.TileKernel;
import io.faltung.core.internal.Tiling;
import io.faltung.core.internal.Workers;
import java.util.function.Supplier;

/**
 * One output at a time, over exactly the terms that exist. It serves any semiring, and is what
 * faster algorithms fall back on for a tile whose values they cannot take.
 */
final class Plain<A> implements TileKernel<A> {
  /** Jobs below this many nanoseconds are not worth the setting up of anything else. */
  static final double TRIVIAL = 1500;

  /** A running sum, used by one thread. */
  interface Sums<A> {
    /** Adds the products of two runs. */
    void add(A samples, int at, A taps, int from, int count);

    /** Stores the sum, and starts again from zero. */
    void finish(A out, int at);
  }

  private final Geometry geometry;
  private final Storage<A> storage;
  private final A flipped;
  private final Supplier<Sums<A>> sums;

  Plain(Algorithm.Job<A> job, Supplier<Sums<A>> sums) {
    this.geometry = job.geometry();
    this.storage = job.storage();
    this.flipped = job.flipped();
    this.sums = sums;
  }

  static <A> Algorithm<A> of(Supplier<Sums<A>> sums, double nanosATerm) {
    return job -> offer(job, sums, nanosATerm, "one output at a time");
  }

  static <A> Algorithm.Candidate<A> offer(
      Algorithm.Job<A> job, Supplier<Sums<A>> sums, double nanosATerm, String name) {
    Geometry g = job.geometry();
    double nanos = g.terms() * nanosATerm + 10.0 * g.outputs() * Shapes.rows(g.kernel());
    return new Algorithm.Candidate<>(
        Approach.DIRECT,
        () -> name,
        nanos,
        () -> {
          int outputs = (int) Math.max(16, Math.min(4096, 1e6 * g.outputs() / nanos));
          return Runner.tiled(
              Tiling.even(g, TileShapes.limit(g, outputs, 512, 0)),
              job.storage(),
              new Plain<>(job, sums));
        });
  }

  @Override
  public void run(Tile<A> tile) {
    int at = tile.inPlace();
    A samples = tile.signal.data();
    int[] strides = Shapes.strides(at < 0 ? tile.extent : geometry.signal());
    if (at < 0 && geometry.clipped() && tile.signal.plain()) {
      // Only terms within the signal are read, so its own array serves, from a corner outside it.
      strides = Shapes.strides(geometry.signal());
      at = 0;
      for (int axis = 0; axis < strides.length; axis++) {
        at += (int) tile.from[axis] * strides[axis];
      }
    } else if (at < 0) {
      samples = tile.scratch.get(Scratch.Slot.PATCH, storage, Shapes.size(tile.extent));
      tile.read(samples, strides);
      at = 0;
    }
    Sums<A> sum = sums.get();
    int[] index = new int[strides.length];
    do {
      Workers.checkInterrupt();
      add(sum, tile, index, 0, samples, at, strides, 0);
      int to = tile.outAt;
      for (int axis = 0; axis < index.length; axis++) {
        to += index[axis] * tile.outStrides[axis];
      }
      sum.finish(tile.out, to);
    } while (Shapes.advance(index, tile.shape));
  }

  private void add(
      Sums<A> sum,
      Tile<A> tile,
      int[] index,
      int axis,
      A samples,
      int at,
      int[] strides,
      int outerTap) {
    int m = geometry.kernel()[axis];
    long window = tile.from[axis] + index[axis];
    int first = geometry.clipped() ? (int) Math.max(0, -window) : 0;
    int end = geometry.clipped() ? (int) Math.min(m, geometry.signal()[axis] - window) : m;
    if (axis == index.length - 1) {
      sum.add(
          samples,
          at + index[axis] + first,
          flipped,
          outerTap * m + first,
          Math.max(0, end - first));
      return;
    }
    for (int t = first; t < end; t++) {
      add(
          sum,
          tile,
          index,
          axis + 1,
          samples,
          at + (index[axis] + t) * strides[axis],
          strides,
          outerTap * m + t);
    }
  }
}
