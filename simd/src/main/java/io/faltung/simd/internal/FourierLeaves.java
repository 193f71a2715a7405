package io.faltung.simd.internal;

/**
 * The complex butterflies, and the steps that only they have. Real parts fill the first n entries
 * of a tree, and imaginary parts the next n.
 *
 * @param <A> doubles or floats
 */
public interface FourierLeaves<A> extends Butterflies<A> {
  /** As {@link #multiply}, but the products go to another array, or are added to it. */
  void multiplyInto(
      A factors,
      int base,
      int n,
      A extended,
      int at,
      int from,
      int to,
      A out,
      int outBase,
      boolean add);

  /**
   * Multiplies some columns of 6 or 10 rows, each this long, by a square matrix. It is the first
   * level of a length with a factor of 3 or 5.
   */
  void mixRows(A data, int base, int length, int rows, A matrix, int from, int to);
}
