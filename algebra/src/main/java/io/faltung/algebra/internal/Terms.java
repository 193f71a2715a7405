package io.faltung.algebra.internal;

import io.faltung.core.Ring;
import io.faltung.core.Semiring;
import java.util.List;

/** Prints a sum of terms as people write it: x^2 - 3x + 1/2. */
public final class Terms {
  private static final String NAMES = "xyzuvwabcdefghijklmnopqrst";
  private final StringBuilder text = new StringBuilder();
  private final String inner;

  /** A value that is printed in a variable of its own. */
  public interface InVariable {
    /** Returns the value as text. */
    String toString(String variable);
  }

  /** Starts an empty sum in some variables. */
  public Terms(List<String> variables) {
    String name = variables.size() == 1 ? within(variables.get(0)) : "x";
    for (int tries = 0; variables.contains(name) && tries < NAMES.length(); tries++) {
      name = within(name);
    }
    inner = name;
  }

  /** Returns the variable of the polynomials that are the coefficients of one in this variable. */
  public static String within(String variable) {
    int at = ((variable.length() == 1 ? NAMES.indexOf(variable) : -1) + 1) % NAMES.length();
    return NAMES.substring(at, at + 1);
  }

  /** Returns a power of a variable; nothing for the exponent zero. */
  public static String power(String variable, long exponent) {
    return exponent == 0 ? "" : exponent == 1 ? variable : variable + "^" + exponent;
  }

  /** Adds a coefficient times a monomial, unless the coefficient is zero. */
  public <T> void add(Semiring<T> semiring, T coefficient, String monomial) {
    if (semiring.isZero(coefficient)) {
      return;
    }
    String written =
        coefficient instanceof InVariable polynomial
            ? polynomial.toString(inner)
            : Needs.normal(semiring, coefficient).toString();
    String value = written.replace(" / ", "/").replaceFirst("^(-?\\d+)\\.0$", "$1");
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
