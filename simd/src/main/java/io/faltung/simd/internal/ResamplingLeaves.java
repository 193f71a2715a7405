package io.faltung.simd.internal;

/**
 * Sums of products for a change of rate, where each phase has weights of its own.
 *
 * @param <A> doubles or floats
 */
public interface ResamplingLeaves<A> extends Leaves {
  /** The periods in a register block of {@link #band}. */
  int PERIODS = 8;

  /** The most terms of {@link #halve} and {@link #twice}. */
  int OCTAVE_TERMS = 8;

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
