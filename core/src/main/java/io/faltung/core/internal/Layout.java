package io.faltung.core.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where the elements of a box lie. Algorithms number a box's elements in row-major order, whatever
 * shape they give it, and this turns those numbers into places in the storage.
 *
 * @param offset the place of the first element
 * @param shape the length of each axis
 * @param strides the distance between neighbours on each axis
 */
public record Layout(int offset, int[] shape, int[] strides) {
  /** Any number of elements one after another, from the start of the storage. */
  public static final Layout DENSE = of(Integer.MAX_VALUE);

  /** Returns a row-major box at the start of the storage. */
  public static Layout of(int... shape) {
    return new Layout(0, shape, Shapes.strides(shape));
  }

  /** Returns this, further on in the storage. */
  public Layout moved(int by) {
    return new Layout(offset + by, shape, strides);
  }

  /** Returns some consecutive indices of an axis. */
  public Layout range(int axis, int first, int count) {
    return new Layout(offset + first * strides[axis], Shapes.with(shape, axis, count), strides);
  }

  /** Returns this with its last axis in front. */
  public Layout lastAxisFirst() {
    return rotated(shape.length - 1);
  }

  /** Returns this with its first axis at the end. */
  public Layout firstAxisLast() {
    return rotated(1);
  }

  private Layout rotated(int first) {
    int[] lengths = new int[shape.length];
    int[] steps = new int[shape.length];
    for (int axis = 0; axis < shape.length; axis++) {
      lengths[axis] = shape[(axis + first) % shape.length];
      steps[axis] = strides[(axis + first) % shape.length];
    }
    return new Layout(offset, lengths, steps);
  }

  /** Returns the layout of the numbers that make up the elements, which lie along one more axis. */
  public Layout ofParts(int parts) {
    int[] steps = Shapes.append(strides, 1);
    for (int axis = 0; axis < strides.length; axis++) {
      steps[axis] *= parts;
    }
    return new Layout(offset * parts, Shapes.append(shape, parts), steps);
  }

  /** Tells whether the elements lie one after another from the start of the storage. */
  public boolean isDense() {
    Layout merged = merged();
    return offset == 0 && merged.shape.length == 1 && merged.strides[0] == 1;
  }

  /** Returns the same elements in the same order, on as few axes as will do. */
  Layout merged() {
    if (shape.length == 1 && (shape[0] > 1 || strides[0] == 1)) {
      return this;
    }
    int[] lengths = Shapes.ones(shape.length);
    int[] steps = Shapes.ones(shape.length);
    int last = 0;
    for (int axis = 0; axis < shape.length; axis++) {
      if (shape[axis] != 1) {
        boolean followsOn = lengths[last] == 1 || steps[last] == (long) shape[axis] * strides[axis];
        last += followsOn ? 0 : 1;
        lengths[last] *= shape[axis];
        steps[last] = strides[axis];
      }
    }
    return new Layout(offset, Arrays.copyOf(lengths, last + 1), Arrays.copyOf(steps, last + 1));
  }

  /**
   * Returns the same elements in another shape, or null if no strides can give that. As in NumPy,
   * that is so if an axis of the new shape would straddle two that do not follow on in memory.
   */
  public @Nullable Layout reshaped(int[] wanted) {
    Layout merged = merged();
    int[] steps = new int[wanted.length];
    int own = merged.shape.length - 1;
    int used = 1;
    for (int axis = wanted.length - 1; axis >= 0; axis--) {
      if (own > 0 && used == merged.shape[own]) {
        own--;
        used = 1;
      }
      steps[axis] = used * merged.strides[own];
      used *= wanted[axis];
      if (own > 0 && merged.shape[own] % used != 0) {
        return null;
      }
    }
    return new Layout(offset, wanted, steps);
  }

  /** Tells whether each row of a job, channels and all, is one forward run, as vectors need. */
  public boolean hasWholeRows(Geometry geometry) {
    return strides[strides.length - 1] == 1 && strides[geometry.rowAxis()] == geometry.channels();
  }

  /** Returns a mover whose source indices are row-major numbers in this box. */
  public <A, B> Mover<A, B> gathering(Mover<A, B> mover) {
    return isDense() ? mover : new Strided.Gather<>(merged(), mover);
  }

  /** Returns a mover whose target indices are row-major numbers in this box. */
  public <A, B> Mover<A, B> scattering(Mover<A, B> mover) {
    return isDense() ? mover : new Strided.Scatter<>(merged(), mover);
  }
}
