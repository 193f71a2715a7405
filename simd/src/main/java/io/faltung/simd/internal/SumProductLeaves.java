package io.faltung.simd.internal;

/**
 * Sums of products. Integers wrap, so callers bound their values first.
 *
 * @param <A> the array
 */
public interface SumProductLeaves<A> extends Leaves {
  /** The most taps in a chain: with eight accumulators, more would not fit in 16 registers. */
  int LONGEST_CHAIN = 5;

  /** Asks for a leaf whose strides, in and out, are both one vector. */
  int ALONG = 0;

  /** Rows this many vectors apart have a leaf of their own, which checks fewer bounds. */
  int PITCH = 133;

  /**
   * Returns the leaf whose every step is a chain of taps one stride apart, with {@code chain}
   * weights a step. A load then serves up to {@code chain} products, and loads are what bounds the
   * speed.
   *
   * @param stride the stride that it will be given, or {@link #ALONG}
   */
  BlockLeaf<A> block(int chain, int stride);

  /**
   * Adds the products of two runs into the first four vectors of {@code sums}, in a fixed order.
   */
  void dot(A a, int aAt, A b, int bAt, int count, A sums);
}
