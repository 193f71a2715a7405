package io.faltung.internal.element;

import io.faltung.core.Arithmetic;
import io.faltung.core.Semiring;
import java.math.BigInteger;

/** The reference's tropical integers. Nothing overflows, so only a winning term can fail to fit. */
public record WideTropical(Arithmetic arithmetic) implements Semiring<BigInteger> {
  /** Beyond any sum of two longs. */
  private static final BigInteger INFINITY = BigInteger.ONE.shiftLeft(80);

  @Override
  public BigInteger zero() {
    return arithmetic == Arithmetic.MIN_PLUS ? INFINITY : INFINITY.negate();
  }

  @Override
  public BigInteger one() {
    return arithmetic == Arithmetic.MAX_MIN ? INFINITY : BigInteger.ZERO;
  }

  @Override
  public BigInteger plus(BigInteger a, BigInteger b) {
    return arithmetic == Arithmetic.MIN_PLUS ? a.min(b) : a.max(b);
  }

  @Override
  public BigInteger times(BigInteger a, BigInteger b) {
    if (arithmetic == Arithmetic.MAX_MIN) {
      return a.min(b);
    }
    return isZero(a) || isZero(b) ? zero() : a.add(b);
  }
}
