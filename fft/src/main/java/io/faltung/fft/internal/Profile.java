package io.faltung.fft.internal;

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

  private double tilted(int cell, double slope) {
    return levels[cell] + slope * 0.5 * (start(cell) + end(cell) - 1);
  }

  /** Returns the greatest level once each position's is raised by a slope times the position. */
  double peak(double slope) {
    double greatest = Double.NEGATIVE_INFINITY;
    for (int cell = cell(from), last = cell(to - 1); cell <= last; cell++) {
      double level = tilted(cell, slope);
      greatest = level > greatest ? level : greatest;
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

  /** Returns about the level of an output's greatest term, when both inputs are tilted. */
  static double greatestTerm(Profile samples, Profile taps, int output, double slope) {
    double greatest = Double.NEGATIVE_INFINITY;
    int first = Math.max(taps.from, output - samples.to + 1);
    int last = Math.min(taps.to - 1, output - samples.from);
    for (int cell = taps.cell(first), end = taps.cell(last); cell <= end && first <= last; cell++) {
      int tap = Math.max(first, Math.min(last, taps.start(cell) + taps.end(cell) - 1 >> 1));
      double level = taps.tilted(cell, slope) + samples.tilted(samples.cell(output - tap), slope);
      greatest = level > greatest ? level : greatest;
    }
    return greatest;
  }
}
