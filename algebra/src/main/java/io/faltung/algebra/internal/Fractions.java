package io.faltung.algebra.internal;

import io.faltung.core.Field;
import io.faltung.core.internal.Workers;
import java.math.BigInteger;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * Rationals over a common denominator, so that arithmetic on many of them takes no gcd until the
 * end.
 */
public record Fractions(List<BigInteger> numerators, BigInteger denominator) {
  /** The field of rationals. */
  public static final Field<BigFraction> FIELD = new Rationals();

  /** Clears the denominators of some fractions. */
  public static Fractions of(List<BigFraction> values) {
    BigInteger common = BigInteger.ONE;
    // The last of a series' denominators is often a multiple of the others.
    for (int i = values.size() - 1; i >= 0; i--) {
      Workers.checkInterrupt();
      BigInteger own = values.get(i).getDenominator().abs();
      BigInteger rest = common.mod(own);
      common = rest.signum() == 0 ? common : common.multiply(own.divide(gcd(own, rest)));
    }
    BigInteger denominator = common;
    return new Fractions(
        values.stream()
            .map(value -> value.getNumerator().multiply(denominator.divide(value.getDenominator())))
            .toList(),
        denominator);
  }

  /** Returns each in lowest terms. */
  public List<BigFraction> values() {
    return numerators.stream().map(numerator -> reduced(numerator, denominator)).toList();
  }

  /**
   * Returns a fraction. The gcd that it takes of itself is slow on long numbers, so it is given
   * short ones.
   */
  public static BigFraction reduced(BigInteger numerator, BigInteger denominator) {
    Workers.checkInterrupt();
    if (numerator.signum() == 0) {
      return BigFraction.ZERO;
    }
    BigInteger common =
        denominator.bitLength() < 512 ? BigInteger.ONE : gcd(numerator, denominator);
    common = denominator.signum() < 0 ? common.negate() : common;
    return BigFraction.of(numerator.divide(common), denominator.divide(common));
  }

  /**
   * Lehmer's gcd, which does some thirty bits of Euclid's algorithm at a time on the leading words.
   */
  public static BigInteger gcd(BigInteger first, BigInteger second) {
    BigInteger u = first.abs().max(second.abs());
    BigInteger v = first.abs().min(second.abs());
    while (v.bitLength() > 62) {
      int shift = u.bitLength() - 62;
      long x = u.shiftRight(shift).longValue();
      long y = v.shiftRight(shift).longValue();
      long a = 1;
      long b = 0;
      long c = 0;
      long d = 1;
      while (y + c > 0 && y + d > 0 && (x + a) / (y + c) == (x + b) / (y + d)) {
        long q = (x + a) / (y + c);
        long[] next = {a - q * c, b - q * d, x - q * y};
        a = c;
        b = d;
        x = y;
        c = next[0];
        d = next[1];
        y = next[2];
      }
      BigInteger smaller = b == 0 ? u.mod(v) : combine(u, c, v, d);
      u = b == 0 ? v : combine(u, a, v, b);
      v = smaller;
    }
    return u.gcd(v);
  }

  /** Returns the gcd of some integers; zero for none. */
  public static BigInteger content(Collection<BigInteger> values) {
    BigInteger content = BigInteger.ZERO;
    for (Iterator<BigInteger> rest = values.iterator();
        rest.hasNext() && !content.equals(BigInteger.ONE); ) {
      content = gcd(content, rest.next());
    }
    return content;
  }

  private static BigInteger combine(BigInteger u, long a, BigInteger v, long b) {
    return u.multiply(BigInteger.valueOf(a)).add(v.multiply(BigInteger.valueOf(b)));
  }

  private record Rationals() implements Field<BigFraction> {
    @Override
    public BigFraction zero() {
      return BigFraction.ZERO;
    }

    @Override
    public BigFraction one() {
      return BigFraction.ONE;
    }

    @Override
    public BigFraction plus(BigFraction a, BigFraction b) {
      return a.add(b);
    }

    @Override
    public BigFraction times(BigFraction a, BigFraction b) {
      return one().equals(a) ? b : one().equals(b) ? a : a.multiply(b);
    }

    @Override
    public BigFraction negate(BigFraction a) {
      return a.negate();
    }

    /** The sign stays in the numerator, where it prints as expected. */
    @Override
    public BigFraction inverse(BigFraction a) {
      return a.signum() < 0 ? a.negate().reciprocal().negate() : a.reciprocal();
    }

    @Override
    public boolean isZero(BigFraction a) {
      return a.signum() == 0;
    }
  }
}
