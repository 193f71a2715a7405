package io.faltung.algebra;

import io.faltung.algebra.internal.Fractions;
import io.faltung.core.Field;
import org.apache.commons.numbers.fraction.BigFraction;

/** The exact rationals, as Apache Commons Numbers' {@link BigFraction}. */
public final class Rationals {

  private Rationals() {}

  /** Returns the field of rationals. */
  public static Field<BigFraction> field() {
    return Fractions.FIELD;
  }
}
