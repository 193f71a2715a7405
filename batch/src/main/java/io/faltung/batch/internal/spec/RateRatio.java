package io.faltung.batch.internal.spec;

import io.faltung.batch.internal.base.Decimals;
import io.faltung.signal.Resampler;

/**
 * Two sample rates as whole numbers in lowest terms.
 *
 * @param up the outputs for each {@code down} samples
 * @param down see {@code up}
 */
public record RateRatio(int up, int down) {
  /**
   * Returns the ratio of whole rates exactly, and otherwise the simplest within the seven digits
   * that a table gives.
   */
  public static RateRatio of(double from, double to) {
    double tolerance = from == Math.rint(from) && to == Math.rint(to) ? 0 : 6e-7;
    double wanted = to / from;
    double[] before = {0, 1};
    double[] last = {1, 0};
    // Euclid's algorithm gives the convergents of the continued fraction.
    for (double a = to, b = from;
        last[1] == 0 || (b > 0 && Math.abs(last[0] / last[1] - wanted) > tolerance * wanted); ) {
      double rest = a % b;
      double quotient = Math.rint((a - rest) / b);
      double[] next = {quotient * last[0] + before[0], quotient * last[1] + before[1]};
      before = last;
      last = next;
      a = b;
      b = rest;
    }
    if (Math.max(last[0], last[1]) > Integer.MAX_VALUE) {
      throw new IllegalArgumentException(
          "the rates "
              + Decimals.format(from)
              + " and "
              + Decimals.format(to)
              + " Hz are too far apart");
    }
    return new RateRatio((int) last[0], (int) last[1]);
  }

  /** Returns the outputs of this many samples. */
  public long outputsOf(long samples) {
    return (samples * up + down - 1) / down;
  }

  /** Returns the library's resampler for these rates. */
  public Resampler<double[]> resampler() {
    return Resampler.ofDoubles(down, up);
  }
}
