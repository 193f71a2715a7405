package io.faltung.core.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Along which axes of a signal those of a kernel lie. Everything else works on kernels of the
 * signal's own rank, which this makes.
 *
 * @param along for each axis of the kernel, one of the signal's
 */
public record Axes(int[] along) {
  /** Copies a caller's choice, and refuses one that no signal could have. */
  public static Axes of(int... along) {
    if (along.length == 0
        || Arrays.stream(along).filter(axis -> axis >= 0).distinct().count() < along.length) {
      throw new IllegalArgumentException(
          "axes needs at least one axis, none negative and none twice, not "
              + Arrays.toString(along));
    }
    return new Axes(along.clone());
  }

  /** Returns every axis, in order. */
  public static Axes all(int rank) {
    int[] along = new int[rank];
    for (int axis = 0; axis < rank; axis++) {
      along[axis] = axis;
    }
    return new Axes(along);
  }

  /**
   * Spreads one value for each axis of the kernel over the signal's, where the rest keep theirs.
   */
  public int[] lift(String what, int[] values, int[] others) {
    if (values.length != along.length) {
      throw new IllegalArgumentException(
          "the "
              + what
              + " "
              + Arrays.toString(values)
              + " has "
              + values.length
              + " axes, but the kernel lies along the signal's axes "
              + Arrays.toString(along));
    }
    int[] lifted = others.clone();
    for (int i = 0; i < along.length; i++) {
      if (along[i] >= lifted.length) {
        throw new IllegalArgumentException(
            "there is no axis " + along[i] + " in a signal of " + lifted.length + " axes");
      }
      lifted[along[i]] = values[i];
    }
    return lifted;
  }

  /**
   * Returns which of a kernel's taps stands at each place once it is lifted; null if none moves.
   */
  public int @Nullable [] order(int[] kernel, int rank) {
    boolean rising = true;
    for (int i = 1; i < along.length; i++) {
      rising &= along[i - 1] < along[i];
    }
    if (rising) {
      return null;
    }
    int[] shape = lift("kernel's shape", kernel, Shapes.ones(rank));
    int[] strides = lift("kernel's shape", Shapes.strides(kernel), new int[rank]);
    int[] order = new int[Shapes.size(shape)];
    Arrays.setAll(order, tap -> Shapes.offset(tap, shape, strides));
    return order;
  }
}
