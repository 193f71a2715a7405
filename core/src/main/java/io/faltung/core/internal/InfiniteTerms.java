package io.faltung.core.internal;

/**
 * Finds the sums that are not finite by two convolutions of whole numbers, where a transform would
 * smear an infinity over all. One counts each sum's terms that are not finite, and the other adds
 * their signs.
 */
public final class InfiniteTerms {
  private InfiniteTerms() {}

  /** Returns what a factor gives to the sign of a term: 0 if that is NaN. */
  public static double sign(double factor) {
    return Double.isNaN(factor) ? 0 : Math.signum(factor);
  }

  /**
   * Returns the sum of such terms: 0 if there is none, an infinity if all have its sign, and
   * otherwise NaN.
   */
  public static double sum(double count, double signs) {
    return count < 0.5
        ? 0
        : Math.abs(signs) > count - 0.5 ? signs * Double.POSITIVE_INFINITY : Double.NaN;
  }
}
