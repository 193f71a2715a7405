package io.faltung.internal.plan;

/**
 * The public {@code Method}, as the planner sees it; with it, no internal package depends on the
 * public one.
 */
public enum Approach {
  /**
   * Anything; for a candidate, one that relies on structure and so runs only when nothing is
   * forced.
   */
  AUTO,
  /** Term by term. */
  DIRECT,
  /** By transform. */
  FFT,
  /** The definition. */
  REFERENCE
}
