package io.faltung;

import java.io.IOException;

/**
 * Takes a {@link Pipeline}'s result, a block at a time.
 *
 * @param <A> doubles or floats
 */
@FunctionalInterface
public interface BlockWriter<A> {
  /**
   * Takes one block, in row-major order. Blocks come in any order, and the last on each axis may be
   * shorter than the others.
   *
   * @param values has exactly the block's elements, and is the writer's to keep
   * @throws IOException reaches the pipeline's caller in an {@link java.io.UncheckedIOException}
   */
  void write(long[] from, int[] shape, A values) throws IOException;

  /** As {@link BlockReader#isThreadSafe}. */
  default boolean isThreadSafe() {
    return false;
  }
}
