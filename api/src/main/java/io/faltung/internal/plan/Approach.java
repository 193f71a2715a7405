package io.faltung.internal.plan;

/**
 * The public {@code Method}, as the planner sees it; this keeps the inside free of the front door.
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
