package io.faltung.internal.index;

/**
 * One convolution of reals or residues in doubles.
 *
 * @param direct whether to do without a transform
 */
record RingProduct(IndexOperation operation, boolean direct) {
  /**
   * Replaces the first n entries of a by the convolution, and spoils b. Residues are not reduced at
   * the end.
   */
  void convolve(double[] a, double[] b, int n, Pointwise pointwise) {
    if (direct || operation == IndexOperation.PRODUCT) {
      System.arraycopy(
          new DirectForms<>(operation, DoubleRuns.sumProduct(pointwise.modulus()))
              .convolve(a, b, n),
          0,
          a,
          0,
          n);
    } else if (operation == IndexOperation.SUBSET) {
      RankedTransform.convolve(a, b, n, pointwise);
    } else if (operation.isOfBits()) {
      new CubeTransform(operation, pointwise).convolve(a, b, n);
    } else {
      DivisorTransform.convolve(operation, a, b, n, pointwise);
    }
  }

  /** Tells whether residues to a modulus can go through as they are. */
  boolean takes(long modulus, int n) {
    return modulus > 1
        && modulus <= Pointwise.limit(n)
        && (modulus % 2 == 1 || direct || operation != IndexOperation.XOR);
  }
}
