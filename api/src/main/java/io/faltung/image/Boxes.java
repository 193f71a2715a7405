package io.faltung.image;

import io.faltung.core.Grid;
import io.faltung.core.internal.Shapes;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Index arithmetic on row-major boxes. */
final class Boxes {
  private Boxes() {}

  /** Returns a value for each axis. */
  static int[] each(int rank, IntUnaryOperator value) {
    return IntStream.range(0, rank).map(value).toArray();
  }

  /** Returns the distance between neighbours on an axis. */
  static int stride(int[] shape, int axis) {
    return Shapes.size(Arrays.copyOfRange(shape, axis + 1, shape.length));
  }

  /** Returns where each row of a box starts, when it lies in the corner of a larger one. */
  static int[] rowStarts(int[] box, int[] whole) {
    return rowStarts(box, whole, (axis, index) -> index);
  }

  /**
   * The same, with each index taken to another first. Rows that go to −1 on some axis start at −1.
   */
  static int[] rowStarts(int[] box, int[] whole, IntBinaryOperator place) {
    int[] starts = {0};
    for (int axis = 0; axis < box.length - 1; axis++) {
      int stride = stride(whole, axis);
      int[] longer = new int[starts.length * box[axis]];
      for (int i = 0; i < longer.length; i++) {
        int before = starts[i / box[axis]];
        int index = place.applyAsInt(axis, i % box[axis]);
        longer[i] = before < 0 || index < 0 ? -1 : before + index * stride;
      }
      starts = longer;
    }
    return starts;
  }

  static void requireSameRank(Grid<?> picture, String what, Grid<?> other) {
    if (other.rank() != picture.rank()) {
      throw new IllegalArgumentException(
          "the "
              + what
              + " has shape "
              + Arrays.toString(other.shape())
              + ", but needs as many axes as the picture, "
              + Arrays.toString(picture.shape()));
    }
  }
}
