package io.faltung.internal.pipeline;

import io.faltung.core.internal.Shapes;

/**
 * A box cut into tiles of one shape; the last on each axis may be shorter.
 *
 * @param box the box's shape
 * @param tile a tile's shape
 */
record Cuts(int[] box, int[] tile) {
  int count() {
    int count = 1;
    for (int axis = 0; axis < box.length; axis++) {
      count *= Shapes.ceilDiv(box[axis], tile[axis]);
    }
    return count;
  }

  /** Sets a corner and a shape to those of a tile, where the box starts at an origin. */
  void place(int index, long[] origin, long[] corner, int[] shape) {
    for (int axis = box.length - 1, rest = index; axis >= 0; axis--) {
      int count = Shapes.ceilDiv(box[axis], tile[axis]);
      int skipped = rest % count * tile[axis];
      rest /= count;
      corner[axis] = origin[axis] + skipped;
      shape[axis] = Math.min(tile[axis], box[axis] - skipped);
    }
  }
}
