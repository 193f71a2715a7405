package io.faltung.algebra.poly;

import io.faltung.core.Semiring;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Monomials in some variables as arrays that add when they multiply, and that compare as an order
 * does: the degree where the order goes by that, and then each exponent, negated if less of it is
 * greater.
 */
record Exponents(MonomialOrder order, List<String> variables) {
  private boolean graded() {
    return order == MonomialOrder.DEGLEX || order == MonomialOrder.DEGREVLEX;
  }

  private int sign() {
    return order == MonomialOrder.DEGREVLEX ? -1 : 1;
  }

  private String name(int place) {
    return variables.get(
        order == MonomialOrder.LEX || order == MonomialOrder.DEGLEX
            ? place - 1
            : variables.size() - place);
  }

  /** Returns a polynomial's terms, with the leading one last. */
  <T> NavigableMap<int[], T> terms(SparsePolynomial<T> polynomial) {
    if (!variables.containsAll(polynomial.variables())) {
      throw new IllegalArgumentException(
          "the variables " + polynomial.variables() + " are not all among " + variables);
    }
    NavigableMap<int[], T> terms = none();
    polynomial
        .terms()
        .forEach(
            (monomial, value) ->
                terms.put(of(place -> sign() * monomial.exponent(name(place))), value));
    return terms;
  }

  static <T> NavigableMap<int[], T> none() {
    return new TreeMap<>(Arrays::compare);
  }

  <C, T> SparsePolynomial<T> polynomial(
      Semiring<T> s, NavigableMap<int[], C> terms, Function<C, T> value) {
    Map<Monomial, T> named = new LinkedHashMap<>();
    terms.forEach(
        (key, coefficient) -> {
          Map<String, Integer> exponents = new HashMap<>();
          IntStream.range(1, key.length)
              .forEach(place -> exponents.put(name(place), Math.abs(key[place])));
          named.put(new Monomial(exponents), value.apply(coefficient));
        });
    return SparsePolynomial.of(s, named);
  }

  private int[] of(IntUnaryOperator entry) {
    int[] key = new int[variables.size() + 1];
    for (int place = 1; place < key.length; place++) {
      key[place] = entry.applyAsInt(place);
    }
    key[0] = graded() ? degree(key) : 0;
    return key;
  }

  int[] lcm(int[] a, int[] b) {
    return of(place -> sign() * Math.max(Math.abs(a[place]), Math.abs(b[place])));
  }

  static int degree(int[] key) {
    int degree = 0;
    for (int place = 1; place < key.length; place++) {
      degree = Math.addExact(degree, Math.abs(key[place]));
    }
    return degree;
  }

  static boolean divides(int[] a, int[] b) {
    for (int place = 0; place < a.length; place++) {
      if (Math.abs(a[place]) > Math.abs(b[place])) {
        return false;
      }
    }
    return true;
  }

  /** Returns a times b, or with a sign of −1, a over b. */
  static int[] times(int[] a, int sign, int[] b) {
    int[] product = new int[a.length];
    for (int place = 0; place < a.length; place++) {
      product[place] = Math.addExact(a[place], sign * b[place]);
    }
    return product;
  }
}
