package io.faltung.algebra.poly;

import io.faltung.algebra.internal.Fractions;
import io.faltung.algebra.internal.Products;
import io.faltung.algebra.internal.Scattered;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import io.faltung.core.internal.Workers;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * Products of polynomials in several variables, as products in one: each exponent is a digit of a
 * number.
 */
final class Kronecker {
  private Kronecker() {}

  /** Returns a product's terms, or null if its exponents do not fit a long together. */
  static <T> @Nullable Map<Monomial, T> times(
      Semiring<T> s, SparsePolynomial<T> a, SparsePolynomial<T> b) {
    List<String> variables =
        Stream.concat(a.variables().stream(), b.variables().stream()).distinct().toList();
    long[] radices =
        variables.stream()
            .mapToLong(name -> 1L + Math.addExact(degree(a, name), degree(b, name)))
            .toArray();
    if (Arrays.stream(radices).asDoubleStream().reduce(1, (x, y) -> x * y) > 0x1p62) {
      return null;
    }
    Scattered<T> x = packed(a, variables, radices);
    Scattered<T> y = packed(b, variables, radices);
    Map<Long, T> packed = x.bySums(s, y);
    Map<Monomial, T> terms = new LinkedHashMap<>();
    (packed != null ? packed : byPairs(s, x, y))
        .forEach(
            (key, value) -> {
              Map<String, Integer> exponents = new TreeMap<>();
              long rest = key;
              for (int i = radices.length - 1; i >= 0; rest /= radices[i--]) {
                exponents.put(variables.get(i), (int) (rest % radices[i]));
              }
              Workers.checkInterrupt();
              terms.put(new Monomial(exponents), value);
            });
    return terms;
  }

  private static int degree(SparsePolynomial<?> polynomial, String variable) {
    return polynomial.terms().keySet().stream()
        .mapToInt(monomial -> monomial.exponent(variable))
        .max()
        .orElse(0);
  }

  private static <T> Scattered<T> packed(
      SparsePolynomial<T> polynomial, List<String> variables, long[] radices) {
    return new Scattered<>(
        polynomial.terms().keySet().stream()
            .mapToLong(
                monomial -> {
                  long key = 0;
                  for (int i = 0; i < radices.length; i++) {
                    key = key * radices[i] + monomial.exponent(variables.get(i));
                  }
                  return key;
                })
            .toArray(),
        List.copyOf(polynomial.terms().values()));
  }

  @SuppressWarnings("unchecked") // The semiring says what T is.
  private static <T> Map<Long, T> byPairs(Semiring<T> s, Scattered<T> a, Scattered<T> b) {
    Map<Long, T> sums = new LinkedHashMap<>();
    if (s.equals(Fractions.FIELD)) {
      Fractions x = Fractions.of((List<BigFraction>) a.values());
      Fractions y = Fractions.of((List<BigFraction>) b.values());
      BigInteger denominator = x.denominator().multiply(y.denominator());
      byPairs(
              Semirings.integers(),
              new Scattered<>(a.keys(), x.numerators()),
              new Scattered<>(b.keys(), y.numerators()))
          .forEach(
              (key, numerator) -> sums.put(key, (T) Fractions.reduced(numerator, denominator)));
      return sums;
    }
    for (int i = 0; i < a.keys().length; i++) {
      Workers.checkInterrupt();
      for (int j = 0; j < b.keys().length; j++) {
        sums.merge(
            a.keys()[i] + b.keys()[j], s.times(a.values().get(i), b.values().get(j)), s::plus);
      }
    }
    return sums;
  }

  /**
   * Returns the coefficients of a product of polynomials of polynomials, or null if that is better
   * done pair by pair.
   */
  static <T> @Nullable List<Polynomial<T>> times(List<Polynomial<T>> a, List<Polynomial<T>> b) {
    Semiring<T> s = a.get(0).semiring();
    long width = degree(a) + degree(b) + 1L;
    double length = (double) width * (a.size() + b.size());
    if (!isExact(a.get(0)) || length > Math.min(1 << 26, terms(a) * terms(b))) {
      return null;
    }
    Polynomial<T> product = flat(s, a, (int) width).times(flat(s, b, (int) width));
    return IntStream.range(0, a.size() + b.size() - 1)
        .mapToObj(
            i ->
                Polynomial.of(
                    s,
                    IntStream.range(0, (int) width)
                        .mapToObj(j -> product.get(i * (int) width + j))
                        .toList()))
        .toList();
  }

  private static boolean isExact(Polynomial<?> polynomial) {
    return polynomial.semiring().zero() instanceof Polynomial<?> inner
        ? isExact(inner)
        : Products.transforms(polynomial.semiring());
  }

  private static int degree(List<? extends Polynomial<?>> coefficients) {
    return coefficients.stream().mapToInt(Polynomial::degree).max().orElseThrow();
  }

  private static double terms(List<? extends Polynomial<?>> coefficients) {
    return coefficients.stream().mapToDouble(inner -> inner.degree() + 1).sum();
  }

  private static <T> Polynomial<T> flat(
      Semiring<T> s, List<Polynomial<T>> coefficients, int width) {
    return Polynomial.of(
        s,
        IntStream.range(0, coefficients.size() * width)
            .mapToObj(i -> coefficients.get(i / width).get(i % width))
            .toList());
  }
}
