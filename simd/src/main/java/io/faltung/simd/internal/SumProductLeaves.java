package io.faltung.simd.internal;

/**
 * Sums of products. Integers wrap, so callers bound their values first.
 *
 * @param <A> the array
 */
public interface SumProductLeaves<A> extends Leaves {
  /** The most taps in a chain: with eight accumulators, more would not fit in 16 registers. */
  int LONGEST_CHAIN = 5;

  /** The most taps whose weights can all stay in 16 registers, beside their sums. */
  int FEW = 9;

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
  RunLeaf<A> block(int chain, int stride);

  /**
   * As {@link #block}, for floating-point steps of two chains that have the same weights: a step
   * has two offsets, and its samples are added before they are multiplied.
   */
  RunLeaf<A> mirrored(int chain, int stride);

  /**
   * Returns the floating-point leaf for a whole kernel of {@link #FEW} taps or fewer. It reads all
   * its rows side by side, which suits samples that come from memory. Its vectors and its blocks
   * follow one another, and it never resumes.
   */
  RunLeaf<A> fewAlong(int taps);

  /**
   * As {@link #fewAlong}, for one chain or three chains of three, whose blocks lie one vector
   * apart. It runs along four rows at a time, which memory serves faster than eight.
   */
  RunLeaf<A> fewDown(int chains, int chain);

  /**
   * Returns the floating-point leaf that has an offset for every vector: eight for each step, and
   * those of each block after those of the one before. It starts at step 0, its outputs follow one
   * another, and it never resumes.
   */
  RunLeaf<A> listed();

  /**
   * Adds the products of two runs into the first four vectors of {@code sums}, in a fixed order.
   */
  void dot(A a, int aAt, A b, int bAt, int count, A sums);

  /**
   * Sets {@code target[to + i]} to {@code source[from + i] × weight + target[addend + i]}, rounded
   * twice, so that the scalar twin gives the same bits.
   */
  void addScaled(A source, int from, double weight, A target, int addend, int to, int count);

  /**
   * Sets a run to the sum of the four runs that start at a, b, c and d; it may be the first of
   * them.
   */
  void addFour(A in, int a, int b, int c, int d, A out, int to, int count);
}
