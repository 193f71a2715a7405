package io.faltung.fft.internal;

import io.faltung.core.internal.Overflow;
import io.faltung.core.internal.Residues;
import io.faltung.fft.internal.transform.Primes;
import io.faltung.simd.internal.ModularLeaves;
import java.util.Arrays;

/** Puts the outputs of an exact transform together from their {@code Garner} digits. */
final class Recombination {
  private static final int MOST_DIGITS = 4;

  private final Primes primes;
  private final ModularLeaves leaves;
  private final long modulus;

  /** For each number of digits, what each stands for modulo the modulus, and then zeros. */
  private final long[][] places = new long[MOST_DIGITS + 1][MOST_DIGITS];

  /** The modulus is 0 for integers. */
  Recombination(ModularLeaves leaves, Primes primes, long modulus) {
    this.primes = primes;
    this.leaves = leaves;
    this.modulus = modulus;
    long place = 1;
    for (int i = 0; i < MOST_DIGITS && modulus >= Primes.LIMIT; i++) {
      places[i + 1] = places[i].clone();
      places[i + 1][i] = place;
      place = Residues.multiply(place, primes.get(i), modulus);
    }
  }

  private boolean sumsInVectors() {
    return modulus > 0 && modulus < Primes.LIMIT;
  }

  /**
   * Turns residues into digits. Where the modulus is small, the last array then holds the result.
   */
  void toDigits(double[][] digits, int base, int size) {
    primes.garner.toDigits(leaves, digits, base, size);
    if (sumsInVectors()) {
      double[] sum = digits[digits.length - 1];
      for (int i = digits.length - 2; i >= 0; i--) {
        double place = Primes.balanced(primes.get(i) % modulus, modulus);
        leaves.scaleAndAdd(sum, digits[i], base, size, place, (double) modulus);
      }
    }
  }

  /** Puts numbers together; throws if an integer does not fit a long. */
  void join(double[][] digits, int from, int step, long[] out, int to, int count) {
    double[] top = digits[digits.length - 1];
    if (modulus == 0) {
      for (int k = 0; k < count; k++) {
        out[to + k] = whole(top[from + k * step]);
      }
      for (int i = digits.length - 2; i >= 0; i--) {
        long p = primes.get(i);
        for (int k = 0; k < count; k++) {
          out[to + k] = Overflow.multiplyAdd(out[to + k], p, whole(digits[i][from + k * step]));
        }
      }
      return;
    }
    double[][] four = sumsInVectors() ? digits : Arrays.copyOf(digits, MOST_DIGITS);
    Arrays.fill(four, digits.length, four.length, top);
    int run = step == 1 ? count : 1;
    for (int k = 0; k < count; k += run) {
      if (sumsInVectors()) {
        leaves.leave(top, from + k * step, out, to + k, run, modulus);
      } else {
        leaves.combine(four, from + k * step, places[digits.length], out, to + k, run, modulus);
      }
    }
  }

  /** A cast, to the nearest whole number and below 2^51, without the checks that a cast makes. */
  private static long whole(double value) {
    return Double.doubleToRawLongBits(value + 0x1.8p52) - Double.doubleToRawLongBits(0x1.8p52);
  }
}
