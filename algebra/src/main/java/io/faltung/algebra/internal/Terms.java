package io.faltung.algebra.internal;

import io.faltung.core.Ring;
import io.faltung.core.Semiring;

/** Prints a sum of terms as people write it: x^2 - 3x + 1/2. */
public final class Terms {
  private final StringBuilder text = new StringBuilder();

  /** Starts an empty sum. */
  public Terms() {}

  /** Returns a power of a variable; nothing for the exponent zero. */
  public static String power(String variable, long exponent) {
    return exponent == 0 ? "" : exponent == 1 ? variable : variable + "^" + exponent;
  }

  /** Adds a coefficient times a monomial, unless the coefficient is zero. */
  public <T> void add(Semiring<T> semiring, T coefficient, String monomial) {
    if (semiring.isZero(coefficient)) {
      return;
    }
    String value = coefficient.toString().replace(" / ", "/").replaceFirst("^(-?\\d+)\\.0$", "$1");
    boolean compound = value.contains(" ");
    boolean negative = !compound && value.startsWith("-");
    value = negative ? value.substring(1) : value;
    boolean unit =
        coefficient.equals(semiring.one()) || (semiring instanceof Ring && value.equals("1"));
    text.append(text.isEmpty() ? negative ? "-" : "" : negative ? " - " : " + ");
    if (!unit || monomial.isEmpty()) {
      text.append(!monomial.isEmpty() && !value.matches("[\\d.]+") ? "(" + value + ")" : value);
    }
    text.append(monomial);
  }

  /** Returns the sum; an empty one is the semiring's zero. */
  public String orZero(Semiring<?> semiring) {
    return text.isEmpty() ? semiring.zero().toString().replaceFirst("\\.0$", "") : text.toString();
  }
}
