package io.faltung;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a power of big integers that no {@link BigInteger} could hold, before any work is spent
 * on it.
 */
final class PowerSize {
  private PowerSize() {}

  /**
   * Throws if some entry of the power must have more bits than a big integer.
   *
   * @param index how indices combine, or null if they add
   * @param whole whether every entry of the result is wanted; if not, the first is
   */
  static void require(Object base, long exponent, @Nullable Index index, boolean whole) {
    if (!(base instanceof BigInteger[] values) || values.length == 0) {
      return;
    }
    double bits = exponent * log2(growth(values, index, whole)) / 2 - Long.SIZE;
    if (bits > Integer.MAX_VALUE) {
      throw new ArithmeticException(
          String.format(
              Locale.ROOT,
              "overflow: power %d would have numbers of %.3g bits or more, and a BigInteger holds 2^31",
              exponent,
              bits));
    }
  }

  /**
   * Returns the square of a number that the result's magnitude is multiplied by, at least, with
   * each factor.
   */
  private static BigInteger growth(BigInteger[] values, @Nullable Index index, boolean whole) {
    if (!whole || index == Index.SUBSET || index == Index.PRODUCT || index == Index.LCM) {
      return values[0].pow(2);
    }
    // By Parseval's theorem where there is a Fourier transform; elsewhere the sums of the entries
    // multiply.
    return index == null || index == Index.XOR || index == Index.CYCLIC
        ? Arrays.stream(values).map(value -> value.pow(2)).reduce(BigInteger.ZERO, BigInteger::add)
        : Arrays.stream(values).reduce(BigInteger.ZERO, BigInteger::add).pow(2);
  }

  private static double log2(BigInteger value) {
    int dropped = Math.max(0, value.bitLength() - Long.SIZE);
    return dropped + Math.log(value.shiftRight(dropped).doubleValue()) / Math.log(2);
  }
}
