package io.faltung.internal.exact;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.LongStorage;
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
    long[] widened =
        Primes.serves(type.modulus(), Integer.highestOneBit(g.taps()))
            ? null
            : type.widened(job.kernel(), g.taps());
    int primes =
        widened == null
            ? 1
            : Primes.needed(type.likelyPeak(widened) * ExactTile.sumOfMagnitudes(widened));
    double perLevel = primes * Cost.EXACT_LEVEL.nanos() / Providers.lanes(Double.BYTES);
    double perElement = Cost.EXACT_ELEMENT.nanos() + primes * Cost.EXACT_PRIME.nanos();
    Blocks blocks = Blocks.cheapest(g, Cost.ofBlocks(perLevel, perElement, Double.BYTES, false));
    return blocks == null
        ? null
        : new Candidate<>(
            Approach.FFT,
            () -> "exact number-theoretic transform, " + blocks,
            blocks.nanos() + 2 * Cost.SETUP.nanos(),
            () -> Runner.tiled(blocks.tiling(), tile(job, blocks, widened)));
  }

  /** Modulo a prime that is its own transform's, longs need not be made small first. */
  private ExactTile<A> tile(Job<A> job, Blocks blocks, long @Nullable [] widened) {
    long modulus = type.modulus();
    if (job.kernel() instanceof long[] kernel && Primes.serves(modulus, blocks.size())) {
      return new ExactTile<>(
          blocks,
          kernel,
          modulus,
          (source, from, step, target, to, count) ->
              LongStorage.INSTANCE.move((long[]) source, from, step, target, to, count),
          type::store);
    }
    long[] kernel = widened != null ? widened : type.widened(job.kernel(), job.geometry().taps());
    return new ExactTile<>(blocks, kernel, modulus, type::widen, type::store);
  }
}
