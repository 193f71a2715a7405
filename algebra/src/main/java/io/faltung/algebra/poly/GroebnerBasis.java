package io.faltung.algebra.poly;

import io.faltung.algebra.internal.Needs;
import io.faltung.core.Field;
import io.faltung.core.internal.Workers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The reduced Gröbner basis of an ideal over an exact field, by Buchberger's algorithm with the
 * product and chain criteria. Immutable.
 *
 * @param <T> the coefficients
 */
public final class GroebnerBasis<T> {
  private final Field<T> field;
  private final List<String> variables;
  private final Comparator<Monomial> order;

  /** Each is monic, with its leading term last. */
  private final List<NavigableMap<Monomial, T>> basis = new ArrayList<>();

  private record Pair(int first, int second, Monomial lcm) {}

  private GroebnerBasis(
      Field<T> field,
      MonomialOrder order,
      List<String> variables,
      List<SparsePolynomial<T>> generators) {
    this.field = field;
    this.variables = List.copyOf(variables);
    this.order = order.on(variables);
    TreeSet<Pair> pairs =
        new TreeSet<>(
            Comparator.comparing(Pair::lcm, this.order)
                .thenComparingInt(Pair::first)
                .thenComparingInt(Pair::second));
    generators.forEach(generator -> add(sorted(generator), pairs));
    while (!pairs.isEmpty()) {
      Pair pair = pairs.first();
      pairs.remove(pair);
      if (!isNeedless(pair, pairs)) {
        NavigableMap<Monomial, T> difference = new TreeMap<>(this.order);
        addMultiple(difference, field.one(), pair.lcm, basis.get(pair.first));
        addMultiple(difference, field.negate(field.one()), pair.lcm, basis.get(pair.second));
        add(difference, pairs);
      }
    }
    for (int i = basis.size() - 1; i >= 0; i--) {
      NavigableMap<Monomial, T> reduced = remainder(basis.remove(i));
      if (!reduced.isEmpty()) {
        basis.add(i, reduced);
      }
    }
    basis.sort(Comparator.comparing(NavigableMap::lastKey, this.order.reversed()));
  }

  /** Computes the basis of the ideal that some polynomials in these variables generate. */
  public static <T> GroebnerBasis<T> of(
      Field<T> field,
      MonomialOrder order,
      List<String> variables,
      List<SparsePolynomial<T>> generators) {
    return new GroebnerBasis<>(field, order, variables, generators);
  }

  /** Returns the basis, each monic, by falling leading term. */
  public List<SparsePolynomial<T>> polynomials() {
    return basis.stream().map(terms -> SparsePolynomial.of(field, terms)).toList();
  }

  /**
   * Returns the remainder on division by the basis, which is the same for all that differ by a
   * member.
   */
  public SparsePolynomial<T> normalForm(SparsePolynomial<T> polynomial) {
    return SparsePolynomial.of(field, remainder(sorted(polynomial)));
  }

  /** Tells whether a polynomial is in the ideal. */
  public boolean contains(SparsePolynomial<T> polynomial) {
    return normalForm(polynomial).terms().isEmpty();
  }

  private NavigableMap<Monomial, T> sorted(SparsePolynomial<T> polynomial) {
    Needs.same(field, polynomial.weighted.weights());
    if (!variables.containsAll(polynomial.variables())) {
      throw new IllegalArgumentException(
          "the variables " + polynomial.variables() + " are not all among " + variables);
    }
    NavigableMap<Monomial, T> terms = new TreeMap<>(order);
    terms.putAll(polynomial.terms());
    return terms;
  }

  private void add(NavigableMap<Monomial, T> polynomial, Set<Pair> pairs) {
    NavigableMap<Monomial, T> rest = remainder(polynomial);
    if (!rest.isEmpty()) {
      T scale = field.inverse(rest.lastEntry().getValue());
      rest.replaceAll((monomial, coefficient) -> field.times(scale, coefficient));
      basis.add(rest);
      IntStream.range(0, basis.size() - 1).forEach(i -> pairs.add(pair(i, basis.size() - 1)));
    }
  }

  private Pair pair(int i, int j) {
    return new Pair(
        Math.min(i, j), Math.max(i, j), basis.get(i).lastKey().lcm(basis.get(j).lastKey()));
  }

  /**
   * The leading terms share nothing, or a third divides their multiple and both its pairs are done.
   */
  private boolean isNeedless(Pair pair, Set<Pair> pending) {
    return pair.lcm.equals(basis.get(pair.first).lastKey().times(basis.get(pair.second).lastKey()))
        || IntStream.range(0, basis.size())
            .anyMatch(
                k ->
                    k != pair.first
                        && k != pair.second
                        && basis.get(k).lastKey().divides(pair.lcm)
                        && !pending.contains(pair(pair.first, k))
                        && !pending.contains(pair(pair.second, k)));
  }

  /** Uses the polynomial up. */
  private NavigableMap<Monomial, T> remainder(NavigableMap<Monomial, T> polynomial) {
    NavigableMap<Monomial, T> rest = new TreeMap<>(order);
    while (!polynomial.isEmpty()) {
      Workers.checkInterrupt();
      Map.Entry<Monomial, T> lead = polynomial.lastEntry();
      basis.stream()
          .filter(divisor -> divisor.lastKey().divides(lead.getKey()))
          .findFirst()
          .ifPresentOrElse(
              divisor ->
                  addMultiple(polynomial, field.negate(lead.getValue()), lead.getKey(), divisor),
              () -> rest.put(lead.getKey(), lead.getValue()));
      polynomial.remove(lead.getKey());
    }
    return rest;
  }

  /** Adds the multiple of a monic polynomial whose leading term is factor × lead. */
  private void addMultiple(
      Map<Monomial, T> into, T factor, Monomial lead, NavigableMap<Monomial, T> polynomial) {
    Monomial shift = lead.over(polynomial.lastKey());
    polynomial.forEach(
        (monomial, coefficient) ->
            into.compute(
                monomial.times(shift),
                (key, old) -> {
                  T sum =
                      field.plus(
                          old == null ? field.zero() : old, field.times(factor, coefficient));
                  return field.isZero(sum) ? null : sum;
                }));
  }
}
