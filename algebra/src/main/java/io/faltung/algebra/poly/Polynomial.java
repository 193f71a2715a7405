package io.faltung.algebra.poly;

import io.faltung.algebra.internal.Needs;
import io.faltung.algebra.internal.Products;
import io.faltung.algebra.internal.ResidueList;
import io.faltung.algebra.internal.Structures;
import io.faltung.algebra.internal.Terms;
import io.faltung.core.Field;
import io.faltung.core.Ring;
import io.faltung.core.Semiring;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A dense polynomial in one variable, which commutes with its coefficients. Products are
 * convolutions. Immutable. An operation that needs a {@link Ring} or a {@link Field} throws {@link
 * UnsupportedOperationException} without one.
 *
 * @param <T> the coefficients
 */
public final class Polynomial<T> implements Terms.InVariable {
  private final Semiring<T> s;
  private final List<T> coefficients;

  private Polynomial(Semiring<T> s, List<T> coefficients) {
    this.s = s;
    List<T> kept = Products.withoutFinalZeros(s, coefficients);
    this.coefficients = kept instanceof ResidueList ? kept : Collections.unmodifiableList(kept);
  }

  /** Returns the polynomial with these coefficients, the constant first. */
  public static <T> Polynomial<T> of(Semiring<T> semiring, List<T> coefficients) {
    return new Polynomial<>(semiring, ResidueList.normalCopy(semiring, coefficients));
  }

  /** Returns a polynomial of degree at most zero. */
  public static <T> Polynomial<T> constant(Semiring<T> semiring, T value) {
    return of(semiring, List.of(value));
  }

  /** Returns the variable. */
  public static <T> Polynomial<T> x(Semiring<T> semiring) {
    return of(semiring, List.of(semiring.zero(), semiring.one()));
  }

  /**
   * Reads a polynomial in x as {@link #toString()} prints it, over a stock semiring or polynomials
   * over one.
   *
   * @throws IllegalArgumentException if a term cannot be read
   */
  public static <T> Polynomial<T> parse(Semiring<T> semiring, String text) {
    return parse(semiring, text, "x");
  }

  /** As {@link #parse(Semiring, String)}, in a named variable. */
  public static <T> Polynomial<T> parse(Semiring<T> semiring, String text, String variable) {
    return parse(semiring, text, variable, Notation.parser(semiring, variable));
  }

  /**
   * As {@link #parse(Semiring, String, String)}, over any semiring, with a reader for its values,
   * which are given without spaces.
   */
  public static <T> Polynomial<T> parse(
      Semiring<T> semiring, String text, String variable, Function<String, T> coefficient) {
    return Notation.dense(semiring, text, variable, coefficient);
  }

  Semiring<T> semiring() {
    return s;
  }

  /** Returns the polynomials over a semiring, which can be coefficients in their turn. */
  public static <T> Semiring<Polynomial<T>> semiring(Semiring<T> coefficients) {
    return structure(coefficients);
  }

  /** Returns the polynomials over a ring. */
  public static <T> Ring<Polynomial<T>> ring(Ring<T> coefficients) {
    return structure(coefficients).withNegation(Polynomial::negate);
  }

  private static <T> Structures<Polynomial<T>> structure(Semiring<T> s) {
    return new Structures<>(
            List.of("polynomials", s),
            of(s, List.of()),
            constant(s, s.one()),
            Polynomial::plus,
            Polynomial::times)
        .withCoefficients(
            s,
            p -> p.degree() < 0,
            p -> constant(s, Needs.inverseOfConstant(s, p, p.degree(), p.get(0))));
  }

  /** Returns the coefficients, from the constant to the last that is not zero. */
  public List<T> coefficients() {
    return coefficients;
  }

  /** Returns the coefficient of a power. */
  public T get(int power) {
    return power < coefficients.size() ? coefficients.get(power) : s.zero();
  }

  /** Returns the greatest power, or −1 for zero. */
  public int degree() {
    return coefficients.size() - 1;
  }

  /** Returns the sum. */
  public Polynomial<T> plus(Polynomial<T> other) {
    Needs.same(s, other.s);
    return make(Math.max(degree(), other.degree()) + 1, i -> s.plus(get(i), other.get(i)));
  }

  /** Returns the negative. */
  public Polynomial<T> negate() {
    Ring<T> ring = Needs.ring(s);
    return make(degree() + 1, i -> ring.negate(get(i)));
  }

  /** Returns the difference. */
  public Polynomial<T> minus(Polynomial<T> other) {
    return plus(other.negate());
  }

  /** Returns each coefficient multiplied by a factor on its left. */
  public Polynomial<T> scale(T factor) {
    return make(degree() + 1, i -> s.times(factor, get(i)));
  }

