package io.faltung.simd.internal;

/**
 * Minima and maxima of runs of samples as they are stored, of at least one vector. Shorts and bytes
 * are taken as unsigned, and no sample may be NaN.
 *
 * @param <A> the array
 */
public interface FlatLeaves<A> extends Leaves {
  /** The most offsets in a call of {@link #join}. */
  int MOST_JOINED = 4;

  /**
   * Sets a run to the extremum of a first run, which may be the same one, and of those at the
   * offsets from {@code from} up to {@code end}.
   */
  void join(
      boolean least,
      A first,
      int firstAt,
      A in,
      int at,
      int[] offsets,
      int from,
      int end,
      A out,
      int to,
      int count);

  /**
   * Sets four runs to the extrema of four windows, of four rows or more, that each start a row
   * later.
   */
  void fourRows(
      boolean least, A in, int at, int[] rows, int window, A out, int to, int outStride, int count);
}
