package io.faltung.algebra.matrix;

import io.faltung.algebra.series.Series;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import io.faltung.core.StarSemiring;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * When the transitions of a timed event graph fire: a linear system over max-plus power series. A
 * transition fires as soon as each place before it has a token that has waited that place's delay.
 */
public final class TimedEventGraph {
  /** The source of a place that only has its first tokens. */
  public static final int NO_SOURCE = -1;

  private final List<Series<Double>> firings;

  /**
   * A queue of tokens between two transitions, which are counted from zero.
   *
   * @param source the transition that fills it, or {@link #NO_SOURCE}
   * @param target the transition that empties it
   * @param delay how long a new token waits; not negative
   * @param tokens how many it starts with, all ready at time zero
   */
  public record Place(int source, int target, double delay, int tokens) {}

  /** Solves a graph. A transition with no place before it fires without end at time zero. */
  public TimedEventGraph(int transitions, List<Place> places) {
    Semiring<Double> time = Semirings.maxPlus();
    StarSemiring<Series<Double>> s = Series.semiring(time);
    double never = Double.POSITIVE_INFINITY;
    List<Series<Double>> earliest =
        new ArrayList<>(Collections.nCopies(transitions, Series.generate(time, k -> 0.0)));
    Map<List<Integer>, Series<Double>> waits = new HashMap<>();
    boolean[][] empty = new boolean[transitions][transitions];
    for (Place p : places) {
      if (!(p.delay >= 0)
          || p.tokens < 0
          || p.target < 0
          || p.source < NO_SOURCE
          || Math.max(p.source, p.target) >= transitions) {
        throw new IllegalArgumentException(
            p + " does not fit a graph of " + transitions + " transitions");
      }
      if (p.source == NO_SOURCE) {
        earliest.set(
            p.target,
            earliest.get(p.target).plus(Series.generate(time, k -> k < p.tokens ? 0 : never)));
      } else {
        waits.merge(
            List.of(p.target, p.source), Series.constant(time, p.delay).shift(p.tokens), s::plus);
        empty[p.source][p.target] |= p.tokens == 0;
      }
    }
    // A cycle with no token is a deadlock, even where its delays are zero and the equations would
    // allow it.
    Matrix<Boolean> reaches = Graphs.reachability(empty);
    places.stream()
        .filter(p -> p.source != NO_SOURCE && p.tokens == 0 && reaches.get(p.target, p.source))
        .forEach(p -> earliest.set(p.target, Series.generate(time, k -> never)));
    firings =
        Matrix.of(
                s, transitions, transitions, (i, j) -> waits.getOrDefault(List.of(i, j), s.zero()))
            .closure()
            .times(earliest);
  }

  /** Returns the times of a transition's first firings: fewer than {@code count} if it stops. */
  public List<Double> firings(int transition, int count) {
    return firings.get(transition).coefficients(count).stream()
        .takeWhile(Double::isFinite)
        .toList();
  }
}
