package io.faltung.batch.internal.base;

import java.math.BigDecimal;

/** Numbers as text. */
public final class Decimals {
  private Decimals() {}

  /**
   * Returns digits that read back as the same double, with no ".0" and an exponent only far from
   * one.
   */
  public static String format(double value) {
    return tidy(value, Double.toString(value));
  }

  /** Returns digits that read back as the same float. */
  public static String format(float value) {
    return tidy(value, Float.toString(value));
  }

  private static String tidy(double value, String digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
    }
    if (value == Math.rint(value) && Math.abs(value) < 1e16) {
      return Long.toString((long) value);
    }
    if (digits.indexOf('E') < 0) {
      return digits;
    }
    return Math.abs(value) >= 1e-5 && Math.abs(value) < 1e16
        ? new BigDecimal(digits).stripTrailingZeros().toPlainString()
        : digits.replace(".0E", "E").replace('E', 'e');
  }
}
