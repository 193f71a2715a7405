package io.faltung.algebra.poly;

import io.faltung.algebra.internal.Needs;
import io.faltung.algebra.internal.Products;
import io.faltung.algebra.internal.ResidueList;
import io.faltung.algebra.internal.modular.NewtonSeries;
import io.faltung.algebra.internal.modular.ResidueArrays;
import io.faltung.core.Modular;
import io.faltung.core.Ring;
import io.faltung.core.Semiring;
import io.faltung.core.internal.LongStorage;
import io.faltung.core.internal.Workers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The quotient of polynomials. Its upper half is found first and its product subtracted, so that
 * long quotients take n log² n.
 */
final class LongDivision {
  private static final int SHORT = 32;

  private LongDivision() {}

  /** Returns the quotient's coefficients. The divisor is not zero. */
  @SuppressWarnings("unchecked") // The semiring says what T is.
  static <T> List<T> quotient(Semiring<T> s, List<T> dividend, List<T> divisor) {
    int count = dividend.size() - divisor.size() + 1;
    if (count <= 0) {
      return List.of();
    }
    T inverse = Needs.inverse(s, divisor.get(divisor.size() - 1));
    List<T> rest = top(dividend, count);
    List<T> by = top(divisor, count);
    if (s instanceof Modular ring) {
      long[] series =
          new NewtonSeries(new ResidueArrays(ring))
              .quotient(ResidueList.longs(rest, count), ResidueList.longs(by, by.size()), count);
      return (List<T>) ResidueList.of(LongStorage.INSTANCE.reversed(series, count));
    }
    divide(Needs.ring(s), rest, by, inverse);
    Collections.reverse(rest);
    return rest;
  }

  /** Returns the highest coefficients, from the top down. */
  private static <T> List<T> top(List<T> coefficients, int count) {
    List<T> top =
        new ArrayList<>(
            coefficients.subList(Math.max(0, coefficients.size() - count), coefficients.size()));
    Collections.reverse(top);
    return top;
  }

  /** Replaces the start of a series by its quotient. */
  private static <T> void divide(Ring<T> ring, List<T> rest, List<T> by, T inverse) {
    Workers.checkInterrupt();
    if (rest.size() <= SHORT) {
      for (int i = 0; i < rest.size(); i++) {
        T value = rest.get(i);
        for (int j = 1; j <= i && j < by.size(); j++) {
          value = ring.minus(value, ring.times(rest.get(i - j), by.get(j)));
        }
        rest.set(i, ring.times(value, inverse));
      }
      return;
    }
    int half = rest.size() / 2;
    divide(ring, rest.subList(0, half), by, inverse);
    List<T> product =
        Products.of(
            ring,
            rest.subList(0, half),
            by.subList(0, Math.min(by.size(), rest.size())),
            half,
            rest.size() - half);
    for (int i = 0; i < product.size(); i++) {
      rest.set(half + i, ring.minus(rest.get(half + i), product.get(i)));
    }
    divide(ring, rest.subList(half, rest.size()), by, inverse);
  }
}
