package io.faltung.internal;

import io.faltung.core.internal.Geometry;
import io.faltung.fft.internal.Blocks;
import io.faltung.fft.internal.ExactTile;
import io.faltung.fft.internal.Primes;
import org.jspecify.annotations.Nullable;

/** Overlap-save by number-theoretic transforms. */
record ExactTransform<A>(Integers<A> type) implements Algorithm<A> {
  @Override
  public boolean transforms() {
    return true;
  }

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    if (!job.wants(Approach.FFT, 2 * Plain.TRIVIAL + 3.0 * g.outputs())) {
      return null;
    }
    long[] kernel = type.widened(job.kernel(), g.taps());
    int primes =
        Primes.serves(type.modulus(), Integer.highestOneBit(g.taps()))
            ? 1
            : Primes.needed(type.likelyPeak(kernel) * ExactTile.sumOfSizes(kernel));
    Blocks blocks = Blocks.cheapest(g, ExactTile.cost(primes));
    return blocks == null
        ? null
        : new Candidate<>(
            Approach.FFT,
            () -> "exact number-theoretic transform, " + blocks,
            blocks.nanos() + 2 * Plain.TRIVIAL,
            () ->
                Runner.tiled(
                    blocks.tiling(),
                    job.storage(),
                    new ExactTile<>(blocks, kernel, type.modulus(), type::widen, type::narrow)));
  }
}
