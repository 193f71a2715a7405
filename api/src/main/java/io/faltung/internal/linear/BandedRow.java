package io.faltung.internal.linear;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.simd.internal.LayerLeaves;
import io.faltung.simd.internal.Providers;

/**
 * A {@link RateChange} along a row, as a banded matrix. A vector holds neighbouring outputs,
 * whatever their phases, and takes each sample that any of them reads, with a weight of zero in the
 * lanes that do not. So no sample is shuffled. Zero times NaN is NaN, so rows that are not finite
 * go term by term instead.
 */
final class BandedRow<A> implements RateChange.Row<A> {
  private final RealStorage<A> type;
  private final LayerLeaves<A> leaves;
  private final RateChange<A> change;
  private final int channels;

  /** The pixels after which the matrix repeats, in whole vectors where that is short enough. */
  private final int period;

  /** How far the samples move on in a period, in elements. */
  private final int advance;

  private final Band[] bands;
  private final A weights;

  /**
   * One vector of a period: where it lies, its first sample, how many it takes, and where their
   * weights start.
   */
  private record Band(int output, int sample, int terms, int weightsAt) {}

  BandedRow(RealStorage<A> type, RateChange<A> change, int channels) {
    this.type = type;
    this.change = change;
    this.channels = channels;
    leaves = Providers.chosen().layer(type);
    int lanes = leaves.lanes();
    period = period(change, channels, lanes);
    advance = (int) ((long) period * change.stride() / change.up()) * channels;
    bands = new Band[Shapes.ceilDiv(period * channels, lanes)];
    int packed = 0;
    for (int i = 0; i < bands.length; i++) {
      int output = Math.min(i * lanes, period * channels - lanes);
      int first = element(change.firstSample(output / channels));
      int end = element(change.lastSample((output + lanes - 1) / channels) + 1);
      bands[i] = new Band(output, first, Math.max(0, end - first), packed);
      packed += bands[i].terms * lanes;
    }
    weights = type.allocate(packed);
    for (Band band : bands) {
      for (int lane = 0; lane < lanes; lane++) {
        int pixel = (band.output + lane) / channels;
        int term =
            element(change.lastSample(pixel)) + (band.output + lane) % channels - band.sample;
        for (long tap = change.firstTap(pixel);
            tap < change.length();
            tap += change.up(), term -= channels) {
          type.move(change.taps(), (int) tap, 1, weights, band.weightsAt + term * lanes + lane, 1);
        }
      }
    }
  }

  private int element(long sample) {
    return (int) (sample - change.firstSample(0)) * channels;
  }

  private static int period(RateChange<?> change, int channels, int lanes) {
    long elements = (long) change.period() * channels;
    return change.period()
        * (int) (elements >= 4L * lanes ? 1 : lanes / Shapes.gcd(lanes, elements));
  }

  /** Returns the pixels of a register block. A row starts on a multiple of this. */
  static long block(RateChange<?> change, int channels, int lanes) {
    return (long) LayerLeaves.PERIODS * period(change, channels, lanes);
  }

  /** Returns about how many samples each vector takes. */
  static double terms(RateChange<?> change, int channels, int lanes) {
    return ((double) lanes * change.stride() + (double) change.length() * channels) / change.up();
  }

  @Override
  public void compute(A samples, int at, int pixels, A out, int outAt, Scratch scratch) {
    int width = period * channels;
    int block = LayerLeaves.PERIODS * width;
    for (int done = 0, from = at, count = pixels * channels;
        done < count;
        done += block, from += LayerLeaves.PERIODS * advance) {
      boolean whole = count - done >= block;
      A target = whole ? out : scratch.get(Slot.SWEEP, type, block);
      int to = whole ? outAt + done : 0;
      for (Band band : bands) {
        leaves.band(
            samples,
            from + band.sample,
            advance,
            weights,
            band.weightsAt,
            band.terms,
            target,
            to + band.output,
            width);
      }
      if (!whole) {
        type.move(target, 0, 1, out, outAt + done, count - done);
      }
    }
  }

  /** Computes a row of pixels from exactly the terms that each has. */
  void computeTermByTerm(A samples, int at, int pixels, A out, int outAt) {
    for (int pixel = 0; pixel < pixels; pixel++) {
      int last = at + element(change.lastSample(pixel));
      int first = change.firstTap(pixel);
      for (int channel = 0; channel < channels; channel++) {
        double sum = 0;
        for (int q = 0, count = change.tapsFrom(first); q < count; q++) {
          sum +=
              type.get(samples, last + channel - q * channels)
                  * type.get(change.taps(), first + q * change.up());
        }
        type.set(out, outAt + pixel * channels + channel, sum);
      }
    }
  }
}
