package io.faltung.internal.stages;

/**
 * The weights of a change of rate along one axis. Each output weighs some neighbouring samples.
 *
 * @param <A> doubles or floats
 */
interface Resampling<A> {
  /** Returns the first sample that an output, or any after it, reads. */
  long first(long output);

  /** Returns the position after the last sample that an output, or any before it, reads. */
  long end(long output);

  /**
   * Returns an output's weights, in the order of their samples. The last lies just before {@link
   * #end}.
   */
  A weights(long output);

  /** Returns after how many outputs the weights repeat, or 0 if they never do. */
  int period();
}
