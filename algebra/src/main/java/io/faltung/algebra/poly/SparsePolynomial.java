package io.faltung.algebra.poly;

import io.faltung.algebra.Weighted;
import io.faltung.algebra.internal.Needs;
import io.faltung.algebra.internal.Structures;
import io.faltung.algebra.internal.Terms;
import io.faltung.core.Ring;
import io.faltung.core.Semiring;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A polynomial in any named variables, holding only its terms: the monoid semiring over monomials.
 * Immutable.
 *
 * @param <T> the coefficients
 */
public final class SparsePolynomial<T> {
  final Weighted<Monomial, T> weighted;

  private SparsePolynomial(Weighted<Monomial, T> weighted) {
    this.weighted = weighted;
  }

  /** Returns the polynomial with these terms. */
  public static <T> SparsePolynomial<T> of(Semiring<T> semiring, Map<Monomial, T> terms) {
    return new SparsePolynomial<>(Weighted.of(semiring, terms));
  }

  /** Returns a polynomial with no variable. */
  public static <T> SparsePolynomial<T> constant(Semiring<T> semiring, T value) {
    return of(semiring, Map.of(Monomial.ONE, value));
  }

  /** Returns a variable. */
  public static <T> SparsePolynomial<T> variable(Semiring<T> semiring, String name) {
    return of(semiring, Map.of(new Monomial(Map.of(name, 1)), semiring.one()));
  }

  /**
   * Reads a polynomial over a stock semiring as {@link #toString} prints it.
   *
   * @param variables their names; if none is given, each is a letter and any digits after it
   * @throws IllegalArgumentException if a term cannot be read
   */
  public static <T> SparsePolynomial<T> parse(
      Semiring<T> semiring, String text, String... variables) {
    return Notation.sparse(semiring, text, List.of(variables));
  }

  /** Returns the polynomials over a semiring. */
  public static <T> Semiring<SparsePolynomial<T>> semiring(Semiring<T> coefficients) {
    return structure(coefficients);
  }

  /** Returns the polynomials over a ring. */
  public static <T> Ring<SparsePolynomial<T>> ring(Ring<T> coefficients) {
    return structure(coefficients).withNegation(SparsePolynomial::negate);
  }

  private static <T> Structures<SparsePolynomial<T>> structure(Semiring<T> s) {
    return new Structures<>(
            List.of("sparse polynomials", s),
            of(s, Map.of()),
            constant(s, s.one()),
            SparsePolynomial::plus,
            SparsePolynomial::times)
        .withCoefficients(
            s,
            p -> p.terms().isEmpty(),
            p ->
                constant(
                    s,
                    Needs.inverseOfConstant(
                        s, p, p.degree(), p.terms().values().iterator().next())));
  }

  /** Returns the terms whose coefficient is not zero. */
  public Map<Monomial, T> terms() {
    return weighted.entries();
  }

  /** Returns the variables that occur, in alphabetical order. */
  public List<String> variables() {
    return terms().keySet().stream()
        .flatMap(monomial -> monomial.exponents().keySet().stream())
        .distinct()
        .sorted()
        .toList();
  }

  /** Returns the greatest degree of a term, or −1 for zero. */
  public int degree() {
    return terms().keySet().stream().mapToInt(Monomial::degree).max().orElse(-1);
  }

  /** Returns the sum. */
  public SparsePolynomial<T> plus(SparsePolynomial<T> other) {
    return new SparsePolynomial<>(weighted.plus(other.weighted));
  }

  /** Returns the negative; the coefficients must be a {@link Ring}. */
  public SparsePolynomial<T> negate() {
    Ring<T> ring = Needs.ring(weighted.weights());
    return scale(ring.negate(ring.one()));
  }

  /** Returns the difference; the coefficients must be a {@link Ring}. */
  public SparsePolynomial<T> minus(SparsePolynomial<T> other) {
    return plus(other.negate());
  }

  /** Returns each coefficient multiplied by a factor on its left. */
  public SparsePolynomial<T> scale(T factor) {
    return new SparsePolynomial<>(weighted.scale(factor));
  }

  /** Returns the product. */
  public SparsePolynomial<T> times(SparsePolynomial<T> other) {
    Needs.same(weighted.weights(), other.weighted.weights());
    Map<Monomial, T> packed =
        Math.min(terms().size(), other.terms().size()) > 3
            ? Kronecker.times(weighted.weights(), this, other)
            : null;
    return packed != null
        ? of(weighted.weights(), packed)
        : new SparsePolynomial<>(weighted.convolve(other.weighted, Monomial.PRODUCTS));
  }

  /** Returns a power; the exponent is not negative. */
  public SparsePolynomial<T> power(int exponent) {
    return structure(weighted.weights()).power(this, exponent);
  }

  /** Returns the partial derivative. */
  public SparsePolynomial<T> derivative(String variable) {
    Semiring<T> s = weighted.weights();
    Monomial one = new Monomial(Map.of(variable, 1));
    return new SparsePolynomial<>(
        weighted.flatMap(
            m ->
                Weighted.single(
                    s,
                    one.divides(m) ? m.over(one) : m,
                    s.multiple(s.one(), m.exponent(variable)))));
  }

  /** Returns the value at a point, which must give every variable. */
  public T evaluate(Map<String, T> point) {
    List<String> missing =
        variables().stream().filter(variable -> !point.containsKey(variable)).toList();
    if (!missing.isEmpty()) {
      throw new IllegalArgumentException("the point has no value for " + missing);
    }
    Map<String, SparsePolynomial<T>> constants = new HashMap<>();
    point.forEach(
        (variable, value) -> constants.put(variable, constant(weighted.weights(), value)));
    return compose(constants).weighted.get(Monomial.ONE);
  }

  /** Returns this polynomial with others in place of some of its variables, all at once. */
  public SparsePolynomial<T> compose(Map<String, SparsePolynomial<T>> replacements) {
    Semiring<T> s = weighted.weights();
    return new SparsePolynomial<>(
        weighted.flatMap(
            monomial ->
                monomial.exponents().entrySet().stream()
                    .map(
                        entry ->
                            replacements
                                .getOrDefault(entry.getKey(), variable(s, entry.getKey()))
                                .power(entry.getValue()))
                    .reduce(constant(s, s.one()), SparsePolynomial::times)
                    .weighted));
  }

  /** Returns the terms by falling degree, as in {@code x^2 + 2xy + y^2}. */
  @Override
  public String toString() {
    Terms text = new Terms(variables());
    terms().keySet().stream()
        .sorted(MonomialOrder.DEGLEX.on(variables()).reversed())
        .forEach(
            m ->
                text.add(weighted.weights(), weighted.get(m), m.degree() == 0 ? "" : m.toString()));
    return text.orZero(weighted.weights());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SparsePolynomial<?> that && weighted.equals(that.weighted);
  }

  @Override
  public int hashCode() {
    return weighted.hashCode();
  }
}