  /** Returns the product. */
  public Polynomial<T> times(Polynomial<T> other) {
    Needs.same(s, other.s);
    List<T> packed =
        degree() > 0
                && other.degree() > 0
                && s.zero() instanceof Polynomial<?> inner
                && s.equals(structure(inner.s))
            ? nested(other)
            : null;
    return new Polynomial<>(
        s,
        packed != null
            ? packed
            : Products.of(s, coefficients, other.coefficients, 0, Integer.MAX_VALUE));
  }

  @SuppressWarnings("unchecked") // The coefficients are polynomials over one semiring.
  private <I> @Nullable List<T> nested(Polynomial<T> other) {
    return (List<T>)
        Kronecker.times(
            (List<Polynomial<I>>) coefficients, (List<Polynomial<I>>) other.coefficients);
  }

  /**
   * Returns the greatest common divisor: monic over an exact field, and with a positive lead over
   * the integers.
   *
   * @throws IllegalArgumentException over floating-point numbers
   */
  public Polynomial<T> gcd(Polynomial<T> other) {
    Needs.same(s, other.s);
    return of(s, Gcd.of(s, coefficients, other.coefficients));
  }

  /** Returns a power; the exponent is not negative. */
  public Polynomial<T> power(int exponent) {
    Shapes.length((long) degree() * exponent + 1);
    return structure(s).power(this, exponent);
  }

  /** Returns the derivative. */
  public Polynomial<T> derivative() {
    return make(degree(), i -> s.multiple(get(i + 1), i + 1L));
  }

  /** Returns the value at a point, whose powers stand to the right of the coefficients. */
  public T evaluate(T point) {
    T value = get(Math.max(0, degree()));
    for (int i = degree() - 1; i >= 0; i--) {
      Workers.checkInterrupt();
      value = s.plus(s.times(value, point), get(i));
    }
    return value;
  }

  /** Returns this polynomial with another in place of its variable. */
  public Polynomial<T> compose(Polynomial<T> inner) {
    Needs.same(s, inner.s);
    // Neighbours are paired, and then the pairs, so that the products are few and long.
    List<Polynomial<T>> parts = coefficients.stream().map(c -> constant(s, c)).toList();
    for (Polynomial<T> step = inner;
        parts.size() > 1;
        step = parts.size() > 1 ? step.times(step) : step) {
      List<Polynomial<T>> paired = new ArrayList<>();
      for (int i = 0; i < parts.size(); i += 2) {
        paired.add(
            i + 1 < parts.size() ? parts.get(i).plus(parts.get(i + 1).times(step)) : parts.get(i));
      }
      parts = paired;
    }
    return parts.isEmpty() ? this : parts.get(0);
  }

  /**
   * A quotient and what is left over.
   *
   * @param <T> the coefficients
   * @param quotient times the divisor, plus the remainder, is the dividend
   * @param remainder of lower degree than the divisor
   */
  public record Division<T>(Polynomial<T> quotient, Polynomial<T> remainder) {}

  /**
   * Divides over a field, or over a commutative ring by a divisor that leads with ±1.
   *
   * @throws ArithmeticException if the divisor is zero
   */
  public Division<T> divide(Polynomial<T> divisor) {
    Needs.same(s, divisor.s);
    if (divisor.degree() < 0) {
      throw new ArithmeticException("division by the zero polynomial");
    }
    Polynomial<T> quotient =
        new Polynomial<>(s, LongDivision.quotient(s, coefficients, divisor.coefficients));
    Polynomial<T> rest = minus(quotient.times(divisor));
    return new Division<>(quotient, make(divisor.degree(), rest::get));
  }

  private Polynomial<T> make(int length, IntFunction<T> coefficient) {
    List<T> made = ResidueList.growing(s);
    for (int i = 0; i < length; i++) {
      Workers.checkInterrupt();
      made.add(coefficient.apply(i));
    }
    return new Polynomial<>(s, made);
  }

  /**
   * Returns the polynomial in a named variable, the greatest power first. Polynomials that are its
   * coefficients take the next letter.
   */
  @Override
  public String toString(String variable) {
    Terms terms = new Terms(List.of(variable));
    for (int i = degree(); i >= 0; i--) {
      terms.add(s, get(i), Terms.power(variable, i));
    }
    return terms.orZero(s);
  }

  /** Returns the polynomial in x, as in {@code x^2 - 3x + 1/2}. */
  @Override
  public String toString() {
    return toString("x");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Polynomial<?> that
        && s.equals(that.s)
        && normal().equals(that.normal());
  }

  @Override
  public int hashCode() {
    return normal().hashCode();
  }

  private List<T> normal() {
    return coefficients.stream().map(c -> Needs.normal(s, c)).toList();
  }
}
