package io.faltung.signal;

import io.faltung.Kernels;
import java.math.BigInteger;

/** Two rates in lowest terms: {@code up} outputs for each {@code down} samples. */
record Ratio(int up, int down) {
  /** Kaiser's estimate needs a few decibels to spare for the promised 120. */
  private static final double ATTENUATION = 126;

  /** The edge's width, as a share of the lower Nyquist frequency, at which it ends. */
  private static final double EDGE = 0.1;

  /** About how many samples of the lower rate the default filter spans. */
  static final int TAPS = 166;

  static Ratio of(int fromRate, int toRate) {
    if (fromRate < 1 || toRate < 1) {
      throw new IllegalArgumentException(
          "sample rates are at least 1, not " + fromRate + " and " + toRate);
    }
    int common = BigInteger.valueOf(fromRate).gcd(BigInteger.valueOf(toRate)).intValue();
    return new Ratio(toRate / common, fromRate / common);
  }

  double value() {
    return (double) up / down;
  }

  /** Returns the outputs of this many samples. */
  long outputsOf(long samples) {
    return samples / down * up + (samples % down * up + down - 1) / down;
  }

  /** Returns the sample that an output lies on or after. */
  long sampleOf(long output) {
    return output / up * down + output % up * down / up;
  }

  /** Returns how far after it, in steps of 1 / up. */
  long phaseOf(long output) {
    return output % up * down % up;
  }

  /** Returns the last sample that an output meets, under taps whose centre has this index. */
  long lastSample(long output, int centre) {
    return sampleOf(output) + (phaseOf(output) + centre) / up;
  }

  /** Returns the default filter, at this many times the rate of the samples. */
  double[] lowPass(int times) {
    double nyquist = Math.min(1, value()) / 2;
    return Kernels.kaiserLowPass(ATTENUATION, EDGE * nyquist, (1 - EDGE / 2) * nyquist, times);
  }
}
