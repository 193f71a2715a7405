package io.faltung.fft.internal.repair;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;

/**
 * A block of doubles, addressed by the coordinates of a {@link Box}. It may own its array, or wrap
 * another's.
 */
public final class Plane {
  /** A register block may read or write this far past the last value. */
  private static final int SLACK = 128;

  /** A pass takes runs of at most this length, which a ramp can cover. */
  private static final int RUN = 512;

  private static final double[] NONE = {};

  /** The positions that it holds. */
  public final Box box;

  /** The layout of the data. */
  public final int[] strides;

  /** The array that holds the values. */
  public double[] data = NONE;

  private final ScanLeaves<double[]> scan = Providers.chosen().scan(DoubleStorage.INSTANCE);
  private int base;
  private double[] room = NONE;

  /** What is done from a run of one plane to the same positions of another. */
  interface Pass {
    void apply(double[] in, int at, double[] out, int outAt, int count);
  }

  Plane(int rank) {
    box = new Box(rank);
    strides = new int[rank];
  }

  /** Becomes a box of this shape, from position 0, within an array. */
  public Plane over(double[] array, int corner, int[] shape, int[] layout) {
    box.set(shape);
    System.arraycopy(layout, 0, strides, 0, strides.length);
    data = array;
    base = corner;
    return this;
  }

  /** Becomes a box of this shape, from position 0, with arbitrary values. */
  public Plane own(int[] shape) {
    box.set(shape);
    return own(box);
  }

  /** Becomes this box, row-major from the start of its own array, with arbitrary values. */
  public Plane own(Box positions) {
    box.set(positions);
    for (int axis = box.last, stride = 1; axis >= 0; stride *= box.length(axis--)) {
      strides[axis] = stride;
    }
    room = atLeast(room, box.volume() + SLACK);
    data = room;
    base = 0;
    return this;
  }

  /** Returns where a position lies in the array. */
  int at(int[] position) {
    int at = base;
    for (int axis = 0; axis < strides.length; axis++) {
      at += (position[axis] - box.from[axis]) * strides[axis];
    }
    return at;
  }

  /** Returns where a row of a part starts in the array. */
  int rowStart(Box part, int row) {
    int at = base + (part.from[box.last] - box.from[box.last]) * strides[box.last];
    for (int axis = box.last - 1, rest = row; axis >= 0; rest /= part.length(axis--)) {
      at += (part.from[axis] + rest % part.length(axis) - box.from[axis]) * strides[axis];
    }
    return at;
  }

  /** Applies a pass to all runs of a part. */
  void pass(Box part, Pass pass, Plane target) {
    for (int row = 0, rows = part.rows(), width = part.width(); row < rows; row++) {
      int from = rowStart(part, row);
      int to = target.rowStart(part, row);
      for (int x = 0; x < width; x += RUN) {
        pass.apply(data, from + x, target.data, to + x, Math.min(RUN, width - x));
      }
    }
  }

  /** Returns the greatest magnitude in a part. */
  double peak(Box part) {
    double peak = 0;
    for (int row = 0, rows = part.rows(); row < rows; row++) {
      int at = rowStart(part, row);
      peak = Math.max(peak, scan.peak(data, at, at + part.width()));
    }
    return peak;
  }

  /** Returns the sum of the magnitudes in a part. */
  double mass(Box part) {
    double mass = 0;
    for (int row = 0, rows = part.rows(); row < rows; row++) {
      int at = rowStart(part, row);
      mass += scan.sumOfMagnitudes(data, at, at + part.width());
    }
    return mass;
  }

  /** Returns the array if it is long enough, and otherwise a new one with room to spare. */
  static double[] atLeast(double[] array, int length) {
    return array.length >= length
        ? array
        : new double[(int) Math.min(Shapes.MAX_SIZE, length + length / 4L)];
  }
}
