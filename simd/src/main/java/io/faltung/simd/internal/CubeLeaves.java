package io.faltung.simd.internal;

import io.faltung.core.Arithmetic;

/**
 * Steps on doubles whose indices are sets of bits. Whole numbers stay exact while they are below
 * 2^52, so residues need no reduction within a transform.
 */
public interface CubeLeaves extends Leaves {
  /** What becomes of two entries, x without a bit and y with it. */
  enum Butterfly {
    /** x + y and x − y. */
    HADAMARD,
    /** y takes in x: sums over subsets. */
    ADD_UP,
    /** The inverse of {@link #ADD_UP}. */
    SUBTRACT_UP,
    /** x takes in y: sums over supersets. */
    ADD_DOWN,
    /** The inverse of {@link #ADD_DOWN}. */
    SUBTRACT_DOWN
  }

  /**
   * Does one bit, or three from {@code shift} up, of the entries from {@code at} on. A vector is no
   * longer than {@code 1 << shift}.
   *
   * @param count the entries, in whole groups of butterflies
   */
  void step(Butterfly kind, int bits, double[] data, int at, int shift, int count);

  /**
   * Adds a ⊗ b to some whole vectors, element by element. In min-plus and max-plus no value is NaN
   * or the opposite of zero.
   */
  void addProducts(
      Arithmetic arithmetic,
      double[] out,
      int outAt,
      double[] a,
      int aAt,
      double[] b,
      int bAt,
      int count);
}
