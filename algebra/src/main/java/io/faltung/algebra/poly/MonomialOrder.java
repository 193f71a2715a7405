package io.faltung.algebra.poly;

import java.util.Comparator;
import java.util.List;

/** The ways to order monomials, given a list of the variables. */
public enum MonomialOrder {
  /** By the first variable's exponent, then the second's, and so on. */
  LEX,
  /** As {@link #LEX}, from the last variable. */
  REVLEX,
  /** By degree, then as {@link #LEX}. */
  DEGLEX,
  /** By degree; then whichever has less of the last variable is greater. */
  DEGREVLEX;

  /** Returns this order for monomials in these variables, the lesser first. */
  public Comparator<Monomial> on(List<String> variables) {
    List<String> names = List.copyOf(variables);
    return (a, b) -> {
      int order = this == DEGLEX || this == DEGREVLEX ? Integer.compare(a.degree(), b.degree()) : 0;
      for (int i = 0; i < names.size() && order == 0; i++) {
        String name = names.get(this == LEX || this == DEGLEX ? i : names.size() - 1 - i);
        order = Integer.compare(a.exponent(name), b.exponent(name)) * (this == DEGREVLEX ? -1 : 1);
      }
      return order;
    };
  }
}
