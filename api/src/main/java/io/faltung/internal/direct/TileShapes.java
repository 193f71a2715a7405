package io.faltung.internal.direct;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;

/** Chooses how large the tiles of a direct algorithm are. */
public final class TileShapes {
  private TileShapes() {}

  /**
   * Returns a limit on a tile's shape.
   *
   * @param outputs about how many outputs a tile should have
   * @param widest the most samples in a row, unless there are too few rows to make up the outputs
   * @param overlaps each side is at least this many times its overlap with the next tile
   */
  public static int[] limit(Geometry geometry, int outputs, int widest, double overlaps) {
    int last = geometry.rowAxis();
    int channels = geometry.channels();
    int[] limit = geometry.output().clone();
    // Tiles overlap by whole pixels, so one of several channels gives up only part of its width.
    double pixels = Math.max(1, outputs / (Math.sqrt(channels) * Shapes.volume(geometry.stride())));
    double row = Math.max(1, Math.min(widest / channels / geometry.stride()[last], (int) pixels));
    double left = pixels / Math.min(row, geometry.output()[last]);
    int sharing = 0;
    for (int axis = 0; axis < last; axis++) {
      sharing += geometry.kernel()[axis] > 1 ? 1 : 0;
    }
    double rows = 1;
    // Axes along which tiles overlap share the room equally; the others take what is left.
    for (int pass = 0; pass < 2; pass++) {
      for (int axis = last - 1; axis >= 0; axis--) {
        if ((geometry.kernel()[axis] > 1) == (pass == 0)) {
          double side = sharing > 1 ? Math.max(8, Math.pow(left, 1.0 / sharing)) : left;
          sharing--;
          limit[axis] = side(geometry, axis, side, overlaps);
          left /= limit[axis];
          rows *= limit[axis];
        }
      }
    }
    limit[last] = side(geometry, last, Math.max(row, pixels / rows), overlaps);
    return limit;
  }

  private static int side(Geometry geometry, int axis, double wanted, double overlaps) {
    double side =
        Math.max(wanted, overlaps * (geometry.kernel()[axis] - 1) / geometry.stride()[axis]);
    return (int) Math.max(1, Math.min(geometry.output()[axis], side));
  }
}
