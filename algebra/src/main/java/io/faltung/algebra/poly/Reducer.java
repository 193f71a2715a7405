package io.faltung.algebra.poly;

import io.faltung.algebra.internal.Fractions;
import io.faltung.core.Field;
import io.faltung.core.Ring;
import io.faltung.core.internal.Workers;
import java.math.BigInteger;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes multiples of polynomials from others, to cancel terms. Over a field it divides by the
 * leading coefficient; over the integers it multiplies what is being reduced instead, so that the
 * rationals need no fractions.
 */
record Reducer<C>(Ring<C> ring) {
  /** Subtracts factor × shift × a polynomial. */
  void subtract(
      NavigableMap<int[], C> from, C factor, int[] shift, NavigableMap<int[], C> polynomial) {
    Workers.checkInterrupt();
    C negated = ring.negate(factor);
    for (Map.Entry<int[], C> term : polynomial.entrySet()) {
      from.merge(
          Exponents.times(term.getKey(), 1, shift),
          ring.times(negated, term.getValue()),
          (a, b) -> {
            C sum = ring.plus(a, b);
            return ring.isZero(sum) ? null : sum;
          });
    }
  }

  /**
   * Cancels a term by a divisor whose leading monomial divides it, and returns the factor that was
   * taken.
   */
  @SuppressWarnings("unchecked") // The only ring here that is no field is the integers.
  C cancel(NavigableMap<int[], C> from, int[] monomial, NavigableMap<int[], C> divisor) {
    C value = Objects.requireNonNull(from.get(monomial));
    C lead = divisor.lastEntry().getValue();
    C factor;
    if (ring instanceof Field<C> field) {
      factor = lead.equals(ring.one()) ? value : field.divide(value, lead);
    } else {
      BigInteger common = Fractions.gcd((BigInteger) value, (BigInteger) lead);
      C scale = (C) ((BigInteger) lead).divide(common);
      if (!scale.equals(ring.one())) {
        from.replaceAll((key, coefficient) -> ring.times(scale, coefficient));
      }
      factor = (C) ((BigInteger) value).divide(common);
    }
    subtract(from, factor, Exponents.times(monomial, -1, divisor.lastKey()), divisor);
    from.remove(monomial);
    return factor;
  }

  /**
   * Cancels every term that some divisors can, from one monomial down, each by the first that can.
   */
  void reduce(
      NavigableMap<int[], C> polynomial,
      int @Nullable [] first,
      List<NavigableMap<int[], C>> divisors,
      List<NavigableMap<int[], C>> quotients) {
    List<int[]> leads =
        divisors.stream()
            .map(divisor -> divisor.isEmpty() ? new int[0] : divisor.lastKey())
            .toList();
    for (int[] monomial = first; monomial != null; monomial = polynomial.lowerKey(monomial)) {
      for (int i = 0; i < leads.size(); i++) {
        if (leads.get(i).length > 0 && Exponents.divides(leads.get(i), monomial)) {
          C factor = cancel(polynomial, monomial, divisors.get(i));
          if (!quotients.isEmpty()) {
            quotients.get(i).put(Exponents.times(monomial, -1, leads.get(i)), factor);
          }
          break;
        }
      }
    }
  }

  void reduce(NavigableMap<int[], C> polynomial, List<NavigableMap<int[], C>> divisors) {
    reduce(polynomial, polynomial.isEmpty() ? null : polynomial.lastKey(), divisors, List.of());
  }

  /**
   * Returns the multiple of the first, less that of the second, in which their leading terms
   * cancel.
   */
  NavigableMap<int[], C> difference(
      NavigableMap<int[], C> first, NavigableMap<int[], C> second, int[] lcm) {
    NavigableMap<int[], C> difference = Exponents.none();
    subtract(difference, ring.negate(ring.one()), Exponents.times(lcm, -1, first.lastKey()), first);
    cancel(difference, lcm, second);
    return difference;
  }

  /**
   * Makes a polynomial that is not zero monic, or over the integers primitive with a positive lead.
   */
  @SuppressWarnings("unchecked") // The only ring here that is no field is the integers.
  void normalize(NavigableMap<int[], C> polynomial) {
    C lead = polynomial.lastEntry().getValue();
    if (ring instanceof Field<C> field) {
      C scale = field.inverse(lead);
      polynomial.replaceAll((key, value) -> field.times(scale, value));
    } else {
      BigInteger content =
          Fractions.content((Collection<BigInteger>) polynomial.values())
              .multiply(BigInteger.valueOf(((BigInteger) lead).signum()));
      polynomial.replaceAll((key, value) -> (C) ((BigInteger) value).divide(content));
    }
  }
}
