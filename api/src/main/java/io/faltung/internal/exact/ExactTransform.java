package io.faltung.internal.exact;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.LongStorage;
import io.faltung.core.internal.Mover;
import io.faltung.fft.internal.Blocks;
import io.faltung.fft.internal.ExactTile;
import io.faltung.fft.internal.transform.Primes;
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
    long modulus = type.modulus();
    // Modulo a prime that is its own transform's, the sizes of the values do not matter.
    boolean ownPrime = Primes.serves(modulus, Integer.highestOneBit(g.taps()));
    KernelSizes sizes =
        ownPrime
            ? new KernelSizes(modulus / 2.0, modulus / 2.0 * g.taps())
            : KernelSizes.of(type, job.kernel(), g.taps());
    double likelyBound = sizes.likelyPeak() * sizes.mass();
    Primes family = Primes.quickestFor(likelyBound);
    int primes = ownPrime ? 1 : family.needed(likelyBound);
    double perLevel = primes * Cost.EXACT_LEVEL.nanos() / Providers.lanes(Double.BYTES);
    double perElement = Cost.EXACT_ELEMENT.nanos() + primes * Cost.EXACT_PRIME.nanos();
    Blocks blocks = Blocks.cheapest(g, Cost.ofBlocks(perLevel, perElement, Double.BYTES, false));
    return blocks == null
        ? null
        : new Candidate<>(
            Approach.FFT,
            () -> "exact number-theoretic transform, " + blocks,
            blocks.nanos() + 2 * Cost.SETUP.nanos(),
            () -> Runner.tiled(blocks.tiling(), tile(job, blocks, sizes.mass(), family)));
  }

  /** Longs are taken as they are, unless they are residues that must be made small first. */
  @SuppressWarnings("unchecked") // The kernel says what A is.
  private ExactTile<A> tile(Job<A> job, Blocks blocks, double mass, Primes family) {
    long modulus = type.modulus();
    Mover<A, long[]> widen = type::widen;
    Mover<long[], A> narrow = type::store;
    if (job.kernel() instanceof long[]) {
      narrow = (Mover<long[], A>) LongStorage.INSTANCE;
      if (modulus == 0 || Primes.serves(modulus, blocks.size())) {
        widen = (Mover<A, long[]>) LongStorage.INSTANCE;
      }
    }
    return new ExactTile<>(
        blocks, new ExactTile.Taps<>(job.kernel(), mass), family, modulus, widen, narrow);
  }
}
