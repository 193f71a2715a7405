package io.faltung.simd.internal;

/**
 * Sums of products. Integers wrap, so callers bound their values first.
 *
 * @param <A> the array
 */
public interface SumProductLeaves<A> extends Leaves {
  /** The most taps in a chain: with eight accumulators, more would not fit in 16 registers. */
  int LONGEST_CHAIN = 5;

  /**
   * Returns the leaf whose every step is a chain of taps one stride apart, with {@code chain}
   * weights a step. A load then serves up to {@code chain} products, and loads are what bounds the
   * speed.
   *
   * @param strided whether the leaf honours its strides
   */
  BlockLeaf<A> block(int chain, boolean strided);

  /**
   * Adds the products of two runs into the first four vectors of {@code sums}, in a fixed order.
   */
  void dot(A a, int aAt, A b, int bAt, int count, A sums);
}
