package io.faltung.simd.internal;

/**
 * Sums of products for a whole row, in loops that C2 vectorises by itself within milliseconds. They
 * give the bits of the vector leaves, at a fraction of their speed; see {@link ColdStart}.
 *
 * @param <A> doubles or floats
 */
public interface RowLeaf<A> {
  /**
   * Sets runs of outputs to the sum of each weight times its samples, in the order given.
   *
   * @param mirrors for each of the first terms, a second offset, whose samples are added first
   * @param rows how many runs there are, each a stride after the one before
   */
  void sum(
      A in,
      int at,
      int stride,
      int[] offsets,
      int[] mirrors,
      A weights,
      A out,
      int outAt,
      int outStride,
      int rows,
      int count);
}
