package io.faltung.internal;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import org.jspecify.annotations.Nullable;

/**
 * Every tap, in register blocks. A tile reads the signal where it lies, or a copy that stays in
 * cache.
 */
record Dense<A>(Reals<A> type) implements Algorithm<A> {
  /** The time to read a sample from memory and write an output back. */
  static final double TRAFFIC = 0.25;

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    if (!job.wants(Approach.DIRECT, 0) || !mayPad(type, job)) {
      return null;
    }
    Sweep<A> sweep = Stencil.sweep(job.storage(), g);
    double nanos = Stencil.nanos(sweep, g) + TRAFFIC * g.outputs() + 6.0 * g.taps() + 500;
    return new Candidate<>(
        Approach.DIRECT, () -> "dense, in register blocks", nanos, () -> prepare(job, sweep));
  }

  /** Zeros can stand for absent samples unless a tap would turn them into NaN. */
  static <A> boolean mayPad(Reals<A> type, Job<A> job) {
    return !job.geometry().clipped()
        || type.isFinite(job.kernel(), job.geometry().taps(), job.storage().allocate(2));
  }

  private static <A> Runner<A> prepare(Job<A> job, Sweep<A> sweep) {
    Geometry g = job.geometry();
    int[] strides = Shapes.strides(g.signal());
    // Blocks of rows are faster on a copy, whose pitch is a constant and spreads them over the
    // cache sets.
    boolean copies = sweep.layout != Sweep.Layout.ALONG;
    Patches<A> patches = new Patches<>(g, job.storage(), sweep, 0, !copies);
    A flipped = job.flipped();
    Stencil<A> gathered =
        new Stencil<>(job.storage(), sweep, flipped, g.kernel(), tap -> true, patches.strides);
    Stencil<A> inPlace =
        copies || g.rank() == 1
            ? gathered
            : new Stencil<>(job.storage(), sweep, flipped, g.kernel(), tap -> true, strides);
    return Runner.tiled(
        patches.tiling,
        job.storage(),
        tile -> {
          int at = copies || !sweep.fits(tile.shape) ? -1 : tile.inPlace();
          if (at < 0) {
            patches.sweep(gathered, tile, patches.gather(tile));
          } else {
            sweep.run(
                inPlace,
                tile.shape,
                tile.signal.data(),
                at,
                strides,
                tile.out,
                tile.outAt,
                tile.outStrides,
                tile.scratch);
          }
        });
  }
}
