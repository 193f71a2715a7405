package io.faltung.simd.internal;

/**
 * A {@link BlockLeaf} that does several blocks in one call: for a short kernel, choosing the leaf
 * anew would take as long as a block.
 *
 * @param <A> the array
 */
@FunctionalInterface
public interface RunLeaf<A> extends BlockLeaf<A> {
  /**
   * Does {@link BlockLeaf#accumulate} for each block.
   *
   * @param advance how far each block's samples and outputs lie after those of the one before
   */
  void accumulate(
      A in,
      int at,
      int stride,
      int[] offsets,
      A weights,
      int from,
      int to,
      A out,
      int outAt,
      int outStride,
      boolean resume,
      int blocks,
      int advance);

  @Override
  default void accumulate(
      A in,
      int at,
      int stride,
      int[] offsets,
      A weights,
      int from,
      int to,
      A out,
      int outAt,
      int outStride,
      boolean resume) {
    accumulate(in, at, stride, offsets, weights, from, to, out, outAt, outStride, resume, 1, 0);
  }
}
