package io.faltung.simd.internal;

/**
 * Second-order sections in transposed direct form II, with a channel in each lane. Nothing is
 * fused, so the scalar twin gives the same bits.
 *
 * @param <A> doubles
 */
public interface BiquadLeaves<A> extends Leaves {
  /**
   * The most sections of a call. Their recursions overlap in time, which hides the latency of each.
   */
  int TOGETHER = 4;

  /**
   * Filters vectors that lie a step apart, in place.
   *
   * @param sos six coefficients for each section, as in SciPy
   * @param state two vectors for each section, from the very first on
   */
  void cascade(
      A sos, int first, int end, A state, int stateAt, A panel, int at, int step, int count);
}
