package io.faltung.simd.internal;

/**
 * The steps of a Fourier transform of as many lines as a vector has lanes.
 *
 * <p>A panel holds such lines side by side: element k is a vector of real parts and then a vector
 * of imaginary parts. Every lane does the same work, so the butterflies need no shuffle.
 *
 * @param <A> doubles or floats
 */
public interface PanelLeaves<A> extends Leaves {
  /**
   * One pass of Stockham's transform, from one panel to another in the same array.
   *
   * @param length the elements of a line
   * @param span the product of the radices of the passes before
   * @param roots exp(−2πi·k / length), with the parts interleaved
   * @param turns for an odd radix, exp(2πi·jk / radix) for k and then j from 1 up to half of it
   */
  record Pass<A>(int length, int radix, int span, A roots, A turns) {}

  /**
   * Runs a pass, which may spoil its input. An inverse transform is a forward one with the parts
   * exchanged.
   *
   * @param re where an element's real parts lie in it: 0, or one vector for an inverse
   */
  void butterflies(Pass<A> pass, A data, int from, int to, int re);

  /**
   * Multiplies a run of interleaved complex numbers by the first of some others, perhaps in place.
   *
   * @param sign 1, or −1 for their conjugates
   */
  void multiply(A in, int at, A factors, double sign, A out, int outAt, int count);

  /** As {@link #untangle}, in place, for all of a panel that has an element n. */
  void untanglePanel(A data, int at, int n, A factors, double sign);

  /** Multiplies whole vectors by a factor. */
  void scale(A data, int at, int count, double factor);

  /** Multiplies element k of a panel by element k of another, and by one complex number each. */
  void twiddle(A data, int at, int re, int length, A panel, A numbers, int numbersAt);

  /**
   * Transposes the 2 × 2 squares of pairs of vectors, which parts interleaved complex numbers or
   * interleaves them again. A pair's vectors follow one another.
   */
  void transposePairs(A in, int at, int step, A out, int outAt, int outStep, int pairs);

  /** Transposes the 4 × 4 squares of groups of four vectors that follow one another, in place. */
  void transposeFours(A data, int at, int groups);

  /**
   * Transposes groups of four vectors as 4 × 4 matrices of quarters of a vector. Each of the four
   * starts at its own place. The next group lies a vector further on in the lines, and a square of
   * vectors further on in the panel.
   */
  void quartersIntoPanel(A lines, int[] at, A panel, int[] panelAt, int groups);

  /** Undoes {@link #quartersIntoPanel}. */
  void quartersOutOfPanel(A panel, int[] panelAt, A lines, int[] at, int groups);

  /**
   * Turns entries k and n − k of the transform of n pairs of reals into those of the reals' own
   * spectrum, or back, for as many k from 1 on as fill vectors that do not overlap.
   *
   * @param factors see {@code RealLines}
   * @param sign 1, or −1 for the way back
   * @return the first k that is left
   */
  int untangle(A in, int at, A out, int outAt, int n, A factors, double sign);
}
