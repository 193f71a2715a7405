package io.faltung.fft.internal.repair;

import java.util.Arrays;

/**
 * A box of positions, from {@code from} up to {@code to} on each axis. It is changed in place, so
 * that repairs allocate nothing.
 */
public final class Box {
  /** The first position on each axis. */
  public final int[] from;

  /** The position after the last on each axis. */
  public final int[] to;

  /** The last axis, along which rows lie. */
  final int last;

  /** Creates an empty box. */
  public Box(int rank) {
    from = new int[rank];
    to = new int[rank];
    last = rank - 1;
  }

  Box set(Box other) {
    System.arraycopy(other.from, 0, from, 0, from.length);
    System.arraycopy(other.to, 0, to, 0, to.length);
    return this;
  }

  Box set(int[] shape) {
    Arrays.fill(from, 0);
    System.arraycopy(shape, 0, to, 0, to.length);
    return this;
  }

  /** Keeps its shape, and moves to start where another box does. */
  void moveTo(Box other) {
    for (int axis = 0; axis <= last; axis++) {
      to[axis] += other.from[axis] - from[axis];
      from[axis] = other.from[axis];
    }
  }

  /** Becomes every difference of a position of one box and a position of another. */
  Box setDifferences(Box a, Box b) {
    for (int axis = 0; axis <= last; axis++) {
      from[axis] = a.from[axis] - b.to[axis] + 1;
      to[axis] = a.to[axis] - b.from[axis];
    }
    return this;
  }

  /** Becomes every sum of a position of one box and a position of another. */
  Box setSums(Box a, Box b) {
    for (int axis = 0; axis <= last; axis++) {
      from[axis] = a.from[axis] + b.from[axis];
      to[axis] = a.to[axis] + b.to[axis] - 1;
    }
    return this;
  }

  Box intersect(Box other) {
    for (int axis = 0; axis <= last; axis++) {
      from[axis] = Math.max(from[axis], other.from[axis]);
      to[axis] = Math.min(to[axis], other.to[axis]);
    }
    return this;
  }

  boolean contains(Box other) {
    boolean within = true;
    for (int axis = 0; axis <= last; axis++) {
      within &= from[axis] <= other.from[axis] && other.to[axis] <= to[axis];
    }
    return within;
  }

  /** Returns the positions on an axis. */
  public int length(int axis) {
    return Math.max(0, to[axis] - from[axis]);
  }

  int width() {
    return length(last);
  }

  int rows() {
    int rows = 1;
    for (int axis = 0; axis < last; axis++) {
      rows *= length(axis);
    }
    return rows;
  }

  /** Returns the positions in all. */
  public int volume() {
    return rows() * width();
  }

  boolean isEmpty() {
    return volume() == 0;
  }

  /** Sets a position to the start of a row, and returns it. */
  int[] locate(int row, int[] position) {
    position[last] = from[last];
    for (int axis = last - 1, rest = row; axis >= 0; axis--) {
      position[axis] = from[axis] + (axis == 0 ? rest : rest % length(axis));
      rest /= axis == 0 ? 1 : length(axis);
    }
    return position;
  }
}
