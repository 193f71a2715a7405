package io.faltung.fft.internal;

import io.faltung.core.internal.Overflow;
import io.faltung.core.internal.Residues;
import io.faltung.simd.internal.ModularLeaves;
import java.util.Arrays;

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

  /** For each number of digits, what each stands for modulo the modulus, and then zeros. */
  private final long[][] places = new long[INVERSES.length + 1][INVERSES.length];

  /** The modulus is 0 for integers. */
  Recombination(ModularLeaves leaves, long modulus) {
    this.leaves = leaves;
    this.modulus = modulus;
    long place = 1;
    for (int i = 0; i < INVERSES.length && modulus >= Primes.LIMIT; i++) {
      places[i + 1] = places[i].clone();
      places[i + 1][i] = place;
      place = Residues.multiply(place, Primes.get(i), modulus);
    }
  }

  private boolean sumsInVectors() {
    return modulus > 0 && modulus < Primes.LIMIT;
  }

  /**
   * Turns residues into digits. Where the modulus is small, the last array then holds the result.
   */
  void toDigits(double[][] digits, int base, int size) {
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
    double[] top = digits[digits.length - 1];
    if (modulus == 0) {
      for (int k = 0; k < count; k++) {
        out[k] = whole(top[from + k * step]);
      }
      for (int i = digits.length - 2; i >= 0; i--) {
        long p = Primes.get(i);
        for (int k = 0; k < count; k++) {
          out[k] = Overflow.multiplyAdd(out[k], p, whole(digits[i][from + k * step]));
        }
      }
      return;
    }
    double[][] four = sumsInVectors() ? digits : Arrays.copyOf(digits, INVERSES.length);
    Arrays.fill(four, digits.length, four.length, top);
    int run = step == 1 ? count : 1;
    for (int k = 0; k < count; k += run) {
      if (sumsInVectors()) {
        leaves.leave(top, from + k * step, out, k, run, modulus);
      } else {
        leaves.combine(four, from + k * step, places[digits.length], out, k, run, modulus);
      }
    }
  }

  /** A cast, to the nearest whole number and below 2^51, without the checks that a cast makes. */
  private static long whole(double value) {
    return Double.doubleToRawLongBits(value + 0x1.8p52) - Double.doubleToRawLongBits(0x1.8p52);
  }
}
