package io.faltung.algebra.matrix;

import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Dynamical systems on the states 0 to n − 1, as matrices. Entry (to, from) weighs one move, so
 * {@link Matrix#times(List)} steps a vector of weights on the states, and {@link Matrix#power}
 * takes many steps.
 */
public final class Systems {
  private Systems() {}

  /** Returns the system in which each state has one successor. */
  public static Matrix<Boolean> deterministic(int states, IntUnaryOperator next) {
    return nondeterministic(states, from -> Set.of(next.applyAsInt(from)));
  }

  /** Returns the system in which each state has any number of successors. */
  public static Matrix<Boolean> nondeterministic(int states, IntFunction<Set<Integer>> next) {
    return weighted(
        Semirings.booleans(),
        states,
        from -> next.apply(from).stream().collect(Collectors.toMap(to -> to, to -> true)));
  }

  /** Returns the Markov chain with these probabilities, which must sum to one for each state. */
  public static Matrix<Double> stochastic(int states, IntFunction<Map<Integer, Double>> next) {
    return weighted(
        Semirings.reals(),
        states,
        from -> {
          Map<Integer, Double> moves = next.apply(from);
          if (!(Math.abs(moves.values().stream().mapToDouble(p -> p < 0 ? Double.NaN : p).sum() - 1)
              < 1e-9)) {
            throw new IllegalArgumentException(
                "the moves from state " + from + " are no distribution: " + moves);
          }
          return moves;
        });
  }

  private static <T> Matrix<T> weighted(
      Semiring<T> s, int states, IntFunction<Map<Integer, T>> next) {
    List<Map<Integer, T>> moves = IntStream.range(0, states).mapToObj(next).toList();
    moves.forEach(targets -> targets.keySet().forEach(to -> Objects.checkIndex(to, states)));
    return Matrix.of(s, states, states, (to, from) -> moves.get(from).getOrDefault(to, s.zero()));
  }
}
