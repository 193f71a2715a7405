package io.faltung.internal.exact;

import io.faltung.core.internal.Geometry;
import io.faltung.fft.internal.Blocks;
import io.faltung.fft.internal.ExactTile;
import io.faltung.fft.internal.Primes;
import io.faltung.internal.element.IntegerElements;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Providers;
import org.jspecify.annotations.Nullable;

/** Overlap-save by number-theoretic transforms. */
public record ExactTransform<A>(IntegerElements<A> type) implements Algorithm<A> {
  @Override
  public boolean transforms() {
    return true;
  }

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    if (!job.wants(
        Approach.FFT, 2 * Cost.SETUP.nanos() + 3 * Cost.EXACT_ELEMENT.nanos() * g.outputs())) {
      return null;
    }
    long[] kernel = type.widened(job.kernel(), g.taps());
    int primes =
        Primes.serves(type.modulus(), Integer.highestOneBit(g.taps()))
            ? 1
            : Primes.needed(type.likelyPeak(kernel) * ExactTile.sumOfSizes(kernel));
    double perLevel = primes * Cost.EXACT_LEVEL.nanos() / Providers.lanes(Double.BYTES);
    double perElement = Cost.EXACT_ELEMENT.nanos() + primes * Cost.EXACT_PRIME.nanos();
    Blocks blocks = Blocks.cheapest(g, Cost.ofBlocks(perLevel, perElement, Double.BYTES));
    return blocks == null
        ? null
        : new Candidate<>(
            Approach.FFT,
            () -> "exact number-theoretic transform, " + blocks,
            blocks.nanos() + 2 * Cost.SETUP.nanos(),
            () ->
                Runner.tiled(
                    blocks.tiling(),
                    new ExactTile<>(blocks, kernel, type.modulus(), type::widen, type::store)));
  }
}
