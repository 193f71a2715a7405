package io.faltung.algebra;

import io.faltung.core.Field;
import org.apache.commons.numbers.fraction.BigFraction;

/** The exact rationals, as Apache Commons Numbers' {@link BigFraction}. */
public final class Rationals {
  private static final Field<BigFraction> FIELD = new Fractions();

  private Rationals() {}

  /** Returns the field of rationals. */
  public static Field<BigFraction> field() {
    return FIELD;
  }

  private record Fractions() implements Field<BigFraction> {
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
      return a.multiply(b);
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
