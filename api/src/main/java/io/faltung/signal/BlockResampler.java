package io.faltung.signal;

import java.util.function.LongConsumer;

/**
 * Computes a resampled signal in blocks of a fixed length. An output is always computed at the same
 * place of the same block, so its bits do not depend on how the signal arrives.
 *
 * @param <A> the array
 */
interface BlockResampler<A> {
  /** A block has at least this many outputs, unless that would take far more samples. */
  int OUTPUTS = 2048;

  /** Returns the outputs in a block. */
  int outputs();

  /** Returns the samples that a block reads. */
  int span();

  /** Returns the first of them, which is negative before the signal. */
  long firstSample(long block);

  /** Returns the last sample that an output depends on. */
  long lastSample(long output);

  /** Returns the last sample of an output's block, on which the bits of an FFT depend. */
  default long lastOfBlock(long output) {
    return firstSample(output / outputs()) + span() - 1;
  }

  /**
   * Returns what computes a block, given its number, from one array into another. One thread uses
   * it.
   */
  LongConsumer bind(A samples, A out);

  /** Returns how many outputs to aim for, when each takes this many samples. */
  static int wantedOutputs(double samplesEach) {
    return (int) Math.max(1, Math.min(OUTPUTS, (1 << 20) / samplesEach));
  }
}
