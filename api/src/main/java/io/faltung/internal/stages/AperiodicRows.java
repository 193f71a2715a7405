package io.faltung.internal.stages;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.simd.internal.ResamplingLeaves;

/** One run of pixels of a {@link Resampling} whose weights never repeat, eight rows at a time. */
final class AperiodicRows<A> implements RowResampler<A> {
  private static final int ROWS = ResamplingLeaves.PERIODS;

  private final RealStorage<A> type;
  private final BandedMatrix<A> matrix;
  private final int channels;

  AperiodicRows(
      RealStorage<A> type, Resampling<A> resampling, int channels, long from, int pixels) {
    this.type = type;
    this.channels = channels;
    matrix = new BandedMatrix<>(type, resampling, channels, from, pixels);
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
    int count = pixels * channels;
    // Fewer than eight rows go one by one, each eight times over.
    int together = rows < ROWS ? 1 : ROWS;
    int advance = together == 1 ? 0 : stride;
    for (int next = 0; next < rows; next += together) {
      int row = Math.min(next, rows - together);
      int to = outAt + row * outStride;
      if (count == matrix.width) {
        matrix.multiply(
            samples, at + row * stride, advance, out, to, together == 1 ? 0 : outStride);
      } else {
        A aside = scratch.get(Slot.SWEEP, type, ROWS * matrix.width);
        matrix.multiply(samples, at + row * stride, advance, aside, 0, matrix.width);
        type.moveRows(aside, 0, matrix.width, 1, out, to, outStride, together, count);
      }
    }
  }
}
