package io.faltung.algebra.matrix;

import io.faltung.algebra.Expression;
import io.faltung.core.StarSemiring;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Finite automata as regular expressions. */
public final class Automata {
  private Automata() {}

  /**
   * A move of an automaton.
   *
   * @param from the state before, counted from zero
   * @param text what is read; empty for a free move
   * @param to the state after
   */
  public record Transition(int from, String text, int to) {}

  /** Returns an expression for what an automaton accepts: an entry of the closure of its moves. */
  public static Expression toExpression(
      int states, List<Transition> transitions, int start, Set<Integer> accepting) {
    StarSemiring<Expression> s = Expression.semiring();
    Map<List<Integer>, Expression> moves = new HashMap<>();
    transitions.forEach(
        t ->
            moves.merge(
                List.of(Objects.checkIndex(t.from, states), Objects.checkIndex(t.to, states)),
                t.text.isEmpty() ? s.one() : Expression.symbol(t.text),
                s::plus));
    Matrix<Expression> paths =
        Matrix.of(s, states, states, (i, j) -> moves.getOrDefault(List.of(i, j), s.zero()))
            .closure();
    return accepting.stream()
        .sorted()
        .map(state -> paths.get(start, state))
        .reduce(s.zero(), s::plus);
  }
}
