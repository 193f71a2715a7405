package io.faltung.simd.internal;

import org.jspecify.annotations.Nullable;

/**
 * The transforms of Winograd's F(4, 3) along one axis, with vectors across the channels. Six
 * samples become values at the points 0, ±{@link #NEAR}, ±{@link #FAR} and ∞, and six products
 * become four outputs.
 *
 * @param <A> doubles or floats
 */
public interface WinogradLeaves<A> extends Leaves {
  /**
   * The point that stands for the textbook's 1. It and {@link #FAR} magnify rounding errors less,
   * and their powers are exact.
   */
  double NEAR = 0.625;

  /** The point that stands for the textbook's 2. */
  double FAR = 1.5;

  /** Turns six runs of samples, a step apart, into six runs of values. A run fills a vector. */
  void evaluate(A in, int at, int step, A out, int to, int outStep, int count);

  /** Turns six runs of products, in whole vectors, into four that replace the first of them. */
  void interpolate(A in, int at, int step, int count);

  /**
   * As {@link #interpolate}, into one to four pixels, with a bias for each channel. The last vector
   * overlaps the one before it.
   *
   * @param sizes gains the magnitudes of the sums, in vectors that do not overlap
   */
  void finish(
      A in,
      int at,
      int step,
      A bias,
      LayerLeaves.@Nullable Clamp clamp,
      A out,
      int to,
      int outStep,
      int columns,
      A sizes,
      int sizesAt);
}
