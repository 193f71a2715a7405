package io.faltung;

import java.io.IOException;

/**
 * Gives a {@link Pipeline} the samples of an array that need not fit in memory, a box at a time.
 *
 * <pre>{@code
 * BlockReader<float[]> ramp = (from, shape, into) -> {
 *   for (int i = 0; i < shape[0]; i++) {
 *     into[i] = (from[0] + i) % 1000;
 *   }
 * };
 * Pipeline<float[]> means = Pipeline.ofFloats(new long[] {1L << 40}, ramp).mean(2);
 * System.out.println(means.region(new long[] {(1L << 39) + 1}, new int[] {1}).toGrid().data()[0]); // 888.5
 * }</pre>
 *
 * @param <A> doubles or floats
 */
@FunctionalInterface
public interface BlockReader<A> {
  /**
   * Fills an array with a box that lies within the shape, in row-major order. Boxes overlap by the
   * reach of the steps, and come in any order.
   *
   * @param into has exactly the box's elements, and is used again later
   * @throws IOException reaches the pipeline's caller in an {@link java.io.UncheckedIOException}
   */
  void read(long[] from, int[] shape, A into) throws IOException;

  /**
   * Tells whether several threads may read at once. Otherwise a run calls only one such reader or
   * writer at a time, though not always on the same thread.
   */
  default boolean isThreadSafe() {
    return false;
  }
}
