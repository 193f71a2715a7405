package io.faltung.fft.internal.repair;

import io.faltung.core.internal.Shapes;
import io.faltung.simd.internal.ScanLeaves;

/**
 * Lower bounds on the sum of the magnitudes of each output's terms, for a long kernel along one
 * axis. In signed data many outputs are small by chance although their terms are not, and these
 * bounds clear them.
 *
 * <p>Both inputs are cut into cells, and each cell has a level that most of its values reach. A
 * cell of taps lies on two cells of samples. Every pair there that has no value below its level
 * adds the product of the levels.
 */
public final class TermBounds {
  /** With fewer taps, uncertain outputs are sooner done term by term. */
  public static final int FEWEST_TAPS = 512;

  private TermBounds() {}

  /** Returns the taps in a cell of a kernel. */
  public static int cellLength(int taps) {
    return Math.max(128, Integer.highestOneBit(taps / 32));
  }

  /** The levels of one input. */
  public static final class Cells {
    /** A level over its cell's mean. A fifth of normal deviates lie below it. */
    private static final double SHARE_OF_MEAN = 0.3;

    /** The elements in a cell. */
    public int length;

    private int count;
    private double[] levels = {};

    /** For each cell, how many values are below its level, or missing. */
    private int[] weak = {};

    /** Measures a run with this many interleaved channels, in cells of so many taps. */
    public <A> void measure(
        ScanLeaves<A> scan, A values, int from, int elements, int taps, int channels) {
      length = taps * channels;
      count = Shapes.ceilDiv(elements, length);
      if (levels.length < count) {
        levels = new double[2 * count];
        weak = new int[2 * count];
      }
      for (int cell = 0; cell < count; cell++) {
        int first = from + cell * length;
        int end = Math.min(from + elements, first + length);
        // All the weak values could be in one channel, so the level leaves fewer.
        levels[cell] =
            SHARE_OF_MEAN / channels * scan.sumOfMagnitudes(values, first, end) / (end - first);
        weak[cell] =
            levels[cell] > 0
                ? length - (end - first) + scan.countBelow(values, first, end, levels[cell])
                : length;
      }
    }
  }

  /**
   * Returns a bound for every output in a cell of the full result, whose cells are as long as the
   * samples'.
   */
  public static double of(Cells samples, Cells taps, int cell) {
    double sum = 0;
    for (int j = Math.max(0, cell - samples.count + 1); j < Math.min(taps.count, cell); j++) {
      int i = cell - j;
      int pairs = taps.length - taps.weak[j] - samples.weak[i] - samples.weak[i - 1];
      if (pairs > 0) {
        sum += pairs * taps.levels[j] * Math.min(samples.levels[i], samples.levels[i - 1]);
      }
    }
    return sum;
  }
}
