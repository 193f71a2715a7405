package io.faltung.core;

/**
 * A semiring with subtraction.
 *
 * @param <T> the values
 */
public interface Ring<T> extends Semiring<T> {
  /** Returns the value that gives zero when added to {@code a}. */
  T negate(T a);

  /** Returns a − b. */
  default T minus(T a, T b) {
    return plus(a, negate(b));
  }
}
