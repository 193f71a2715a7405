package io.faltung.simd.internal;

/**
 * Signed maxima. With {@link KeyLeaves}, these are the minima and maxima of every type.
 *
 * @param <A> the array
 */
public interface ExtremumLeaves<A> extends Leaves {
  /** Returns the leaf that takes the greatest sample over its steps, and reads no weights. */
  BlockLeaf<A> block();

  /** Sets a run to the greater of two runs; it may be either of them. */
  void greater(A a, int aAt, A b, int bAt, A out, int outAt, int count);
}
