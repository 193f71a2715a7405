package io.faltung.fft.internal.dft;

import io.faltung.core.internal.Scratch;

/**
 * A transform of lines of one length. It is read-only, so threads may share it.
 *
 * @param <A> doubles or floats
 */
interface LineTransform<A> {
  /** Returns how many lines a worker takes at a time. */
  int batch();

  /** Returns what one thread transforms batches with. An inverse is scaled by 1 / length. */
  Worker<A> worker(boolean inverse, Scratch scratch, int threads);

  /** Transforms batches on one thread. */
  interface Worker<A> {
    /** Transforms lines into as many others, which may be the same. */
    void transform(Lines<A> in, Lines<A> out);
  }
}
