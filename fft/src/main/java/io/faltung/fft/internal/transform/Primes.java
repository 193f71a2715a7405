package io.faltung.fft.internal.transform;

import io.faltung.core.internal.Residues;
import io.faltung.simd.internal.ModularLeaves;

/** The primes of the exact transform, and how many a job needs. */
public final class Primes {
  /** Residues must stay below this: see {@link ModularLeaves}. */
  public static final long LIMIT = 1L << 47;

  /** The four greatest primes that are sparse. Their product exceeds 2^181. */
  public static final Primes SPARSE =
      new Primes((9L << 43) + 1, (21L << 41) + 1, (9L << 42) + 1, (27L << 40) + 1);

  /** The four greatest primes c × 2^30 + 1 below the limit. Their product exceeds 2^187. */
  public static final Primes GREATEST =
      new Primes(
          (131050L << 30) + 1, (131038L << 30) + 1, (131013L << 30) + 1, (130917L << 30) + 1);

  /**
   * Series and gcds make thousands of small products with one modulus, which is then tested once.
   */
  private static volatile long lastPrime;

  /** Puts a number together from its residues to these. */
  public final Garner garner;

  private final long[] all;

  private Primes(long... all) {
    this.all = all;
    garner = new Garner(all);
  }

  /** Returns the sparse primes, unless integers of this magnitude need fewer of the others. */
  public static Primes quickestFor(double bound) {
    return GREATEST.needed(bound) < SPARSE.needed(bound) ? GREATEST : SPARSE;
  }

  /** Returns one of the primes. */
  public long get(int index) {
    return all[index];
  }

  /**
   * Returns how many primes determine any integer of at most this magnitude.
   *
   * <p>Garner's digits are each at most p / 2 + 1 in magnitude, so the number that they spell is
   * below 0.51 times the primes' product P. If the true value is at most P / 2.1, the two differ by
   * less than P and agree modulo P, so they are equal. The slack also covers the rounding of the
   * bound itself. No sum exceeds 2^31 × 2^63 × 2^63, so four primes always do.
   */
  public int needed(double bound) {
    int count = 1;
    for (double product = (double) all[0]; product < 2.1 * bound; count++) {
      product *= (double) all[count];
    }
    return count;
  }

  /** Tells whether a modulus is itself a prime with the roots of unity for a tree of this size. */
  public static boolean serves(long modulus, int nodes) {
    boolean serves =
        modulus > 17
            && modulus < LIMIT
            && (modulus - 1) % nodes == 0
            && (modulus == lastPrime || isPrime(modulus));
    if (serves && modulus != lastPrime) {
      lastPrime = modulus;
    }
    return serves;
  }

  /** Miller-Rabin; these bases decide every odd number below 3.4 × 10^14. */
  public static boolean isPrime(long n) {
    int twos = Long.numberOfTrailingZeros(n - 1);
    for (long base : new long[] {2, 3, 5, 7, 11, 13, 17}) {
      long x = Residues.power(base, (n - 1) >> twos, n);
      boolean passes = x == 1;
      for (int i = 0; i < twos && !passes; i++, x = Residues.multiply(x, x, n)) {
        passes = x == n - 1;
      }
      if (!passes) {
        return false;
      }
    }
    return true;
  }

  /** Returns the number of least magnitude that is congruent to a residue. */
  public static double balanced(long residue, long m) {
    return (double) (residue > m / 2 ? residue - m : residue);
  }
}
