package io.faltung.core;

/** The semirings that arrays of primitive numbers can be convolved in. */
public enum Arithmetic {
  /** + and ×: ordinary convolution. */
  SUM_PRODUCT,
  /** min and +. The zero is +∞, or {@code MAX_VALUE} in integer arrays. */
  MIN_PLUS,
  /** max and +. The zero is −∞, or {@code MIN_VALUE} in integer arrays. */
  MAX_PLUS,
  /** max and min. The zero is −∞, or {@code MIN_VALUE} in integer arrays. */
  MAX_MIN,
  /** log(eᵃ + eᵇ) and +, on log-probabilities. For doubles and floats only. */
  LOG_SUM;

  /** Returns this arithmetic as a semiring over doubles. */
  public StarSemiring<Double> semiring() {
    return switch (this) {
      case SUM_PRODUCT -> Semirings.reals();
      case MIN_PLUS -> Semirings.minPlus();
      case MAX_PLUS -> Semirings.maxPlus();
      case MAX_MIN -> Semirings.maxMin();
      case LOG_SUM -> Semirings.logSum();
    };
  }
}
