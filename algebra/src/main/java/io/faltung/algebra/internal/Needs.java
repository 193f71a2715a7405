package io.faltung.algebra.internal;

import io.faltung.core.Arithmetic;
import io.faltung.core.Complex;
import io.faltung.core.Field;
import io.faltung.core.Modular;
import io.faltung.core.Ring;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import io.faltung.core.StarSemiring;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.function.BinaryOperator;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** Asks of a semiring what an operation needs, and says what is missing. */
public final class Needs {
  private Needs() {}

  /** Returns the semiring as a ring. */
  public static <T> Ring<T> ring(Semiring<T> semiring) {
    if (semiring instanceof Ring<T> ring) {
      return ring;
    }
    throw new UnsupportedOperationException(
        "this needs subtraction, and " + semiring + " is not a Ring");
  }

  /** Returns the semiring as a field. */
  public static <T> Field<T> field(Semiring<T> semiring) {
    if (semiring instanceof Field<T> field) {
      return field;
    }
    throw new UnsupportedOperationException(
        "this needs division, and " + semiring + " is not a Field");
  }

  /** Returns a*, which for zero is one in any semiring. */
  public static <T> T star(Semiring<T> semiring, T a) {
    if (semiring.isZero(a)) {
      return semiring.one();
    }
    if (semiring instanceof StarSemiring<T> stars) {
      return stars.star(a);
    }
    throw new ArithmeticException(
        "this repeats " + a + " without end, and " + semiring + " has no star to sum that");
  }

  /**
   * Returns division: in a field, or in series or polynomials over one, by the values that have an
   * inverse.
   */
  public static <T> BinaryOperator<T> division(Semiring<T> semiring) {
    if (semiring instanceof Structures<T> nested && nested.nesting != null) {
      BinaryOperator<?> unused = division(nested.nesting.coefficients());
      return (a, b) -> semiring.times(a, inverse(semiring, b));
    }
    return field(semiring)::divide;
  }

  /** Returns the inverse of a polynomial's one coefficient, or throws if it has a higher degree. */
  public static <T> T inverseOfConstant(
      Semiring<T> semiring, Object polynomial, int degree, T constant) {
    if (degree > 0) {
      throw new ArithmeticException(
          polynomial + " has no inverse among polynomials; use series as coefficients");
    }
    return inverse(semiring, constant);
  }

  /**
   * Returns 1 / a: in a field, in a structure whose coefficients have the inverse that it takes, or
   * in any ring if a is ±1.
   */
  public static <T> T inverse(Semiring<T> semiring, T a) {
    if (semiring.isZero(a)) {
      throw new ArithmeticException("division by zero");
    }
    if (semiring instanceof Structures<T> nested
        && nested.nesting != null
        && !a.equals(semiring.one())) {
      return nested.nesting.inverse().apply(a);
    }
    boolean unit = a.equals(semiring.one()) || a.equals(ring(semiring).negate(semiring.one()));
    return unit ? a : field(semiring).inverse(a);
  }

  /** Throws unless two values are over the same semiring. */
  public static void same(Semiring<?> a, Semiring<?> b) {
    if (!a.equals(b)) {
      throw new IllegalArgumentException(
          "values over " + a + " and over " + b + " cannot be mixed");
    }
  }

  /**
   * Returns a value in the form that sums take, such as a reduced residue, so that equal values are
   * equal.
   */
  public static <T> T normal(Semiring<T> semiring, T a) {
    if (a instanceof BigFraction fraction && fraction.getDenominator().signum() < 0) {
      @SuppressWarnings("unchecked") // It is what a is.
      T upright =
          (T) BigFraction.of(fraction.getNumerator().negate(), fraction.getDenominator().negate());
      return upright;
    }
    boolean unreduced =
        semiring instanceof Modular ring && ((Long) a < 0 || (Long) a >= ring.modulus());
    return unreduced || a instanceof Double || a instanceof Complex
        ? semiring.plus(semiring.zero(), a)
        : Objects.requireNonNull(a);
  }

  /** Returns the primitive arithmetic of a stock semiring over doubles, or null. */
  public static @Nullable Arithmetic arithmetic(Semiring<?> semiring) {
    for (Arithmetic arithmetic : Arithmetic.values()) {
      if (arithmetic.semiring().equals(semiring)) {
        return arithmetic;
      }
    }
    return null;
  }

  /** Tells whether a semiring is known to commute. */
  public static boolean commutes(Semiring<?> semiring) {
    return semiring instanceof Field
        || semiring instanceof Commuting
        || arithmetic(semiring) != null
        || semiring.equals(Semirings.integers())
        || semiring.equals(Semirings.booleans());
  }

  /** Marks a semiring of our own whose products commute. */
  public interface Commuting {}

  /** Tells whether a semiring's values are floating-point numbers. */
  public static boolean rounds(Semiring<?> semiring) {
    Object zero = semiring.zero();
    return zero instanceof Double
        || zero instanceof Float
        || zero instanceof Complex
        || zero instanceof BigDecimal;
  }

  /** Returns a field, unless it rounds. */
  public static <T> Field<T> exactField(Field<T> field) {
    if (rounds(field)) {
      throw new IllegalArgumentException(
          "this needs an exact field, such as the rationals: in floating point, terms that should cancel do not");
    }
    return field;
  }
}
