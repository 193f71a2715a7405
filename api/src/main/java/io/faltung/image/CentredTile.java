package io.faltung.image;

import io.faltung.core.Grid;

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

  /** The tile in row-major order, with zeros in its gaps. */
  final A samples;

  /** No sample is larger in magnitude. */
  double peak;

  /** Whether the picture has a value here that is not finite. */
  boolean hasGaps;

  CentredTile(Pixels<A> type, Grid<A> picture, int[] shape) {
    this.type = type;
    this.picture = picture.data();
    rowStarts = Boxes.rowStarts(shape, picture.shape());
    width = Boxes.width(shape);
    samples = type.allocate(Boxes.size(shape));
  }

  /** Reads the tile that starts at an index of the picture. */
  void read(int first) {
    corner = first;
    hasGaps = false;
    double least = Double.MAX_VALUE;
    double most = -Double.MAX_VALUE;
    for (int row = 0; row < rowStarts.length; row++) {
      int from = row * width;
      System.arraycopy(picture, corner + rowStarts[row], samples, from, width);
      // Most rows lie within the range so far, which is quick to see.
      boolean within = type.liesWithin(samples, from, from + width, least, most);
      for (int i = from; !within && i < from + width; i++) {
        double sample = type.get(samples, i);
        if (!(sample >= least && sample <= most)) {
          boolean finite = Double.isFinite(sample);
          hasGaps |= !finite;
          least = finite ? Math.min(least, sample) : least;
          most = finite ? Math.max(most, sample) : most;
        }
      }
    }
    double half = Math.max(0, most / 2 - least / 2);
    scale = half == 0 ? 1 : Math.scalb(1.0, -Math.max(-1000, Math.getExponent(half)));
    peak = half * scale;
    type.scaleAndShift(samples, scale, -(most / 2 + least / 2) * scale);
    for (int i = 0; hasGaps && i < type.length(samples); i++) {
      if (!Double.isFinite(type.get(samples, i))) {
        type.set(samples, i, 0);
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
