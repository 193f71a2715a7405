package io.faltung.fft.internal.transform;

import io.faltung.core.internal.Residues;
import io.faltung.core.internal.Workers;
import io.faltung.simd.internal.ModularLeaves;
import java.util.Arrays;

/** Garner's form of the Chinese remainder theorem: x = d₀ + p₀·(d₁ + p₁·(d₂ + …)). */
public final class Garner {
  private final long[] primes;

  /** Row i, column j: the inverse of prime j modulo prime i. */
  private final double[][] inverses;

  /** Prepares for different primes below 2^47. */
  public Garner(long... primes) {
    this.primes = primes;
    inverses = new double[primes.length][];
    for (int i = 0; i < primes.length; i++) {
      Workers.checkInterrupt();
      long p = primes[i];
      inverses[i] =
          Arrays.stream(primes, 0, i)
              .mapToDouble(other -> Primes.balanced(Residues.power(other % p, p - 2, p), p))
              .toArray();
    }
  }

  /**
   * Turns whole vectors of residues to the first primes into digits, each at most p / 2 + 1 in
   * magnitude.
   */
  public void toDigits(ModularLeaves leaves, double[][] digits, int base, int count) {
    leaves.reduce(digits[0], base, count, (double) primes[0]);
    for (int i = 1; i < digits.length; i++) {
      for (int j = 0; j < i; j++) {
        leaves.subtractAndScale(
            digits[i], base, digits[j], base, count, 1, inverses[i][j], (double) primes[i]);
      }
    }
  }
}
