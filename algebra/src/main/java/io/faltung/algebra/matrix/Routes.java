package io.faltung.algebra.matrix;

import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The best routes between all pairs of nodes. Entry [i][j] of a table describes the edge from i to
 * j. Immutable.
 */
public final class Routes {
  private final Semiring<Double> s;
  private final Matrix<Double> edges;
  private final Matrix<Double> best;
  private final DoubleUnaryOperator shown;

  private record Label(int node, double value, @Nullable Label before) {}

  private Routes(
      Semiring<Double> s, double[][] table, DoubleUnaryOperator weight, DoubleUnaryOperator shown) {
    this.s = s;
    this.shown = shown;
    edges =
        Matrix.of(
            s,
            table.length,
            Matrix.width(Arrays.stream(table).mapToInt(row -> row.length)),
            (i, j) -> {
              double value = weight.applyAsDouble(table[i][j]);
              if (Double.isNaN(value)) {
                throw new IllegalArgumentException(
                    "the edge from " + i + " to " + j + " cannot be " + table[i][j]);
              }
              return value;
            });
    best = edges.closure();
  }

  /**
   * Finds the least total lengths. No edge is +∞; a route that can reach a negative cycle has −∞.
   */
  public static Routes shortest(double[][] lengths) {
    return new Routes(Semirings.minPlus(), lengths, x -> x, x -> x);
  }

  /**
   * Finds the greatest total lengths. No edge is −∞; a route that can reach a positive cycle has
   * +∞.
   */
  public static Routes longest(double[][] lengths) {
    return new Routes(Semirings.maxPlus(), lengths, x -> x, x -> x);
  }

  /** Finds the routes whose narrowest edge is widest. No edge is −∞. */
  public static Routes widest(double[][] widths) {
    return new Routes(Semirings.maxMin(), widths, x -> x, x -> x);
  }

  /** Finds the greatest products of probabilities. No edge is 0. */
  public static Routes mostReliable(double[][] probabilities) {
    return new Routes(
        Semirings.maxPlus(), probabilities, p -> p > 1 ? Double.NaN : Math.log(p), Math::exp);
  }

  /** Returns the value of the best route; where there is none, the value of no edge. */
  public double value(int from, int to) {
    return shown.applyAsDouble(best.get(from, to));
  }

  /**
   * Returns the nodes of a best route, ends included; nothing if there is none, or if a cycle
   * leaves none best.
   */
  public Optional<List<Integer>> route(int from, int to) {
    double value = best.get(from, to);
    if (s.isZero(value) || (Double.isInfinite(value) && value != s.one())) {
      return Optional.empty();
    }
    // Bellman and Ford's rounds, each label keeping its own way back, so that rounding can make no
    // loop.
    Map<Integer, Label> labels = new HashMap<>(Map.of(from, new Label(from, s.one(), null)));
    Collection<Label> changed = List.copyOf(labels.values());
    for (int round = 1; round < edges.rows() && !changed.isEmpty(); round++) {
      Map<Integer, Label> better = new TreeMap<>();
      for (Label label : changed) {
        for (int next = 0; next < edges.rows(); next++) {
          double old = labels.containsKey(next) ? labels.get(next).value : s.zero();
          double through = s.times(label.value, edges.get(label.node, next));
          if (s.plus(old, through) != old && !s.isZero(best.get(next, to))) {
            better.put(next, new Label(next, through, label));
            labels.put(next, better.get(next));
          }
        }
      }
      changed = better.values();
    }
    Deque<Integer> nodes = new ArrayDeque<>();
    for (Label label = labels.get(to); label != null; label = label.before) {
      nodes.push(label.node);
    }
    return Optional.of(List.copyOf(nodes));
  }
}
