package io.faltung.algebra.language;

import io.faltung.algebra.internal.Needs;
import io.faltung.algebra.matrix.Matrix;
import io.faltung.core.Semiring;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Weights that depend on each other, because some rules come back to themselves without reading a
 * symbol.
 *
 * <p>Each unknown is a sum of constants and of unknowns with a factor on their left, which the star
 * solves. What is not of that form is taken at the values so far, and the solving repeated until
 * those stay.
 */
final class Cycle<W> {
  private final Semiring<W> s;
  private final List<W> values;
  private final List<W> constants;
  private final List<W> factors;

  private Cycle(Semiring<W> s, List<W> values) {
    this.s = s;
    this.values = values;
    constants = new ArrayList<>(Collections.nCopies(values.size(), s.zero()));
    factors = new ArrayList<>(Collections.nCopies(values.size() * values.size(), s.zero()));
  }

  /**
   * Returns the least solution for the nodes of a cycle.
   *
   * @param equations adds the terms of every unknown
   */
  static <W> List<W> solve(Semiring<W> s, List<Syntax<W>> nodes, Consumer<Cycle<W>> equations) {
    int n = nodes.size();
    List<W> values = Collections.nCopies(n, s.zero());
    String cause = "its weights do not settle";
    try {
      Cycle<W> before = null;
      for (int round = 0; round < (Needs.rounds(s) ? 10_000 : 12 + n); round++) {
        Cycle<W> cycle = new Cycle<>(s, values);
        equations.accept(cycle);
        if (before != null
            && before.factors.equals(cycle.factors)
            && before.constants.equals(cycle.constants)) {
          return values;
        }
        values =
            Matrix.of(s, n, n, (i, j) -> cycle.factors.get(i * n + j))
                .solve(Matrix.of(s, n, 1, (i, j) -> cycle.constants.get(i)))
                .transpose()
                .toLists()
                .get(0);
        before = cycle;
      }
    } catch (ArithmeticException noStar) {
      cause = String.valueOf(noStar.getMessage());
    }
    String names =
        nodes.stream()
            .flatMap(
                node -> node instanceof Syntax.Rule<W> rule ? Stream.of(rule.name) : Stream.empty())
            .distinct()
            .sorted()
            .collect(Collectors.joining(", "));
    throw new ArithmeticException(
        "there is a cycle of empty or unit rules through " + names + ", and " + cause);
  }

  W value(int unknown) {
    return values.get(unknown);
  }

  void add(int unknown, W constant) {
    constants.set(unknown, s.plus(constants.get(unknown), constant));
  }

  /** Adds before ⊗ other ⊗ after to an unknown. */
  void add(int unknown, W before, int other, W after) {
    int at = unknown * values.size() + other;
    if (after.equals(s.one()) || Needs.commutes(s)) {
      factors.set(at, s.plus(factors.get(at), Syntax.product(s, before, after)));
    } else {
      add(unknown, Syntax.product(s, before, Syntax.product(s, value(other), after)));
    }
  }
}
