package io.faltung.algebra;

import java.util.function.BinaryOperator;

/**
 * An associative operation with an identity; it need not commute.
 *
 * @param <K> the values, which are compared by {@code equals}
 * @param identity the value that changes nothing
 * @param operation combines two values, in order
 */
public record Monoid<K>(K identity, BinaryOperator<K> operation) {
  private static final Monoid<String> STRINGS = new Monoid<>("", String::concat);
  private static final Monoid<Long> SUMS = new Monoid<>(0L, Math::addExact);

  /** Returns strings under concatenation. */
  public static Monoid<String> strings() {
    return STRINGS;
  }

  /** Returns longs under addition, which throws rather than wraps. */
  public static Monoid<Long> sums() {
    return SUMS;
  }
}
