package io.faltung.internal.stages;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ResamplingLeaves;

/**
 * Some pixels of a {@link Resampling} along a row, as a banded matrix. A vector holds neighbouring
 * outputs, whatever their phases, and takes each sample that any of them reads, with a weight of
 * zero in the lanes that do not. So no sample is shuffled; but zero times NaN is NaN, so it is
 * right only for finite samples.
 *
 * <p>Each load of weights serves eight products: with eight periods of one row, or with eight rows.
 */
final class BandedMatrix<A> {
  /** The elements that a product writes: those of the pixels, or one vector if that is more. */
  final int width;

  private final ResamplingLeaves<A> leaves;
  private final Band[] bands;
  private final A weights;

  /**
   * One vector of outputs: where it lies, its first sample, how many it takes, and where their
   * weights start.
   */
  private record Band(int output, int sample, int terms, int weightsAt) {}

  BandedMatrix(RealStorage<A> type, Resampling<A> resampling, int channels, long from, int pixels) {
    leaves = Providers.chosen().resampling(type);
    int lanes = leaves.lanes();
    int elements = Shapes.size(pixels, channels);
    long origin = resampling.first(from);
    width = Math.max(lanes, elements);
    bands = new Band[Shapes.ceilDiv(elements, lanes)];
    long packed = 0;
    for (int i = 0; i < bands.length; i++) {
      int output = Math.min(i * lanes, width - lanes);
      int first = (int) (resampling.first(from + output / channels) - origin) * channels;
      int end =
          (int)
                  (resampling.end(from + (Math.min(output + lanes, elements) - 1) / channels)
                      - origin)
              * channels;
      bands[i] = new Band(output, first, Math.max(0, end - first), Shapes.length(packed));
      packed += (long) bands[i].terms * lanes;
    }
    weights = type.allocate(Shapes.length(packed));
    for (Band band : bands) {
      for (int output = band.output; output < Math.min(band.output + lanes, elements); output++) {
        A own = resampling.weights(from + output / channels);
        int count = type.length(own);
        int term =
            (int) (resampling.end(from + output / channels) - count - origin) * channels
                + output % channels
                - band.sample;
        type.moveRows(
            own,
            0,
            1,
            1,
            weights,
            band.weightsAt + term * lanes + output - band.output,
            channels * lanes,
            count,
            1);
      }
    }
  }

  /**
   * Computes the pixels eight times over, from samples and into outputs that each lie so far apart.
   */
  void multiply(A samples, int at, int advance, A out, int outAt, int outAdvance) {
    for (Band band : bands) {
      leaves.band(
          samples,
          at + band.sample,
          advance,
          weights,
          band.weightsAt,
          band.terms,
          out,
          outAt + band.output,
          outAdvance);
    }
  }
}
