package io.faltung.internal;

import io.faltung.core.internal.Geometry;
import io.faltung.simd.internal.Providers;
import org.jspecify.annotations.Nullable;

/** Tropical register blocks, over the taps that are not zero. */
record TropicalDense<A>(Tropical<A> type) implements Algorithm<A> {
  /** With fewer taps, checking bounds costs more than it can save. */
  static final int SKIPS_FROM = 64;

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    if (!job.wants(Approach.DIRECT, Plain.TRIVIAL)) {
      return null;
    }
    int[] taps = type.support(job.kernel(), g.taps());
    Sweep<A> sweep =
        Sweep.linear(job.storage(), Providers.chosen().tropical(job.storage()).lanes(), g);
    double nanos =
        sweep.vectors(g) * (0.4 * taps.length + 3) + Dense.TRAFFIC * g.outputs() + 30.0 * g.taps();
    return new Candidate<>(
        Approach.DIRECT,
        () -> "register blocks over " + taps.length + " taps, skipping those that cannot win",
        nanos,
        () -> {
          Patches<A> patches =
              new Patches<>(g, job.storage(), sweep, g.rank() == 1 ? 0.125 : 0, false);
          return Runner.tiled(patches.tiling, job.storage(), type.dense(job, patches, taps));
        });
  }
}
