package io.faltung.internal.tropical;

import io.faltung.core.internal.Geometry;
import io.faltung.internal.direct.Patches;
import io.faltung.internal.direct.Sweep;
import io.faltung.internal.element.TropicalElements;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Providers;
import org.jspecify.annotations.Nullable;

/** Tropical register blocks, over the taps that are not zero. */
public record BestTapsFirst<A>(TropicalElements<A> type) implements Algorithm<A> {

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    if (!job.wants(Approach.DIRECT, Cost.SETUP.nanos())) {
      return null;
    }
    int[] taps = type.support(job.kernel(), g.taps());
    Sweep<A> sweep =
        Sweep.linear(job.storage(), Providers.chosen().tropical(job.storage()).lanes(), g);
    double nanos =
        sweep.vectors(g) * (Cost.TROPICAL_TAP.nanos() * taps.length + Cost.SCAN.nanos())
            + Patches.trafficNanos(g)
            + Cost.TRANSFORM_TAP.nanos() * g.taps();
    return new Candidate<>(
        Approach.DIRECT,
        () -> "register blocks over " + taps.length + " taps, skipping those that cannot win",
        nanos,
        () -> {
          Patches<A> patches =
              new Patches<>(g, job.storage(), sweep, g.rowAxis() == 0 ? 0.125 : 0, false);
          return Runner.tiled(patches.tiling, new TropicalTile<>(type, job, patches, taps));
        });
  }
}
