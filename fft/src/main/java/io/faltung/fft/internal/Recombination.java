package io.faltung.fft.internal;

import io.faltung.core.internal.Overflow;
import io.faltung.core.internal.Residues;
import io.faltung.simd.internal.ModularLeaves;

/** Garner's form of the Chinese remainder theorem: x = d₀ + p₀·(d₁ + p₁·(d₂ + …)). */
final class Recombination {
  /** Row i, column j: the inverse of prime j modulo prime i. */
  private static final double[][] INVERSES = new double[4][4];

  static {
    for (int i = 0; i < INVERSES.length; i++) {
      long p = Primes.get(i);
      for (int j = 0; j < i; j++) {
        INVERSES[i][j] = Primes.balanced(Residues.power(Primes.get(j) % p, p - 2, p), p);
      }
    }
  }

  private final ModularLeaves leaves;
  private final long modulus;

  /** What each digit stands for, modulo the modulus, and that over the modulus. */
  private final long[] places = new long[INVERSES.length];

  private final double[] shares = new double[INVERSES.length];

  /** The modulus is 0 for integers. */
  Recombination(ModularLeaves leaves, long modulus) {
    this.leaves = leaves;
    this.modulus = modulus;
    for (int i = 0; i < places.length && modulus > 0; i++) {
      places[i] =
          i == 0
              ? 1 % modulus
              : Residues.multiply(places[i - 1], Primes.get(i - 1) % modulus, modulus);
      shares[i] = (double) places[i] / modulus;
    }
  }

  private boolean sumsInVectors() {
    return modulus > 0 && modulus < Primes.LIMIT;
  }

  /**
   * Turns residues into digits. Where the modulus is small, the last array then holds the result.
   */
  void toDigits(double[][] digits, boolean ownPrime, int base, int size) {
    if (ownPrime) {
      return;
    }
    leaves.subtractAndScale(digits[0], base, digits[0], base, size, 0, 1, (double) Primes.get(0));
    for (int i = 1; i < digits.length; i++) {
      for (int j = 0; j < i; j++) {
        leaves.subtractAndScale(
            digits[i], base, digits[j], base, size, 1, INVERSES[i][j], (double) Primes.get(i));
      }
    }
    if (sumsInVectors()) {
      double[] sum = digits[digits.length - 1];
      for (int i = digits.length - 2; i >= 0; i--) {
        leaves.subtractAndScale(
            sum,
            base,
            sum,
            base,
            size,
            0,
            Primes.balanced(Primes.get(i) % modulus, modulus),
            (double) modulus);
        leaves.subtractAndScale(sum, base, digits[i], base, size, -1, 1, (double) modulus);
      }
    }
  }

  /**
   * Puts numbers together at the start of {@code out}; throws if an integer does not fit a long.
   */
  void join(double[][] digits, int from, int step, long[] out, int count) {
    if (modulus > 0 && !sumsInVectors()) {
      joinWide(digits, from, step, out, count);
      return;
    }
    double[] top = digits[digits.length - 1];
    for (int k = 0; k < count; k++) {
      long value = whole(top[from + k * step]);
      out[k] = value + (value >> 63 & modulus);
    }
    for (int i = digits.length - 2; i >= 0 && modulus == 0; i--) {
      long p = Primes.get(i);
      for (int k = 0; k < count; k++) {
        out[k] = Overflow.multiplyAdd(out[k], p, whole(digits[i][from + k * step]));
      }
    }
  }

  /**
   * The quotient by the modulus is below 2^48, so its estimate in doubles leaves a remainder of
   * less than the modulus either way, which wrapping arithmetic finds exactly.
   */
  private void joinWide(double[][] digits, int from, int step, long[] out, int count) {
    for (int k = 0, at = from; k < count; k++, at += step) {
      long sum = 0;
      double quotient = 0;
      for (int i = 0; i < digits.length; i++) {
        sum += whole(digits[i][at]) * places[i];
        quotient += digits[i][at] * shares[i];
      }
      long rest = sum - whole(quotient) * modulus;
      out[k] = rest + (rest >> 63 & modulus);
    }
  }

  /** A cast, to the nearest whole number and below 2^51, without the checks that a cast makes. */
  static long whole(double value) {
    return Double.doubleToRawLongBits(value + 0x1.8p52) - Double.doubleToRawLongBits(0x1.8p52);
  }
}
