package io.faltung;

/** What a {@link Pipeline}'s filters make of NaN. */
public enum GapPolicy {
  /** It spreads to each output whose window covers it. */
  SPREAD,
  /** It is a missing sample, and its neighbours stand in for it, as in {@link Gaps#skip}. */
  SKIP,
  /**
   * As {@code SKIP}, but each gap stays a gap and nothing else becomes one, as in {@link
   * Gaps#keep}.
   */
  KEEP
}
