package io.faltung.internal;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Scratch;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import org.jspecify.annotations.Nullable;

/**
 * Only the taps that are not zero. A tile with NaN or infinity uses them all, since 0 × ∞ is NaN.
 */
record Sparse<A>(Reals<A> type) implements Algorithm<A> {
  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    if (!job.wants(Approach.AUTO, Plain.TRIVIAL + g.outputs())) {
      return null;
    }
    ScanLeaves<A> scan = Providers.forScanOf(g.taps()).scan(job.storage());
    int used = g.taps() - scan.countBelow(job.kernel(), 0, g.taps(), type.smallest());
    if (2L * used > g.taps() || !Dense.mayPad(type, job)) {
      return null;
    }
    Sweep<A> sweep =
        Sweep.linear(job.storage(), Providers.chosen().sumProduct(job.storage()).lanes(), g);
    double nanos =
        sweep.vectors(g) * (used * Stencil.nanosAVector(1) + 3)
            + Dense.TRAFFIC * g.outputs()
            + 8.0 * g.taps();
    return new Candidate<>(
        Approach.AUTO,
        () -> "sparse, " + used + " of " + g.taps() + " taps",
        nanos,
        () -> {
          Patches<A> patches = new Patches<>(g, job.storage(), sweep, 1, false);
          A flipped = job.flipped();
          double[] values = type.widened(flipped, g.taps());
          Stencil<A> sparse =
              new Stencil<>(
                  job.storage(),
                  sweep,
                  flipped,
                  g.kernel(),
                  tap -> values[tap] != 0,
                  patches.strides);
          Stencil<A> dense =
              new Stencil<>(
                  job.storage(), sweep, flipped, g.kernel(), tap -> true, patches.strides);
          return Runner.tiled(
              patches.tiling,
              job.storage(),
              tile -> {
                A patch = patches.gatherAll(tile, tile.signal.mover(), 1);
                boolean finite =
                    type.isFinite(
                        patch,
                        patches.size,
                        tile.scratch.get(Scratch.Slot.RANGE, job.storage(), 2));
                patches.sweep(finite ? sparse : dense, tile, patch);
              });
        });
  }
}
