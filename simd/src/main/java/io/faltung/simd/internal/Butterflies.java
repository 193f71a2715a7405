package io.faltung.simd.internal;

/**
 * The steps of a transform made for convolution.
 *
 * <p>The data is a polynomial of n coefficients modulo xⁿ − w₁². Node b of a binary tree holds a
 * remainder modulo x²ʰ − w_b², and splits it into those modulo xʰ − w_b (node 2b) and xʰ + w_b
 * (node 2b + 1). A node has one twiddle, so every lane does the same work. Splitting stops at
 * remainders of one vector, which are multiplied directly: no lane is ever shuffled and no order is
 * bit-reversed.
 *
 * <p>A step runs butterflies {@code from} to {@code to} of a level, counted in coefficients across
 * the whole array; the operands of each are {@code 1 << shift} apart. The data starts at {@code
 * base}. Inverses leave out the halving. A run of two levels lies within one node, unless its
 * operands are one or four vectors apart.
 *
 * @param <A> the array
 */
public interface Butterflies<A> extends Leaves {
  /** Splits one level. */
  void split2(A data, int base, int n, A twiddles, int shift, int from, int to);

  /** Splits two levels. */
  void split4(A data, int base, int n, A twiddles, int shift, int from, int to);

  /** Undoes {@link #split2}. */
  void join2(A data, int base, int n, A twiddles, int shift, int from, int to);

  /** Undoes {@link #split4}. */
  void join4(A data, int base, int n, A twiddles, int shift, int from, int to);

  /** Multiplies fully split coefficients by a factor. */
  void scale(A data, int base, int n, A twiddles, double factor, int from, int to);

  /** Returns how many entries {@link #extend} makes of each coefficient. */
  int extension();

  /**
   * Lays each of a spectrum's remainders a out as [c·a | a], from {@code at} on. Modulo x^L − c, a
   * times a power of x is a run of that, so a product needs only unaligned loads.
   */
  void extend(A spectrum, int base, int n, A twiddles, A extended, int at, int from, int to);

  /** Multiplies fully split remainders by those that are extended from {@code at} on. */
  void multiply(A data, int base, int n, A twiddles, A extended, int at, int from, int to);
}
