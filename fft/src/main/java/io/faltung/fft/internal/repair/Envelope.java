package io.faltung.fft.internal.repair;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;

/**
 * The level of a {@link Plane}: the base-2 logarithm of the greatest magnitude in each cell of each
 * row.
 */
final class Envelope {
  /** How far a level may be from the true logarithm. */
  static final double ERROR = 0.1;

  private final ScanLeaves<double[]> scan = Providers.chosen().scan(DoubleStorage.INSTANCE);
  private final Plane plane;
  private double[] levels = {};
  private int cells;

  /** A cell has 2 to this power of values. */
  int shift;

  Envelope(Plane plane) {
    this.plane = plane;
  }

  /** Measures the plane as it now is. Its rows follow one another. */
  void measure(int cellShift) {
    shift = cellShift;
    int width = plane.box.width();
    cells = Shapes.ceilDiv(width, 1 << shift);
    levels = Plane.atLeast(levels, plane.box.rows() * cells);
    for (int row = 0, rows = plane.box.rows(), i = 0; row < rows; row++) {
      for (int x = 0; x < width; x += 1 << shift) {
        levels[i++] = level(row * width + x, row * width + Math.min(width, x + (1 << shift)));
      }
    }
  }

  /** Returns the level of a run of the plane's values, or −∞ if all are zero. */
  private double level(int from, int to) {
    double peak = scan.peak(plane.data, from, to);
    // A double's bits are about its logarithm, in fixed point.
    return peak == 0
        ? Double.NEGATIVE_INFINITY
        : peak < Double.MIN_NORMAL
            ? Math.log(peak) / Math.log(2)
            : Double.doubleToRawLongBits(peak) * 0x1p-52 - Double.MAX_EXPONENT;
  }

  private int firstCell(Box part) {
    return part.from[part.last] - plane.box.from[part.last] >> shift;
  }

  private int cellCount(Box part) {
    return (part.to[part.last] - 1 - plane.box.from[part.last] >> shift) - firstCell(part) + 1;
  }

  private int rowStart(Box part, int[] position) {
    return plane.at(position) / plane.box.width() * cells + firstCell(part);
  }

  /**
   * Sets, for each axis, the greatest level at each place on it within a part. On a line, the cells
   * at the ends are measured exactly.
   */
  void project(Box part, Profile[] profiles, int[] position) {
    int last = part.last;
    int count = cellCount(part);
    Profile along =
        profiles[last].reset(
            part.from[last],
            part.to[last],
            plane.box.from[last] + (firstCell(part) << shift),
            shift);
    if (last == 0) {
      System.arraycopy(levels, firstCell(part), along.levels, 0, count);
      int origin = plane.box.from[0];
      along.levels[0] = level(along.start(0) - origin, along.end(0) - origin);
      along.levels[count - 1] =
          level(along.start(count - 1) - origin, along.end(count - 1) - origin);
      return;
    }
    for (int axis = 0; axis <= last; axis++) {
      (axis == last
              ? along
              : profiles[axis].reset(part.from[axis], part.to[axis], part.from[axis], 0))
          .clear();
    }
    for (int row = 0, rows = part.rows(); row < rows; row++) {
      int at = rowStart(part, part.locate(row, position));
      double greatest = Double.NEGATIVE_INFINITY;
      for (int cell = 0; cell < count; cell++) {
        along.raise(cell, levels[at + cell]);
        greatest = levels[at + cell] > greatest ? levels[at + cell] : greatest;
      }
      for (int axis = 0; axis < last; axis++) {
        profiles[axis].raise(position[axis] - part.from[axis], greatest);
      }
    }
  }

  /**
   * Returns about the greatest level in a part that is tilted by these slopes from its first
   * corner. Cells count whole.
   */
  double tiltedPeak(Box part, double[] slopes, int[] position) {
    int last = part.last;
    int count = cellCount(part);
    double firstCentre =
        plane.box.from[last] + ((firstCell(part) + 0.5) * (1 << shift)) - part.from[last];
    double step = slopes[last] * (1 << shift);
    double greatest = Double.NEGATIVE_INFINITY;
    for (int row = 0, rows = part.rows(); row < rows; row++) {
      int at = rowStart(part, part.locate(row, position));
      double tilt = slopes[last] * firstCentre;
      for (int axis = 0; axis < last; axis++) {
        tilt += slopes[axis] * (position[axis] - part.from[axis]);
      }
      for (int cell = 0; cell < count; cell++, tilt += step) {
        greatest = levels[at + cell] + tilt > greatest ? levels[at + cell] + tilt : greatest;
      }
    }
    return greatest;
  }
}
