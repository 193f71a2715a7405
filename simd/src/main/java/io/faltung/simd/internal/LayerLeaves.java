package io.faltung.simd.internal;

/**
 * Sums of products whose vectors run across output channels or phases, so that each lane has
 * weights of its own.
 *
 * @param <A> doubles or floats
 */
public interface LayerLeaves<A> extends Leaves {
  /** The most pixels in a register block of a layer. */
  int PIXELS = 6;

  /** The periods in a register block of {@link #band}. */
  int PERIODS = 8;

  /** The most terms of {@link #halve} and {@link #twice}. */
  int OCTAVE_TERMS = 8;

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
   * Returns the pixels in a register block of {@link #mix}. Of 16 registers JDK 25 needs five for
   * operands, and one accumulator that it spills halves the speed.
   */
  static int pixels(int vectors) {
    return vectors == 2 && !Providers.OLD_JIT ? PIXELS - 1 : PIXELS;
  }

  /**
   * Computes 1, 2 or 4 vectors of output channels for the pixels from {@code first} on. Each sample
   * of each run takes the next so many vectors of weights. Four vectors need 32 registers.
   *
   * @param inShift is added to every corner
   * @param outShift is added to every place
   */
  void mix(
      int vectors,
      Pixels<A> pixels,
      int first,
      int inShift,
      int run,
      A weights,
      int weightsAt,
      int outShift);

  /**
   * Computes every channel from itself, for the pixels from {@code first} on. The weights are
   * [offsets, channels], and the channels fill a vector.
   *
   * @param chain 1; or 3 or 5 if the pixels are neighbours and the kernel's rows have so many taps,
   *     which then share their loads
   */
  void depthwise(Pixels<A> pixels, int first, A weights, int channels, int chain);

  /**
   * Computes one vector of outputs in each of some periods, from the next {@code terms} samples and
   * vectors of weights.
   */
  void band(
      A in,
      int at,
      int advance,
      A weights,
      int weightsAt,
      int terms,
      A out,
      int outAt,
      int outAdvance);

  /**
   * Computes whole vectors of outputs: output i sums {@code in[at + 2i + k] × weights[k]}. Not for
   * one lane.
   */
  void halve(A in, int at, A weights, int terms, A out, int outAt, int count);

  /** Computes pairs of vectors: output i sums {@code in[at + i / 2 + k] × weights[2k + i % 2]}. */
  void twice(A in, int at, A weights, int terms, A out, int outAt, int count);

  /** The outputs in one row of {@link #fourRows}'s block, in vectors. Four need 32 registers. */
  static int fourRowVectors() {
    return Providers.isWide() ? 4 : 2;
  }

  /**
   * Computes one block of four rows from the same rows of samples, a stride apart, so that each
   * load serves four products. The weights are [terms, 4].
   */
  void fourRows(A in, int at, int stride, A weights, int terms, A out, int outAt, int outStride);

  /** The most terms of each of {@link #twoRows}. */
  int PAIRED_TERMS = 6;

  /**
   * Computes whole vectors of two rows, each from its weights and as many rows of samples, a stride
   * apart. Two streams of stores reach memory sooner than one after the other. Each row has at
   * least one term, and at most one more than the other.
   */
  void twoRows(
      A in,
      int stride,
      int firstAt,
      A first,
      int secondAt,
      A second,
      A out,
      int outAt,
      int outStride,
      int count);
}
