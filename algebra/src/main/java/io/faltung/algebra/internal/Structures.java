package io.faltung.algebra.internal;

import io.faltung.core.Ring;
import io.faltung.core.Semiring;
import io.faltung.core.StarSemiring;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A semiring made of functions, which is how each structure offers itself as one.
 *
 * @param <T> the values
 */
public class Structures<T> implements Semiring<T> {
  private final Object key;
  private final T zero;
  private final T one;
  private final BinaryOperator<T> plus;
  private final BinaryOperator<T> times;

  /** What a structure that is built on coefficients can do beyond a semiring. */
  record Nesting<T>(Semiring<?> coefficients, Predicate<T> isZero, UnaryOperator<T> inverse) {}

  final @Nullable Nesting<T> nesting;

  /** Makes a semiring. Two with equal keys are equal, so that their values can be mixed. */
  public Structures(Object key, T zero, T one, BinaryOperator<T> plus, BinaryOperator<T> times) {
    this(key, zero, one, plus, times, null);
  }

  private Structures(
      Object key,
      T zero,
      T one,
      BinaryOperator<T> plus,
      BinaryOperator<T> times,
      @Nullable Nesting<T> nesting) {
    this.nesting = nesting;
    this.key = key;
    this.zero = zero;
    this.one = one;
    this.plus = plus;
    this.times = times;
  }

  private Structures(Structures<T> base) {
    this(base.key, base.zero, base.one, base.plus, base.times, base.nesting);
  }

  /**
   * Returns the same, knowing its coefficients, its zeros, and the inverses of those values that
   * have one.
   */
  public Structures<T> withCoefficients(
      Semiring<?> coefficients, Predicate<T> isZero, UnaryOperator<T> inverse) {
    return new Structures<>(
        key, zero, one, plus, times, new Nesting<>(coefficients, isZero, inverse));
  }

  @Override
  public boolean isZero(T a) {
    return nesting != null ? nesting.isZero().test(a) : zero.equals(a);
  }

  /** Returns the same with subtraction. */
  public Ring<T> withNegation(UnaryOperator<T> negate) {
    final class Subtracting extends Structures<T> implements Ring<T> {
      Subtracting(Structures<T> base) {
        super(base);
      }

      @Override
      public T negate(T a) {
        return negate.apply(a);
      }
    }
    return new Subtracting(this);
  }

  /**
   * Returns the same with subtraction and a star, so that it keeps both when it is nested in
   * another structure.
   */
  public Ring<T> withNegationAndStar(UnaryOperator<T> negate, UnaryOperator<T> star) {
    final class Both extends Structures<T> implements Ring<T>, StarSemiring<T> {
      Both(Structures<T> base) {
        super(base);
      }

      @Override
      public T negate(T a) {
        return negate.apply(a);
      }

      @Override
      public T star(T a) {
        return star.apply(a);
      }
    }
    return new Both(this);
  }

  /** Returns the same with a star. */
  public StarSemiring<T> withStar(UnaryOperator<T> star) {
    final class Starred extends Structures<T> implements StarSemiring<T> {
      Starred(Structures<T> base) {
        super(base);
      }

      @Override
      public T star(T a) {
        return star.apply(a);
      }
    }
    return new Starred(this);
  }

  @Override
  public T zero() {
    return zero;
  }

  @Override
  public T one() {
    return one;
  }

  @Override
  public T plus(T a, T b) {
    return plus.apply(a, b);
  }

  @Override
  public T times(T a, T b) {
    return times.apply(a, b);
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof Structures<?> that && key.equals(that.key);
  }

  @Override
  public final int hashCode() {
    return key.hashCode();
  }

  @Override
  public String toString() {
    return key.toString();
  }
}
