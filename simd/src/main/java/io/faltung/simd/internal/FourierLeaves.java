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
   * Splits a polynomial of 3n or 5n coefficients modulo a power of x less i into that many trees of
   * n, which follow one another. It does some coefficients of each.
   */
  void splitOdd(A data, int base, int n, int radix, int from, int to);

  /** Undoes {@link #splitOdd}, but for a factor of the radix. */
  void joinOdd(A data, int base, int n, int radix, int from, int to);
}
