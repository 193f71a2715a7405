package io.faltung.core.internal;

/** The one wording of an integer result that does not fit. */
public final class Overflow {
  private Overflow() {}

  /** Returns the exception for an output beyond the range of a type. */
  public static ArithmeticException of(String type) {
    return new ArithmeticException(
        "overflow: an output does not fit in " + (type.equals("int") ? "an " : "a ") + type);
  }

  /**
   * Returns a × b + c, or throws. The product alone may pass a long's range while the sum does not.
   */
  public static long multiplyAdd(long a, long b, long c) {
    long low = a * b + c;
    long high = Math.multiplyHigh(a, b) + (c >> 63) + (Long.compareUnsigned(low, c) < 0 ? 1 : 0);
    if (high != low >> 63) {
      throw of("long");
    }
    return low;
  }
}
