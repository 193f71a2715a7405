package io.faltung.internal;

import io.faltung.core.internal.Geometry;
import io.faltung.fft.internal.Blocks;
import org.jspecify.annotations.Nullable;

/** Overlap-save by FFT. */
record Fourier<A>(Reals<A> type) implements Algorithm<A> {
  @Override
  public boolean transforms() {
    return true;
  }

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    Blocks.Cost cost = type.transformCost();
    Blocks blocks =
        job.wants(Approach.FFT, Plain.TRIVIAL + cost.perElement() * g.outputs())
            ? Blocks.cheapest(g, cost)
            : null;
    return blocks == null
        ? null
        : new Candidate<>(
            Approach.FFT,
            () -> "overlap-save, " + blocks,
            blocks.nanos() + Plain.TRIVIAL,
            () ->
                Runner.tiled(
                    blocks.tiling(), job.storage(), type.transform(g, blocks, job.kernel())));
  }
}
