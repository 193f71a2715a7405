package io.faltung.simd.internal;

/** Or-and convolution on words of 64 bits. */
public interface BitLeaves extends Leaves {
  /**
   * Returns the leaf that ors its input shifted by each step; offsets count bits, all else words.
   */
  BlockLeaf<long[]> block();
}
