package io.faltung.simd.internal;

import io.faltung.core.internal.Workers;

/**
 * Computes a block of {@link #VECTORS} vectors of outputs in registers, from a list of steps. A
 * step is an offset and its weight, so the same leaf serves any rank and any pattern of taps.
 *
 * @param <A> the array
 */
@FunctionalInterface
public interface BlockLeaf<A> {
  /** The vectors in a block. */
  int VECTORS = 8;

  /**
   * Sets vector r at {@code outAt + r × outStride} to the sum, over steps t from {@code from} up to
   * {@code to}, of {@code in[at + offsets[t] + r × stride]} times {@code weights[t]}. Unless a leaf
   * says otherwise, both strides are one vector, whatever is passed. A tropical block may be
   * computed in place if no offset is positive.
   *
   * @param resume whether the sum starts from what {@code out} holds, rather than from zero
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
      boolean resume);

  /** As {@link #accumulate}, in pieces between which an interrupt is heeded. */
  default void accumulateAll(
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
    int piece = 512;
    int done = from;
    for (; to - done > piece; done += piece) {
      Workers.checkInterrupt();
      accumulate(
          in,
          at,
          stride,
          offsets,
          weights,
          done,
          done + piece,
          out,
          outAt,
          outStride,
          resume || done > from);
    }
    accumulate(
        in, at, stride, offsets, weights, done, to, out, outAt, outStride, resume || done > from);
  }
}
