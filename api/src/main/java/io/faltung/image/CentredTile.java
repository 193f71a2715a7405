package io.faltung.image;

import io.faltung.core.Grid;
import io.faltung.core.internal.Shapes;
import java.util.stream.IntStream;

/**
 * A tile of a picture, scaled by a power of two that keeps squares within range, and moved so that
 * its finite samples lie evenly about zero.
 *
 * @param <A> the array
 */
final class CentredTile<A> {
  private final Pixels<A> type;
  private final A picture;
  private final int[] rowStarts;
  private final int width;
  private int corner;
  private double scale;

  /** The tile in row-major order, with its gaps filled. */
  final A samples;

  /** No sample is larger in magnitude. */
  double peak;

  /** Whether the picture has a value here that is not finite. */
  boolean hasGaps;

  CentredTile(Pixels<A> type, Grid<A> picture, int[] shape) {
    this.type = type;
    this.picture = picture.data();
    rowStarts = Boxes.rowStarts(shape, picture.shape());
    width = Shapes.width(shape);
    samples = type.allocate(Shapes.size(shape));
  }

  /** Reads the tile that starts at an index of the picture. */
  void read(int first) {
    corner = first;
    for (int row = 0; row < rowStarts.length; row++) {
      System.arraycopy(picture, corner + rowStarts[row], samples, row * width, width);
    }
    Pixels.Range range = type.range(samples);
    hasGaps = !range.isFinite();
    if (hasGaps) {
      fillGaps();
      range = type.range(samples);
    }
    double middle = type.rounded(range.most() / 2 + range.least() / 2);
    double reach = Math.max(range.most() - middle, middle - range.least());
    int exponent = Math.getExponent(Math.max(reach, type.smallestNormal()));
    scale = reach == 0 ? 1 : Math.scalb(1.0, -exponent);
    peak = reach * scale;
    type.subtractAndScale(samples, middle, scale);
  }

  /** No score that counts reads a gap, so any value within the range may stand in it. */
  private void fillGaps() {
    double filler =
        IntStream.range(0, type.length(samples))
            .mapToDouble(i -> type.get(samples, i))
            .filter(Double::isFinite)
            .findFirst()
            .orElse(0);
    for (int i = 0; i < type.length(samples); i++) {
      if (!Double.isFinite(type.get(samples, i))) {
        type.set(samples, i, filler);
      }
    }
  }

  /** Copies a row that is scaled but not moved, and so has lost no digit. Gaps stay. */
  void exactRow(int row, double[] target, int to) {
    type.widen(picture, corner + rowStarts[row], target, to, width);
    for (int x = to; x < to + width; x++) {
      target[x] *= scale;
    }
  }
}
