package io.faltung.simd.internal;

/**
 * Many products between few spectra of doubles. {@link Butterflies} stop at remainders of one
 * vector, modulo x^L − c, and a product of two of those takes L steps. Here each remainder is first
 * evaluated at the L roots of c, after which every product takes one.
 *
 * <p>Values lie as a vector of real parts and then a vector of imaginary parts. So does the table
 * of twists, which has for each remainder the powers 0 to L − 1 of one root.
 */
public interface SpectrumLeaves extends Leaves {
  /** {@link #sumProducts} takes this many remainders at a time. */
  int GROUP = 4;

  /**
   * Evaluates remainders, which are spoilt. Their real parts start at {@code at}, and their
   * imaginary parts n later; {@code count} is the number of coefficients.
   */
  void evaluate(
      double[] data, int at, int n, double[] twists, int twistAt, double[] out, int to, int count);

  /** Undoes {@link #evaluate}, and multiplies by a factor. */
  void interpolate(
      double[] values,
      int from,
      double[] twists,
      int twistAt,
      double factor,
      double[] data,
      int at,
      int n,
      int count);

  /**
   * Sets a group of values to a sum of products of other groups in the same array.
   *
   * @param pairs from {@code first} up to {@code end}, where each product's two factors lie
   * @param shift what is added to all those places
   */
  void sumProducts(double[] values, int[] pairs, int first, int end, int shift, int to);
}
