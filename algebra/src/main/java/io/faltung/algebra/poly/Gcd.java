package io.faltung.algebra.poly;

import io.faltung.algebra.internal.Fractions;
import io.faltung.algebra.internal.Needs;
import io.faltung.algebra.internal.ResidueList;
import io.faltung.algebra.internal.modular.HalfGcd;
import io.faltung.algebra.internal.modular.ResidueArrays;
import io.faltung.core.Field;
import io.faltung.core.Modular;
import io.faltung.core.Ring;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import io.faltung.core.internal.Workers;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.numbers.fraction.BigFraction;

/** The greatest common divisor of polynomials in one variable. */
final class Gcd {
  private Gcd() {}

  @SuppressWarnings("unchecked") // The semiring says what T is.
  static <T> List<T> of(Semiring<T> s, List<T> a, List<T> b) {
    if (s.equals(Semirings.integers())) {
      return (List<T>) ofIntegers((List<BigInteger>) a, (List<BigInteger>) b);
    }
    if (s.equals(Fractions.FIELD)) {
      List<BigInteger> whole =
          ofIntegers(
              Fractions.of((List<BigFraction>) a).numerators(),
              Fractions.of((List<BigFraction>) b).numerators());
      return (List<T>)
          new Fractions(whole, whole.isEmpty() ? BigInteger.ONE : whole.get(whole.size() - 1))
              .values();
    }
    if (s instanceof Modular ring) {
      return (List<T>)
          ResidueList.of(
              new HalfGcd(new ResidueArrays(ring))
                  .gcd(ResidueList.longs(a, a.size()), ResidueList.longs(b, b.size())));
    }
    Field<T> field = Needs.exactField(Needs.field(s));
    return euclid(
        field,
        a,
        b,
        values -> {
          T scale = field.inverse(values.get(values.size() - 1));
          return values.stream().map(value -> field.times(scale, value)).toList();
        });
  }

  private static List<BigInteger> ofIntegers(List<BigInteger> a, List<BigInteger> b) {
    BigInteger content = Fractions.gcd(Fractions.content(a), Fractions.content(b));
    return euclid(
            Semirings.integers(),
            a,
            b,
            values -> {
              BigInteger own =
                  Fractions.content(values)
                      .multiply(BigInteger.valueOf(values.get(values.size() - 1).signum()));
              return values.stream().map(value -> value.divide(own)).toList();
            })
        .stream()
        .map(content::multiply)
        .toList();
  }

  /**
   * Takes remainders without dividing, and brings each to a normal form so that its coefficients
   * stay small.
   */
  private static <T> List<T> euclid(
      Ring<T> ring, List<T> first, List<T> second, UnaryOperator<List<T>> normal) {
    List<T> a = first.isEmpty() ? first : normal.apply(first);
    for (List<T> next = second; !next.isEmpty(); ) {
      List<T> b = normal.apply(next);
      T lead = b.get(b.size() - 1);
      List<T> rest = new ArrayList<>(a);
      while (rest.size() >= b.size()
          || (!rest.isEmpty() && ring.isZero(rest.get(rest.size() - 1)))) {
        Workers.checkInterrupt();
        T top = rest.remove(rest.size() - 1);
        if (!ring.isZero(top) && !lead.equals(ring.one())) {
          rest.replaceAll(value -> ring.times(lead, value));
        }
        for (int i = 0, at = rest.size() + 1 - b.size();
            i < b.size() - 1 && !ring.isZero(top);
            i++, at++) {
          rest.set(at, ring.minus(rest.get(at), ring.times(top, b.get(i))));
        }
      }
      a = b;
      next = rest;
    }
    return a;
  }
}
