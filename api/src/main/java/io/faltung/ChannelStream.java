package io.faltung;

import io.faltung.core.Grid;

/**
 * One channel of a {@link ConvolutionStream}. Results are grids, since a bitset has no length.
 *
 * @param <A> the array
 */
interface ChannelStream<A> {
  /** Takes the first samples of an array, and returns the outputs that they settle. */
  Grid<A> push(A chunk, int count);

  /** Returns the remaining outputs. */
  Grid<A> finish();
}
