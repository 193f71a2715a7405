package io.faltung.fft;

import io.faltung.core.Grid;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Shapes;
import java.util.Arrays;

/** Lays a real or complex grid into the corner of a complex one. */
final class Padding {
  private Padding() {}

  static double[] complex(Grid<double[]> grid, int[] padded) {
    int[] shape = grid.shape();
    Shapes.requireRank("padded shape", padded, shape.length);
    for (int axis = 0; axis < shape.length; axis++) {
      if (padded[axis] < shape[axis]) {
        throw new IllegalArgumentException(
            "shape " + Arrays.toString(shape) + " cannot be padded to " + Arrays.toString(padded));
      }
    }
    double[] values = new double[Shapes.length(2L * Shapes.size(padded))];
    int[] strides = Shapes.strides(padded);
    int parts = grid.data().length > grid.size() ? 2 : 1;
    int width = Shapes.width(shape);
    for (int row = 0; row * (long) width < grid.size(); row++) {
      DoubleStorage.INSTANCE.moveRows(
          grid.data(),
          parts * row * width,
          parts,
          1,
          values,
          2 * Shapes.rowOffset(row, shape, strides),
          2,
          width,
          parts);
    }
    return values;
  }
}
