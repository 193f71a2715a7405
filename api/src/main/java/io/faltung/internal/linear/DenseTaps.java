package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.direct.Patches;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.direct.Sweep;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Runner;
import org.jspecify.annotations.Nullable;

/**
 * Every tap, in register blocks. A tile reads the signal where it lies, or a copy that stays in
 * cache.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record DenseTaps<A>(RealStorage<A> type) implements Algorithm<A> {
  /** With more taps, a copy costs less than checking bounds at a pitch that is not a constant. */
  private static final int MOST_IN_PLACE = 25;

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    if (!job.wants(Approach.DIRECT, 0) || !Sizes.mayPad(type, g, job.kernel())) {
      return null;
    }
    Sweep<A> sweep = Stencil.sweep(type, g);
    double nanos =
        Stencil.nanos(sweep, g)
            + Patches.trafficNanos(g)
            + Cost.PREPARE_TAP.nanos() * g.taps()
            + Cost.LAYOUT.nanos();
    return new Candidate<>(
        Approach.DIRECT, () -> "dense, in register blocks", nanos, () -> prepare(job, sweep));
  }

  private Runner<A> prepare(Job<A> job, Sweep<A> sweep) {
    Geometry g = job.geometry();
    int[] strides = Shapes.strides(g.signal());
    // Rows that fall into the same cache sets are faster on a copy, whose pitch spreads them.
    boolean crowded =
        sweep.layout == Sweep.Layout.ROWS
            && (sweep.vectorStride(strides) * type.bytes() % 1024 == 0 || g.taps() > MOST_IN_PLACE);
    boolean copies = crowded || sweep.layout == Sweep.Layout.FLAT || g.strided();
    Patches<A> patches = new Patches<>(g, type, sweep, 0, !copies);
    A flipped = job.flipped();
    Stencil<A> gathered = patches.stencil(flipped, tap -> true, false);
    // No tile lies within a signal that is narrower than the kernel, whose taps would share offsets
    // there.
    boolean narrow = false;
    for (int axis = 0; axis < g.rank(); axis++) {
      narrow |= g.kernel()[axis] > g.signal()[axis];
    }
    Stencil<A> inPlace =
        copies || narrow || g.rowAxis() == 0
            ? gathered
            : new Stencil<>(
                type,
                sweep.vectorStride(strides),
                Shapes.offsets(g.kernel(), strides),
                flipped,
                false);
    return Runner.tiled(
        patches.tiling,
        tile -> {
          int at = copies || !sweep.fits(tile.shape) ? -1 : tile.inPlace();
          if (at < 0) {
            patches.sweep(gathered, tile, patches.gather(tile));
          } else {
            sweep.cover(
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
