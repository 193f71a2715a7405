package io.faltung.internal.stages;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ResamplingLeaves;

/**
 * A {@link RateChange} along a row, eight periods at a time. A row starts on a multiple of those,
 * and its samples go on to the end of the last eight.
 */
final class PeriodicRow<A> implements RowResampler<A> {
  private final RealStorage<A> type;
  private final BandedMatrix<A> matrix;
  private final int channels;

  /** How far the samples move on in a period, in elements. */
  private final int advance;

  PeriodicRow(RealStorage<A> type, Resampling<A> change, int channels) {
    this.type = type;
    this.channels = channels;
    int period =
        (int) block(change.period(), channels, Providers.lanes(type.bytes()))
            / ResamplingLeaves.PERIODS;
    matrix = new BandedMatrix<>(type, change, channels, 0, period);
    advance = (int) (change.first(period) - change.first(0)) * channels;
  }

  /**
   * Returns the pixels of a register block. A short period is repeated until it fills whole
   * vectors.
   */
  static long block(int period, int channels, int lanes) {
    long elements = (long) period * channels;
    return (long) ResamplingLeaves.PERIODS
        * period
        * (elements >= 4L * lanes ? 1 : lanes / Shapes.gcd(lanes, elements));
  }

  @Override
  public void compute(
      A samples,
      int at,
      int stride,
      A out,
      int outAt,
      int outStride,
      int rows,
      int pixels,
      Scratch scratch) {
    int block = ResamplingLeaves.PERIODS * matrix.width;
    int count = pixels * channels;
    for (int row = 0; row < rows; row++) {
      int from = at + row * stride;
      int to = outAt + row * outStride;
      int done = 0;
      for (; count - done >= block; done += block, from += ResamplingLeaves.PERIODS * advance) {
        matrix.multiply(samples, from, advance, out, to + done, matrix.width);
      }
      if (done < count) {
        A aside = scratch.get(Slot.SWEEP, type, block);
        matrix.multiply(samples, from, advance, aside, 0, matrix.width);
        type.move(aside, 0, 1, out, to + done, count - done);
      }
    }
  }
}
