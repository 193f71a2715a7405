package io.faltung.simd.internal;

import org.jspecify.annotations.Nullable;

/**
 * Sums of products whose vectors run across channels. The accumulators start as the first vectors
 * of the weights, which are the bias, and are clamped on their way to memory.
 *
 * @param <A> doubles or floats
 */
public interface LayerLeaves<A> extends Leaves {
  /** The most pixels in a register block. */
  int PIXELS = 6;

  /**
   * Where a tile's samples and outputs lie.
   *
   * @param <A> the array
   * @param in the samples
   * @param corners where each pixel's window starts in them
   * @param offsets where each run of samples starts in a window
   * @param out the outputs
   * @param places where each pixel's outputs go
   */
  record Pixels<A>(A in, int[] corners, int[] offsets, A out, int[] places) {}

  /**
   * The range of the outputs. NaN stays NaN.
   *
   * @param low the least
   * @param high the greatest
   */
  record Clamp(double low, double high) {}

  /**
   * Copies vectors, and reorders the lanes of each.
   *
   * @param <A> the array
   */
  @FunctionalInterface
  interface Shuffler<A> {
    /** Copies so many vectors, which lie a step apart. */
    void copy(A in, int at, int step, A out, int to, int outStep, int count);
  }

  /**
   * Returns the pixels in a register block of {@link #mix}. Of 16 registers JDK 25 needs five for
   * operands, and one accumulator that it spills halves the speed.
   */
  static int pixels(int vectors) {
    return vectors == 2 && !Providers.OLD_JIT ? PIXELS - 1 : PIXELS;
  }

  /**
   * Computes one to four vectors of output channels for the pixels from {@code first} on. Each
   * sample of each run takes the next so many vectors of weights. Three or four vectors need 32
   * registers.
   *
   * @param last where the last vector goes, from the first; it may overlap the one before it
   * @param inShift is added to every corner
   * @param outShift is added to every place
   */
  void mix(
      int vectors,
      int last,
      Pixels<A> pixels,
      int first,
      int inShift,
      int run,
      A weights,
      int weightsAt,
      int outShift,
      @Nullable Clamp clamp);

  /**
   * Computes one vector for each pixel from {@code first} on. The vector of samples at each offset
   * takes the next vector of weights, lane by lane.
   *
   * @param chain 1; or 3 or 5 if each pixel lies {@code apart} from the one before, and so do the
   *     offsets in each group of so many, which then share their loads
   */
  void lanewise(
      int chain,
      Pixels<A> pixels,
      int first,
      int inShift,
      int apart,
      A weights,
      int weightsAt,
      int outShift,
      @Nullable Clamp clamp);

  /** Returns what gives each lane the value of another. */
  Shuffler<A> shuffler(int[] sources);
}
