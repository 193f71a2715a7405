package io.faltung.internal.stages;

import io.faltung.core.internal.Scratch;

/**
 * Resamples the rows of a box along their length, on vectors. It is right for finite samples.
 *
 * @param <A> doubles or floats
 */
interface RowResampler<A> {
  /** Computes some rows of so many pixels, which each lie a stride after the one before. */
  void compute(
      A samples,
      int at,
      int stride,
      A out,
      int outAt,
      int outStride,
      int rows,
      int pixels,
      Scratch scratch);
}
