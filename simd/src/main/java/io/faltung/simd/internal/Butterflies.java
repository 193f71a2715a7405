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
 * base}. Inverses leave out the halving.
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

  /** Multiplies fully split remainders by a spectrum's; {@code work} holds 4 × (to − from). */
  void multiply(
      A data, int base, int n, A twiddles, A spectrum, int spectrumBase, A work, int from, int to);
}
