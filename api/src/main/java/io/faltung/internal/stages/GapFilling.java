package io.faltung.internal.stages;

import io.faltung.core.internal.RealStorage;
import io.faltung.internal.pipeline.Edge;
import io.faltung.internal.pipeline.Graph;
import io.faltung.internal.pipeline.Hazard;
import io.faltung.internal.pipeline.Stage;
import io.faltung.simd.internal.Formula;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Filters for data whose gaps are NaN, with the meaning that {@code io.faltung.Gaps} gives them. A
 * tile with no gap runs the plain filter.
 *
 * @param <A> doubles or floats
 * @param graph the graph that is being built
 * @param type doubles or floats
 * @param input the data
 * @param underCentre gives, for each output, the sample of a stage that lies under the kernel's
 *     centre; null unless the gaps are to stay where they are
 */
public record GapFilling<A>(
    Graph<A> graph,
    RealStorage<A> type,
    Stage<A> input,
    @Nullable UnaryOperator<Stage<A>> underCentre) {

  /**
   * Returns weighted sums in which a gap stands for the mean of the samples in its window.
   *
   * @param weightSum what the filter makes of ones
   */
  public Stage<A> sums(Cascade<A> filter, Edge<A> edge, double weightSum) {
    double beyond = type.get(edge.fill(), 0);
    boolean gapBeyond = Double.isNaN(beyond);
    if (!gapBeyond && !expectsGaps()) {
      return filter.on(graph, input, edge);
    }
    Stage<A> known = formula(Formula.NAN_TO_NUMBER, 0, List.of(input));
    Stage<A> missing = formula(Formula.MARK_NAN, 1, List.of(input));
    Edge<A> knownEdge = filled(edge, gapBeyond ? 0 : beyond);
    Edge<A> missingEdge = filled(edge, gapBeyond ? 1 : 0);
    Edge<A> presentEdge = filled(edge, edge.isConstant() && !gapBeyond ? 1 : 0);
    // The weights decide what is divided by what, so they are exact whatever the tolerance.
    Cascade<A> exact = new Cascade<>(filter.numbers(), filter.filters(), 0);
    Cascade<A> magnitudes = exact.magnitudes();
    List<Stage<A>> sums =
        List.of(
            exact.on(graph, known, knownEdge),
            exact.on(graph, missing, missingEdge),
            magnitudes.on(graph, known, knownEdge),
            magnitudes.on(graph, present(), presentEdge),
            magnitudes.on(graph, missing, missingEdge));
    return kept(formula(Formula.FILL_GAPS, 0, sums), weightSum);
  }

  /**
   * Returns the greatest or least of the samples in each window. The edge's fill loses to any
   * sample.
   */
  public Stage<A> extrema(Filter<A> filter, Edge<A> edge) {
    if (!expectsGaps()) {
      return filter.on(graph, input, edge, 0);
    }
    double absent = type.get(edge.fill(), 0);
    Stage<A> extrema =
        filter.on(graph, formula(Formula.NAN_TO_NUMBER, absent, List.of(input)), edge, 0);
    return kept(formula(Formula.NUMBER_TO_NAN, absent, List.of(extrema)), 1);
  }

  private boolean expectsGaps() {
    if (!graph.expects(Hazard.GAP)) {
      graph.watchForGaps(input);
    }
    return graph.expects(Hazard.GAP);
  }

  private Stage<A> present() {
    return formula(Formula.MARK_NAN, 0, List.of(input));
  }

  private Stage<A> kept(Stage<A> filled, double weightSum) {
    return underCentre == null
        ? filled
        : formula(
            Formula.KEEP_GAPS,
            weightSum,
            List.of(filled, underCentre.apply(input), underCentre.apply(present())));
  }

  private Edge<A> filled(Edge<A> edge, double value) {
    return edge.filledWith(type.narrowed(new double[] {value}));
  }

  private Stage<A> formula(Formula formula, double number, List<Stage<A>> operands) {
    return Pointwise.of(graph, type, formula, number, operands);
  }
}
