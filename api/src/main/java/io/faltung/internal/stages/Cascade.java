package io.faltung.internal.stages;

import io.faltung.core.internal.RealStorage;
import io.faltung.internal.pipeline.Edge;
import io.faltung.internal.pipeline.Graph;
import io.faltung.internal.pipeline.Hazard;
import io.faltung.internal.pipeline.Stage;
import io.faltung.simd.internal.Formula;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Filters along different axes, one after another, whose passes do not overflow where the whole sum
 * does not.
 *
 * <p>The input is watched. Where a sample is large enough to overflow in a pass, as a no-data mark
 * near the type's limit is, the filters are scaled so that they enlarge nothing, and the results
 * are scaled back. {@link Balance} sees to underflow.
 *
 * @param <A> the array
 * @param numbers those that elements are made of, if this sums real or complex products
 * @param filters in the order in which they run
 * @param tolerance the absolute error that is allowed in each output
 */
public record Cascade<A>(
    @Nullable RealStorage<A> numbers, List<Filter<A>> filters, double tolerance) {
  /** A float holds 2 to this power. */
  private static final int LARGEST_STEP = 100;

  /**
   * Returns where the pass along an axis comes among others. The pass along the rows is the
   * dearest, so it runs while they are fewest: after the passes that reduce them, and before those
   * that add more.
   */
  public static int turn(int axis, boolean enlarges) {
    return enlarges ? Integer.MAX_VALUE - axis : axis;
  }

  /** Returns the last stage. */
  public Stage<A> on(Graph<A> graph, Stage<A> input, Edge<A> edge) {
    if (numbers == null) {
      return passes(graph, input, edge);
    }
    double limit = numbers.largest() / 2;
    for (Filter<A> filter : filters) {
      limit /= Math.max(1, filter.mass());
    }
    limit = Math.max(limit, numbers.smallest());
    if (graph.expects(Hazard.HUGE) || Balance.mass(numbers, edge.fill()) >= limit) {
      return scaledPasses(graph, input, edge, numbers);
    }
    graph.watchForHuge(input, limit);
    return passes(graph, input, edge);
  }

  /** Returns the filters whose weights are the magnitudes of these; this, if none is negative. */
  Cascade<A> magnitudes() {
    List<Filter<A>> magnitudes = filters.stream().map(Filter::magnitudes).toList();
    return magnitudes.equals(filters) ? this : new Cascade<>(numbers, magnitudes, tolerance);
  }

  /** Each pass has an equal share of the tolerance, less what the later ones may magnify. */
  private Stage<A> passes(Graph<A> graph, Stage<A> input, Edge<A> first) {
    Stage<A> stage = input;
    Edge<A> edge = first;
    for (int i = 0; i < filters.size(); i++) {
      double share = tolerance / filters.size();
      for (int later = i + 1; share > 0 && later < filters.size(); later++) {
        share /= Math.max(1, filters.get(later).mass());
      }
      edge = i == 0 ? edge : filters.get(i - 1).after(edge);
      stage = filters.get(i).on(graph, stage, edge, share);
    }
    return stage;
  }

  private Stage<A> scaledPasses(Graph<A> graph, Stage<A> input, Edge<A> edge, RealStorage<A> type) {
    List<Filter<A>> small = new ArrayList<>();
    int exponent = 0;
    for (Filter<A> filter : filters) {
      // The weights then sum to less than a half. A power of two changes no digit.
      int shift = Math.max(0, Math.getExponent(filter.mass()) + 2);
      small.add(filter.scaled(-shift));
      exponent += shift;
    }
    Stage<A> stage = new Cascade<>(numbers, small, 0).passes(graph, input, edge);
    // A result that only rounding takes past the largest value, as in a blur of such marks, is that
    // value.
    stage =
        Pointwise.of(
            graph,
            type,
            Formula.UNDO_ROUNDING,
            Math.scalb(type.largest(), -exponent),
            List.of(stage));
    for (; exponent > 0; exponent -= LARGEST_STEP) {
      stage =
          Pointwise.of(
              graph,
              type,
              Formula.TIMES_NUMBER,
              Math.scalb(1.0, Math.min(exponent, LARGEST_STEP)),
              List.of(stage));
    }
    return stage;
  }
}
