package io.faltung.internal.stages;

import io.faltung.internal.pipeline.Edge;
import io.faltung.internal.pipeline.Graph;
import io.faltung.internal.pipeline.Stage;

/**
 * A linear filter that one stage computes, on an input of a known shape.
 *
 * @param <A> the array
 */
public interface Filter<A> {
  /**
   * Returns the stage.
   *
   * @param tolerance the absolute error that is allowed in each output
   */
  Stage<A> on(Graph<A> graph, Stage<A> input, Edge<A> edge, double tolerance);

  /** Returns what this makes of the region beyond the edges, for a filter along another axis. */
  Edge<A> after(Edge<A> edge);

  /** Returns a bound on the sum of the magnitudes of an output's finite weights. */
  double mass();

  /** Returns this times 2 to a power. */
  Filter<A> scaled(int power);

  /** Returns the filter whose weights are the magnitudes of these; this, if none is negative. */
  Filter<A> magnitudes();
}
