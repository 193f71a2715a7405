package io.faltung.fft.internal.repair;

import java.util.Arrays;

/** An {@link Envelope} seen along one axis: a level for each cell of a range of positions. */
final class Profile {
  double[] levels = {};
  int from;
  int to;

  private int origin;
  private int shift;

  /**
   * Covers a range with cells of 2 to a power, the first of which starts at an origin. Its levels
   * are yet to be set.
   */
  Profile reset(int first, int end, int cellOrigin, int cellShift) {
    from = first;
    to = end;
    origin = cellOrigin;
    shift = cellShift;
    levels = Plane.atLeast(levels, cell(to - 1) + 1);
    return this;
  }

  void clear() {
    Arrays.fill(levels, 0, cell(to - 1) + 1, Double.NEGATIVE_INFINITY);
  }

  void raise(int cell, double level) {
    levels[cell] = level > levels[cell] ? level : levels[cell];
  }

  private int cell(int position) {
    return position - origin >> shift;
  }

  int start(int cell) {
    return Math.max(from, origin + (cell << shift));
  }

  int end(int cell) {
    return Math.min(to, origin + (cell + 1 << shift));
  }

  private double centre(int cell) {
    return 0.5 * (start(cell) + end(cell) - 1);
  }

  private double tilted(int cell, double slope) {
    return levels[cell] + slope * centre(cell);
  }

  /** Returns the greatest level once each position's is raised by a slope times the position. */
  double peak(double slope) {
    int first = cell(from);
    int last = cell(to - 1);
    double greatest = Math.max(tilted(first, slope), tilted(last, slope));
    // The cells between those two are whole, so the tilt rises evenly over them.
    double tilt = slope * centre(first + 1);
    double step = slope * (1 << shift);
    for (int cell = first + 1; cell < last; cell++, tilt += step) {
      if (levels[cell] + tilt > greatest) {
        greatest = levels[cell] + tilt;
      }
    }
    return greatest;
  }

  /**
   * Takes off the ends whatever is surely this many bits below the tilted peak; with +∞, just the
   * zeros.
   */
  void trim(double slope, double bits) {
    double lowest =
        bits == Double.POSITIVE_INFINITY
            ? Double.NEGATIVE_INFINITY
            : peak(slope) - bits - Math.abs(slope) * (1 << shift) - 2 * Envelope.ERROR;
    while (from < to && tilted(cell(from), slope) <= lowest) {
      from = end(cell(from));
    }
    while (from < to && tilted(cell(to - 1), slope) <= lowest) {
      to = start(cell(to - 1));
    }
  }

  /** An output's greatest term, as far as cells can tell. */
  static final class Term {
    /** Its level, or −∞ if the output has no term. */
    double level;

    /** The sum of the centres of its two cells, by which a slope raises it. */
    private double position;

    /** Becomes the greatest term of an output. */
    void find(Profile samples, Profile taps, int output) {
      level = Double.NEGATIVE_INFINITY;
      int first = Math.max(taps.from, output - samples.to + 1);
      int last = Math.min(taps.to - 1, output - samples.from);
      int best = first;
      int step = 1 << taps.shift;
      // The middle of each cell of taps is tried, and the ends of the range.
      int middle = taps.origin + (taps.cell(first) << taps.shift) + step / 2;
      for (int end = last + step / 2; middle <= end && first <= last; middle += step) {
        int tap = Math.max(first, Math.min(last, middle));
        double sum = taps.levels[taps.cell(tap)] + samples.levels[samples.cell(output - tap)];
        if (sum > level) {
          level = sum;
          best = tap;
        }
      }
      position = taps.centre(taps.cell(best)) + samples.centre(samples.cell(output - best));
    }

    /** Returns its level when both inputs are tilted. */
    double tilted(double slope) {
      return level + slope * position;
    }
  }
}
