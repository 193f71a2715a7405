package io.faltung.core.internal;

/** Arithmetic modulo any m up to 2^62, on values in [0, m). */
public final class Residues {
  private Residues() {}

  /** Returns any long's residue. */
  public static long reduce(long a, long m) {
    return a >= 0 && a < m ? a : Math.floorMod(a, m);
  }

  /** Returns a + b mod m. */
  public static long add(long a, long b, long m) {
    long sum = a + b - m;
    return sum + (sum >> 63 & m);
  }

  /** Returns a × b mod m. */
  public static long multiply(long a, long b, long m) {
    if (m <= 1L << 31) {
      return a * b % m;
    }
    return shiftIn(shiftIn(0, a, b >>> 31, m), a, b & 0x7fff_ffffL, m);
  }

  /**
   * Returns r × 2^31 + a × digit mod m, for a digit below 2^31. The quotient is below 2^32, so its
   * estimate in doubles, rounded to nearest, leaves a remainder of little over m / 2 either way,
   * which wrapping arithmetic finds exactly.
   */
  private static long shiftIn(long r, long a, long digit, long m) {
    long quotient = (long) ((r * 0x1p31 + (double) a * digit) / m + 0.5);
    long rest = (r << 31) + a * digit - quotient * m;
    return rest + (rest >> 63 & m);
  }

  /** Returns a to a power, mod m. */
  public static long power(long a, long exponent, long m) {
    long result = 1 % m;
    long square = a;
    for (long rest = exponent; rest > 0; rest >>= 1) {
      if ((rest & 1) != 0) {
        result = multiply(result, square, m);
      }
      square = multiply(square, square, m);
    }
    return result;
  }
}
