package io.faltung.fft.internal;

import io.faltung.core.internal.Shapes;

/**
 * A block of doubles, addressed by the coordinates of a {@link Box}. It may own its array, or wrap
 * another's.
 */
final class Plane {
  /** A register block may read or write this far past the last value. */
  private static final int SLACK = 128;

  private static final double[] NONE = {};

  final Box box;
  final int[] strides;
  double[] data = NONE;
  private int base;
  private double[] room = NONE;

  Plane(int rank) {
    box = new Box(rank);
    strides = new int[rank];
  }

  /** Becomes a box of this shape, from position 0, within an array. */
  Plane over(double[] array, int corner, int[] shape, int[] layout) {
    box.set(shape);
    System.arraycopy(layout, 0, strides, 0, strides.length);
    data = array;
    base = corner;
    return this;
  }

  /** Becomes a box of this shape, from position 0, with arbitrary values. */
  Plane own(int[] shape) {
    box.set(shape);
    return own(box);
  }

  /** Becomes this box, row-major from the start of its own array, with arbitrary values. */
  Plane own(Box positions) {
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

  /** Returns the array if it is long enough, and otherwise a new one with room to spare. */
  static double[] atLeast(double[] array, int length) {
    return array.length >= length
        ? array
        : new double[(int) Math.min(Shapes.MAX_SIZE, length + length / 4L)];
  }
}
