package io.faltung.simd.internal;

/**
 * Converts forward runs between floats and the integers that samples are stored as. A float is
 * rounded to nearest, ties to even, and saturated; NaN becomes zero.
 *
 * @param <S> the stored samples
 */
public interface SampleLeaves<S> {
  /** Converts samples to floats. */
  void read(S samples, int from, float[] floats, int to, int count);

  /** Converts floats to samples. */
  void write(float[] floats, int from, S samples, int to, int count);
}
