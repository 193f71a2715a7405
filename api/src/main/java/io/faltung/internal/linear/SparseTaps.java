package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.internal.direct.Patches;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.direct.Sweep;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import org.jspecify.annotations.Nullable;

/**
 * Only the taps that are not zero. A tile with NaN or infinity uses them all, since 0 × ∞ is NaN.
 */
public record SparseTaps<A>(RealStorage<A> type) implements Algorithm<A> {
  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    if (!job.wants(Approach.AUTO, Cost.SETUP.nanos() + g.outputs())) {
      return null;
    }
    ScanLeaves<A> scan = Providers.forScanOf(g.taps()).scan(job.storage());
    int used = g.taps() - scan.countBelow(job.kernel(), 0, g.taps(), type.smallest());
    if (2L * used > g.taps() || !Sizes.mayPad(type, g, job.kernel())) {
      return null;
    }
    Sweep<A> sweep = Sweep.linear(type, Stencil.lanes(type), g);
    double nanos =
        sweep.vectors(g) * (used * Stencil.nanosAVector(1) + Cost.SCAN.nanos())
            + Patches.trafficNanos(g)
            + Cost.PREPARE_TAP.nanos() * g.taps();
    return new Candidate<>(
        Approach.AUTO,
        () -> "sparse, " + used + " of " + g.taps() + " taps",
        nanos,
        () -> {
          Patches<A> patches = new Patches<>(g, job.storage(), sweep, 1, false);
          A flipped = job.flipped();
          double[] values = type.widened(flipped);
          Stencil<A> sparse = patches.stencil(flipped, tap -> values[tap] != 0, false);
          Stencil<A> dense = patches.stencil(flipped, tap -> true, false);
          return Runner.tiled(
              patches.tiling,
              tile -> {
                A patch = patches.gatherAll(tile, type, 1);
                boolean finite =
                    Double.isFinite(
                        Sizes.peak(
                            type,
                            patch,
                            0,
                            patches.size,
                            tile.scratch.get(Scratch.Slot.RANGE, type, 2)));
                patches.sweep(finite ? sparse : dense, tile, patch);
              });
        });
  }
}
