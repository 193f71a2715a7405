package io.faltung.fft.internal;

import org.jspecify.annotations.Nullable;

/**
 * How many of some finite doubles have each binary exponent. A band is those from one exponent up
 * to, and not including, another; exponents are biased, as they are stored, and zeros are in no
 * band.
 */
final class Magnitudes {
  static final int BIAS = 1023;
  private static final int END = 2047;

  final double[] values;
  final int count;

  /** Whether there are both positive and negative values. */
  final boolean mixed;

  private final int[] counts = new int[END + 1];

  Magnitudes(double[] values, int count) {
    this.values = values;
    this.count = count;
    int signs = 0;
    for (int i = 0; i < count; i++) {
      long bits = Double.doubleToRawLongBits(values[i]);
      if (bits << 1 != 0) {
        counts[(int) (bits >>> 52) & END]++;
        signs |= 1 << (int) (bits >>> 63);
      }
    }
    mixed = signs == 3;
  }

  /** The values with exponents from {@code low} to {@code high}, both of which occur. */
  record Band(Magnitudes of, int low, int high) {
    /** Returns the power of two that every value is below. */
    int ceiling() {
      return high + 1 - BIAS;
    }

    /** Returns a bound on the sum of the sizes, or of their squares, in units of the ceiling. */
    double sum(int power) {
      double sum = 0;
      for (int e = high; e >= Math.max(low, high - 64); e--) {
        sum += Math.scalb((double) of.counts[e], power * (e - high));
      }
      return sum;
    }

    @Nullable Band below(int exponent) {
      return of.band(low, Math.min(high + 1, exponent));
    }

    @Nullable Band from(int exponent) {
      return of.band(Math.max(low, exponent), high + 1);
    }

    /**
     * Writes the values in units of the ceiling, or their sizes, with zeros for those of other
     * bands.
     */
    void lay(boolean sizes, double[] target) {
      double half = Math.scalb(1.0, -ceiling() / 2);
      double rest = Math.scalb(1.0, -ceiling() + ceiling() / 2);
      long keep = sizes ? Long.MAX_VALUE : -1;
      double[] values = of.values;
      for (int i = 0; i < of.count; i++) {
        long bits = Double.doubleToRawLongBits(values[i]);
        long exponent = bits >>> 52 & END;
        long inside = ~((exponent - low | high - exponent) >> 63);
        target[i] = Double.longBitsToDouble(bits & keep & inside) * half * rest;
      }
    }
  }

  /** Returns every value that is not zero, or null if there is none. */
  @Nullable Band all() {
    return band(0, END);
  }

  private @Nullable Band band(int from, int to) {
    int low = from;
    int high = to - 1;
    while (low <= high && counts[low] == 0) {
      low++;
    }
    while (low <= high && counts[high] == 0) {
      high--;
    }
    return low > high ? null : new Band(this, low, high);
  }

  /** Returns a bound on the sum of this many of the largest sizes, given the sum of them all. */
  double largest(int howMany, double total) {
    double atMost = 0;
    double restAtLeast = 0;
    for (int e = END - 1, left = howMany; e >= 0; e--) {
      if (counts[e] > 0) {
        int taken = Math.min(left, counts[e]);
        left -= taken;
        atMost += Math.scalb(2.0 * taken, e - BIAS);
        restAtLeast += e == 0 ? 0 : Math.scalb((double) (counts[e] - taken), e - BIAS);
      }
    }
    return Math.min(atMost, total - restAtLeast);
  }
}
