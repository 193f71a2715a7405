package io.faltung.algebra.poly;

import io.faltung.algebra.Monoid;
import io.faltung.algebra.internal.Terms;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A product of powers of named variables.
 *
 * @param exponents each variable's exponent; zeros are dropped
 */
public record Monomial(Map<String, Integer> exponents) {
  /** The product of no variables. */
  public static final Monomial ONE = new Monomial(Map.of());

  static final Monoid<Monomial> PRODUCTS = new Monoid<>(ONE, Monomial::times);

  /** Copies the exponents, which must not be negative. */
  public Monomial {
    SortedMap<String, Integer> sorted = new TreeMap<>(exponents);
    sorted.values().removeIf(exponent -> exponent == 0);
    if (!sorted.isEmpty() && Collections.min(sorted.values()) < 0) {
      throw new IllegalArgumentException("an exponent cannot be negative: " + exponents);
    }
    exponents = Collections.unmodifiableMap(sorted);
  }

  /** Returns a variable's exponent. */
  public int exponent(String variable) {
    return exponents.getOrDefault(variable, 0);
  }

  /** Returns the sum of the exponents. */
  public int degree() {
    return exponents.values().stream().reduce(0, Math::addExact);
  }

  /** Returns the product. */
  public Monomial times(Monomial other) {
    return merged(other, Math::addExact);
  }

  boolean divides(Monomial other) {
    return exponents.entrySet().stream()
        .allMatch(entry -> entry.getValue() <= other.exponent(entry.getKey()));
  }

  Monomial over(Monomial divisor) {
    return merged(divisor, (a, b) -> a - b);
  }

  private Monomial merged(Monomial other, BinaryOperator<Integer> combine) {
    Map<String, Integer> merged = new TreeMap<>(exponents);
    other.exponents.forEach((variable, exponent) -> merged.merge(variable, exponent, combine));
    return new Monomial(merged);
  }

  /**
   * A map's own hash adds its entries' hashes, so that all monomials of one degree would collide.
   */
  @Override
  public int hashCode() {
    int hash = 0;
    for (Map.Entry<String, Integer> entry : exponents.entrySet()) {
      hash = (hash + entry.getKey().hashCode()) * 0x9e3779b1 + entry.getValue();
    }
    return hash;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Monomial that && exponents.equals(that.exponents);
  }

  /** Returns the monomial as in {@code x^2y}, with a dot between names longer than a letter. */
  @Override
  public String toString() {
    String between =
        exponents.keySet().stream().allMatch(variable -> variable.length() == 1) ? "" : "·";
    return exponents.isEmpty()
        ? "1"
        : exponents.entrySet().stream()
            .map(entry -> Terms.power(entry.getKey(), entry.getValue()))
            .collect(Collectors.joining(between));
  }
}
