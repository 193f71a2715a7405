package io.faltung.internal.pipeline;

import io.faltung.core.internal.Layout;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;

/**
 * A box of a stage's output, and where it lies in an array. Along the last axis its elements follow
 * one another. A worker moves one instance from box to box, so that it allocates nothing for each.
 *
 * @param <A> the array
 */
public final class Patch<A> {
  /** Last axes of up to this many elements together are a pixel's channels, and not a row. */
  public static final int MOST_CHANNELS = 32;

  /** The first position on each axis. */
  public final long[] from;

  /** The length of each axis. */
  public final int[] shape;

  /** The distance between neighbours on each axis. */
  public final int[] strides;

  /** The array. */
  public A data;

  /** Where the first element lies. */
  public int at;

  /** Up to here the array may be read, though what lies outside the box is arbitrary. */
  int limit;

  Patch(int rank, A none) {
    from = new long[rank];
    shape = new int[rank];
    strides = new int[rank];
    data = none;
  }

  /** Returns the number of axes. */
  public int rank() {
    return shape.length;
  }

  /** Tells whether the box has no element. */
  public boolean isEmpty() {
    return Shapes.count(shape, rank()) == 0;
  }

  /**
   * Returns how many axes are left in front once the last ones that make a single run are taken.
   */
  public int outerAxes() {
    int axis = rank();
    for (int run = 1; axis > 0 && (shape[axis - 1] == 1 || strides[axis - 1] == run); axis--) {
      run *= shape[axis - 1];
    }
    return axis;
  }

  /** Returns the elements of the axes from this one on. */
  public int run(int outerAxes) {
    int run = 1;
    for (int axis = outerAxes; axis < rank(); axis++) {
      run *= shape[axis];
    }
    return run;
  }

  /** Returns where one of the runs starts that the first axes count. */
  public int start(int run, int outerAxes) {
    return at + Shapes.offset(run, shape, strides, outerAxes);
  }

  /** Tells whether the axes after one make a pixel, and the pixels along it follow one another. */
  public boolean hasRowsAlong(int axis) {
    return outerAxes() <= axis;
  }

  /**
   * Lets a leaf read past the box's end, as one does whose block is larger than the box. If the
   * array is too short for that, the box is moved to a longer one.
   */
  public void allowReadingPast(int elements, Worker<A> worker) {
    if ((long) at + Shapes.span(shape, strides) + elements > limit) {
      int[] dense = worker.spare(shape.length)[1];
      int size = 1;
      for (int axis = shape.length - 1; axis >= 0; axis--) {
        dense[axis] = size;
        size *= shape[axis];
      }
      limit = Shapes.length((long) size + elements);
      A copy = worker.scratch.get(Slot.UNPARTED, worker.storage, limit);
      worker.storage.moveBox(shape, data, at, strides, copy, 0, dense);
      System.arraycopy(dense, 0, strides, 0, dense.length);
      data = copy;
      at = 0;
    }
  }

  /** Returns a description of where the elements lie now, which does not move on with this. */
  public Layout layout() {
    return new Layout(at, shape.clone(), strides.clone());
  }
}
