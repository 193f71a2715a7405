package io.faltung.internal.pipeline;

/**
 * What the data may hold that the quickest stages would get wrong. The driver watches for it, and
 * does a tile that has it again, with a graph that was built for it.
 */
public enum Hazard {
  /** A finite value so large that a pass could overflow where the whole sum does not. */
  HUGE,

  /** A NaN that stands for a missing sample. */
  GAP
}
