package io.faltung.core.internal;

/** The one wording of an integer result that does not fit. */
public final class Overflow {
  private Overflow() {}

  /** Returns the exception for an output beyond the range of a type. */
  public static ArithmeticException of(String type) {
    return new ArithmeticException(
        "overflow: an output does not fit in " + (type.equals("int") ? "an " : "a ") + type);
  }
}
