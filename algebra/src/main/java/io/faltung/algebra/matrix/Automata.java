package io.faltung.algebra.matrix;

import io.faltung.algebra.Expression;
import io.faltung.core.StarSemiring;
import io.faltung.core.internal.Workers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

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

  /**
   * Returns an expression for what an automaton accepts. States are eliminated one by one, always
   * the one that lengthens the expression least.
   */
  public static Expression toExpression(
      int states, List<Transition> transitions, int start, Set<Integer> accepting) {
    StarSemiring<Expression> s = Expression.semiring();
    Moves moves = new Moves(states + 2);
    for (Transition t : transitions) {
      moves.add(
          Objects.checkIndex(t.from, states),
          Objects.checkIndex(t.to, states),
          t.text.isEmpty() ? s.one() : Expression.symbol(t.text),
          t.text.length());
    }
    moves.add(states, Objects.checkIndex(start, states), s.one(), 0);
    accepting.stream()
        .sorted()
        .forEach(state -> moves.add(Objects.checkIndex(state, states), states + 1, s.one(), 0));
    double[] costs = IntStream.range(0, states).mapToDouble(moves::cost).toArray();
    NavigableSet<Integer> left =
        new TreeSet<>(
            Comparator.<Integer>comparingDouble(state -> costs[state])
                .thenComparingInt(state -> -state));
    IntStream.range(0, states).forEach(left::add);
    while (!left.isEmpty()) {
      for (int neighbour : moves.eliminate(Objects.requireNonNull(left.pollFirst()))) {
        if (neighbour < states && left.remove(neighbour)) {
          costs[neighbour] = moves.cost(neighbour);
          left.add(neighbour);
        }
      }
    }
    Label whole = moves.out.get(states).get(states + 1);
    return whole == null ? s.zero() : whole.expression;
  }

  private record Label(Expression expression, double length) {}

  /** The labelled moves out of each state, and the states that move into it. */
  private static final class Moves {
    private static final StarSemiring<Expression> S = Expression.semiring();
    final List<Map<Integer, Label>> out = new ArrayList<>();
    private final List<Map<Integer, Label>> in = new ArrayList<>();
    private final Label[] loops;

    Moves(int states) {
      loops = new Label[states];
      for (int state = 0; state < states; state++) {
        out.add(new TreeMap<>());
        in.add(new TreeMap<>());
        loops[state] = new Label(S.zero(), 0);
      }
    }

    void add(int from, int to, Expression expression, double length) {
      Label before =
          from == to ? loops[from] : out.get(from).getOrDefault(to, new Label(S.zero(), 0));
      Label sum = new Label(S.plus(before.expression, expression), before.length + length);
      if (from == to) {
        loops[from] = sum;
      } else {
        out.get(from).put(to, sum);
        in.get(to).put(from, sum);
      }
    }

    /** Returns how much longer all the labels would be without a state. */
    double cost(int state) {
      double ins = in.get(state).size();
      double outs = out.get(state).size();
      return length(in.get(state)) * (outs - 1)
          + length(out.get(state)) * (ins - 1)
          + loops[state].length * (ins * outs - 1);
    }

    private static double length(Map<Integer, Label> labels) {
      return labels.values().stream().mapToDouble(Label::length).sum();
    }

    /** Takes a state out, and returns its neighbours. */
    Set<Integer> eliminate(int state) {
      Expression loop = S.star(loops[state].expression);
      in.get(state)
          .forEach(
              (from, first) -> {
                Workers.checkInterrupt();
                out.get(from).remove(state);
                out.get(state)
                    .forEach(
                        (to, last) ->
                            add(
                                from,
                                to,
                                S.times(S.times(first.expression, loop), last.expression),
                                first.length + loops[state].length + last.length));
              });
      out.get(state).keySet().forEach(to -> in.get(to).remove(state));
      Set<Integer> neighbours = new TreeSet<>(in.get(state).keySet());
      neighbours.addAll(out.get(state).keySet());
      return neighbours;
    }
  }
}
