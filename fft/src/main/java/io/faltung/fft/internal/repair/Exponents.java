package io.faltung.fft.internal.repair;

import java.util.Arrays;

/** How many values of an input have each binary exponent. */
final class Exponents {
  /** The exponent of the least subnormal number. */
  private static final int LEAST = Double.MIN_EXPONENT - 52;

  /** Neighbours are counted in different tables, so that no count waits for the one before. */
  private static final int TABLES = 4;

  private static final int BIASED = 1 << 11;

  private final int[] biased = new int[TABLES * BIASED];

  /** For each exponent from the least on, how many values that are not zero have a lower one. */
  private final int[] below = new int[Double.MAX_EXPONENT - LEAST + 2];

  /** The greatest and the least exponent of a value that is not zero. */
  int top;

  int bottom;

  /** Counts a part of a plane whose values are finite. */
  void count(Plane plane, Box part) {
    Arrays.fill(biased, 0);
    Arrays.fill(below, 0);
    for (int row = 0, rows = part.rows(); row < rows; row++) {
      int at = plane.rowStart(part, row);
      count(plane.data, at, at + part.width());
    }
    for (int i = 0; i < biased.length; i++) {
      if (biased[i] > 0 && i % BIASED > 0) {
        below[i % BIASED - Double.MAX_EXPONENT - LEAST + 1] += biased[i];
      }
    }
    top = LEAST;
    bottom = LEAST;
    for (int i = 1; i < below.length; i++) {
      top = below[i] > 0 ? LEAST + i - 1 : top;
      bottom = below[i - 1] == 0 ? top : bottom;
      below[i] += below[i - 1];
    }
  }

  private void count(double[] values, int from, int to) {
    for (int i = from; i < to; i++) {
      long bits = Double.doubleToRawLongBits(values[i]) & Long.MAX_VALUE;
      biased[(i & TABLES - 1) * BIASED + (int) (bits >>> 52)]++;
      boolean subnormal = Long.compareUnsigned(bits - 1, (1L << 52) - 1) < 0;
      if (subnormal) {
        below[Long.SIZE - Long.numberOfLeadingZeros(bits)]++;
      }
    }
  }

  /**
   * Returns a bound on the sum of one digit of all magnitudes, in its own units.
   *
   * @param end the exponent from which values have nothing in the digit
   * @param whole whether values below the unit have nothing in it either
   */
  double mass(int unit, int bits, int end, boolean whole) {
    double mass = between(unit + bits - 1, end);
    int lowest = whole ? unit : unit - Integer.SIZE;
    double share = 1;
    for (int exponent = unit + bits - 2; exponent >= lowest; exponent--) {
      share /= 2;
      mass += share * between(exponent, exponent + 1);
    }
    return Math.scalb(mass + (whole ? 0 : share / 2 * between(LEAST, lowest)), bits);
  }

  /** Returns how many values have an exponent from {@code from} up to {@code to}. */
  private int between(int from, int to) {
    return below[index(to)] - below[index(from)];
  }

  private int index(int exponent) {
    return (int) Math.max(0, Math.min(below.length - 1, (long) exponent - LEAST));
  }
}
