package io.faltung.core;

/**
 * A commutative ring with division. Its star is the sum of the geometric series, 1 / (1 − a).
 *
 * @param <T> the values
 */
public interface Field<T> extends Ring<T>, StarSemiring<T> {
  /**
   * Returns 1 / a. Floating-point fields follow IEEE 754 where there is none.
   *
   * @throws ArithmeticException if {@code a} has no inverse in an exact field
   */
  T inverse(T a);

  /** Returns a / b. */
  default T divide(T a, T b) {
    return times(a, inverse(b));
  }

  @Override
  default T star(T a) {
    return inverse(minus(one(), a));
  }
}
