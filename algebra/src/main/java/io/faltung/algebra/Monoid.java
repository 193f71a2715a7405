package io.faltung.algebra;

import io.faltung.Index;
import java.math.BigInteger;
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

  /** An operation that {@link Weighted} knows to be that of an index. */
  record Indexed(Index index, long period) implements BinaryOperator<Long> {
    @Override
    public Long apply(Long a, Long b) {
      return switch (index) {
        case XOR -> a ^ b;
        case AND -> a & b;
        case OR -> a | b;
        case GCD -> BigInteger.valueOf(a).gcd(BigInteger.valueOf(b)).longValueExact();
        default ->
            Math.floorMod(Math.floorMod(a, period) - period + Math.floorMod(b, period), period);
      };
    }
  }

  /** Returns longs under exclusive or. */
  public static Monoid<Long> xor() {
    return new Monoid<>(0L, new Indexed(Index.XOR, 0));
  }

  /** Returns longs under bitwise and. */
  public static Monoid<Long> and() {
    return new Monoid<>(-1L, new Indexed(Index.AND, 0));
  }

  /** Returns longs under bitwise or. */
  public static Monoid<Long> or() {
    return new Monoid<>(0L, new Indexed(Index.OR, 0));
  }

  /** Returns the longs from zero up, under their greatest common divisor. */
  public static Monoid<Long> gcd() {
    return new Monoid<>(0L, new Indexed(Index.GCD, 0));
  }

  /** Returns the longs from zero to one less than a period, under addition modulo that. */
  public static Monoid<Long> cyclic(long period) {
    if (period < 1) {
      throw new IllegalArgumentException("a period is at least 1, not " + period);
    }
    return new Monoid<>(0L, new Indexed(Index.CYCLIC, period));
  }

  /** Returns strings under concatenation. */
  public static Monoid<String> strings() {
    return STRINGS;
  }

  /** Returns longs under addition, which throws rather than wraps. */
  public static Monoid<Long> sums() {
    return SUMS;
  }
}
