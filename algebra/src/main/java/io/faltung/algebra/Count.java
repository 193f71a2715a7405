package io.faltung.algebra;

import io.faltung.algebra.internal.Needs;
import io.faltung.core.StarSemiring;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * A natural number or infinity: how many paths or parses there are, where a cycle makes them
 * endless. Immutable.
 */
public final class Count {
  /** More than any number. */
  public static final Count INFINITE = new Count(BigInteger.valueOf(-1));

  private static final Count ZERO = new Count(BigInteger.ZERO);
  private static final Count ONE = new Count(BigInteger.ONE);
  private static final StarSemiring<Count> SEMIRING = new Counts();
  private final BigInteger value;

  private Count(BigInteger value) {
    this.value = value;
  }

  /** Returns a count, which is not negative. */
  public static Count of(long value) {
    return of(BigInteger.valueOf(value));
  }

  /** Returns a count, which is not negative. */
  public static Count of(BigInteger value) {
    if (value.signum() < 0) {
      throw new IllegalArgumentException("a count cannot be negative: " + value);
    }
    return new Count(value);
  }

  /**
   * Returns the counts, in which zero times infinity is zero, and the star of all but zero is
   * infinite.
   */
  public static StarSemiring<Count> semiring() {
    return SEMIRING;
  }

  /** Tells whether this is no number. */
  public boolean isInfinite() {
    return value.signum() < 0;
  }

  /**
   * Returns the number.
   *
   * @throws ArithmeticException if this is infinite
   */
  public BigInteger value() {
    if (isInfinite()) {
      throw new ArithmeticException("the count is infinite");
    }
    return value;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Count that && value.equals(that.value);
  }

  @Override
  public int hashCode() {
    return value.hashCode();
  }

  /** Returns the digits, or ∞. */
  @Override
  public String toString() {
    return isInfinite() ? "∞" : value.toString();
  }

  private record Counts() implements StarSemiring<Count>, Needs.Commuting {
    @Override
    public Count zero() {
      return ZERO;
    }

    @Override
    public Count one() {
      return ONE;
    }

    @Override
    public Count plus(Count a, Count b) {
      return a.isInfinite() || b.isInfinite() ? INFINITE : new Count(a.value.add(b.value));
    }

    @Override
    public Count times(Count a, Count b) {
      BigInteger product = a.value.multiply(b.value);
      return product.signum() != 0 && (a.isInfinite() || b.isInfinite())
          ? INFINITE
          : new Count(product);
    }

    @Override
    public Count star(Count a) {
      return isZero(a) ? ONE : INFINITE;
    }
  }
}
