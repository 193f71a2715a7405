package io.faltung.core;

import io.faltung.core.internal.Workers;
import java.util.function.BinaryOperator;

/**
 * Values that can be added and multiplied.
 *
 * <p>{@link #plus} is associative and commutative, with identity {@link #zero}. {@link #times} is
 * associative, with identity {@link #one}; it distributes over {@code plus}, gives zero when either
 * side is zero, and need not commute. Values are never null, and are never changed in place.
 *
 * @param <T> the values
 */
public interface Semiring<T> {
  /** Returns the identity of {@link #plus}: the sum of no terms. */
  T zero();

  /** Returns the identity of {@link #times}: the product of no factors. */
  T one();

  /** Returns a ⊕ b. */
  T plus(T a, T b);

  /** Returns a ⊗ b, in that order. */
  T times(T a, T b);

  /** Tells whether a value is known to be zero. By default, whether it equals {@link #zero}. */
  default boolean isZero(T a) {
    return zero().equals(a);
  }

  /** Returns the product of {@code exponent} copies of {@code a}; the exponent is not negative. */
  default T power(T a, long exponent) {
    return repeat(one(), a, exponent, this::times);
  }

  /** Returns the sum of {@code count} copies of {@code a}; the count is not negative. */
  default T multiple(T a, long count) {
    return repeat(zero(), a, count, this::plus);
  }

  private static <T> T repeat(T identity, T a, long count, BinaryOperator<T> operation) {
    if (count < 0) {
      throw new IllegalArgumentException("an exponent or count cannot be negative: " + count);
    }
    if (count == 0) {
      return identity;
    }
    T result = a;
    for (long bit = Long.highestOneBit(count) >> 1; bit > 0; bit >>= 1) {
      Workers.checkInterrupt();
      result = operation.apply(result, result);
      if ((count & bit) != 0) {
        result = operation.apply(result, a);
      }
    }
    return result;
  }
}
