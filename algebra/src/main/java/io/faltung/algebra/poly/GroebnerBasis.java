package io.faltung.algebra.poly;

import io.faltung.algebra.internal.Fractions;
import io.faltung.algebra.internal.Needs;
import io.faltung.core.Field;
import io.faltung.core.Semirings;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * The reduced Gröbner basis of an ideal over an exact field, by Buchberger's algorithm. Immutable.
 * Every method throws {@link IllegalArgumentException} for a floating-point field, or a variable
 * that is not listed.
 *
 * @param <T> the coefficients
 */
public final class GroebnerBasis<T> {
  private final Field<T> field;
  private final Exponents exponents;

  /** Each is monic, and the least comes first. */
  private final List<NavigableMap<int[], T>> basis;

  private GroebnerBasis(Field<T> field, Exponents exponents, List<NavigableMap<int[], T>> basis) {
    this.field = field;
    this.exponents = exponents;
    this.basis = basis;
  }

  /** Computes the basis of the ideal that some polynomials in these variables generate. */
  @SuppressWarnings("unchecked") // The field says what T is.
  public static <T> GroebnerBasis<T> of(
      Field<T> field,
      MonomialOrder order,
      List<String> variables,
      List<SparsePolynomial<T>> generators) {
    Exponents exponents = new Exponents(order, variables.stream().distinct().toList());
    List<NavigableMap<int[], T>> terms =
        generators.stream().map(generator -> terms(field, exponents, generator)).toList();
    if (!field.equals(Fractions.FIELD)) {
      return new GroebnerBasis<>(
          field, exponents, Buchberger.basis(Needs.exactField(field), exponents, terms));
    }
    List<NavigableMap<int[], BigInteger>> cleared =
        terms.stream()
            .map(
                each ->
                    with(
                        each,
                        Fractions.of((List<BigFraction>) List.copyOf(each.values())).numerators()))
            .toList();
    return new GroebnerBasis<>(
        field,
        exponents,
        Buchberger.basis(Semirings.integers(), exponents, cleared).stream()
            .map(
                each ->
                    with(
                        each,
                        (List<T>)
                            new Fractions(List.copyOf(each.values()), each.lastEntry().getValue())
                                .values()))
            .toList());
  }

  private static <C> NavigableMap<int[], C> with(NavigableMap<int[], ?> terms, List<C> values) {
    NavigableMap<int[], C> changed = Exponents.none();
    terms.keySet().forEach(key -> changed.put(key, values.get(changed.size())));
    return changed;
  }

  private static <T> NavigableMap<int[], T> terms(
      Field<T> field, Exponents exponents, SparsePolynomial<T> polynomial) {
    Needs.same(Needs.exactField(field), polynomial.weighted.weights());
    return exponents.terms(polynomial);
  }

  /**
   * Returns the S-polynomial: the monic multiple of f less that of g that lead with their leading
   * monomials' lcm. It is zero if either is.
   */
  public static <T> SparsePolynomial<T> sPolynomial(
      Field<T> field,
      MonomialOrder order,
      List<String> variables,
      SparsePolynomial<T> f,
      SparsePolynomial<T> g) {
    Exponents exponents = new Exponents(order, variables.stream().distinct().toList());
    NavigableMap<int[], T> first = terms(field, exponents, f);
    NavigableMap<int[], T> second = terms(field, exponents, g);
    if (first.isEmpty() || second.isEmpty()) {
      return SparsePolynomial.of(field, Map.of());
    }
    Reducer<T> reducer = new Reducer<>(field);
    reducer.normalize(first);
    return exponents.polynomial(
        field,
        reducer.difference(first, second, exponents.lcm(first.lastKey(), second.lastKey())),
        value -> value);
  }

  /**
   * What division by a list gives.
   *
   * @param <T> the coefficients
   * @param quotients one for each divisor; their products and the remainder sum to the dividend
   * @param remainder no leading monomial of a divisor divides a term of it
   */
  public record Division<T>(List<SparsePolynomial<T>> quotients, SparsePolynomial<T> remainder) {}

  /**
   * Divides by a list, each term by the first divisor that can take it. Unless they are a basis,
   * their order matters.
   */
  public static <T> Division<T> divide(
      Field<T> field,
      MonomialOrder order,
      List<String> variables,
      SparsePolynomial<T> dividend,
      List<SparsePolynomial<T>> divisors) {
    Exponents exponents = new Exponents(order, variables.stream().distinct().toList());
    NavigableMap<int[], T> rest = terms(field, exponents, dividend);
    List<NavigableMap<int[], T>> quotients =
        divisors.stream().map(divisor -> Exponents.<T>none()).toList();
    new Reducer<>(field)
        .reduce(
            rest,
            rest.isEmpty() ? null : rest.lastKey(),
            divisors.stream().map(divisor -> terms(field, exponents, divisor)).toList(),
            quotients);
    return new Division<>(
        quotients.stream()
            .map(quotient -> exponents.polynomial(field, quotient, value -> value))
            .toList(),
        exponents.polynomial(field, rest, value -> value));
  }

  /** Returns the basis, each monic, by falling leading term. */
  public List<SparsePolynomial<T>> polynomials() {
    return IntStream.range(0, basis.size())
        .mapToObj(i -> exponents.polynomial(field, basis.get(basis.size() - 1 - i), value -> value))
        .toList();
  }

  /**
   * Returns the remainder on division by the basis, which is the same for all that differ by a
   * member.
   */
  public SparsePolynomial<T> normalForm(SparsePolynomial<T> polynomial) {
    NavigableMap<int[], T> rest = terms(field, exponents, polynomial);
    new Reducer<>(field).reduce(rest, basis);
    return exponents.polynomial(field, rest, value -> value);
  }

  /** Tells whether a polynomial is in the ideal. */
  public boolean contains(SparsePolynomial<T> polynomial) {
    return normalForm(polynomial).terms().isEmpty();
  }
}
