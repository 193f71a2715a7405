package io.faltung.fft.internal.repair;

import io.faltung.fft.internal.transform.Transform;
import io.faltung.simd.internal.Providers;
import java.util.Arrays;

/**
 * Lays a box of samples and a box of taps out flat, with the same strides, so that one transform
 * convolves them and no term wraps round into a wanted output.
 */
final class ProductLayout {
  /**
   * About what one element of a block takes, for three transforms and the passes round them; and a
   * block beside that.
   */
  private static final double ELEMENT_NANOS = 1.2 + 14.0 / Providers.lanes(Double.BYTES);

  private static final double SETUP_NANOS = 4000;

  private static final int LARGEST = 1 << 30;

  /** Every output that has a term. The block of results starts at its first corner. */
  final Box full;

  /** The elements of a block. */
  int size;

  private final int[] extent;
  private final int[] strides;
  private final int[] position;
  private final Plane block;

  ProductLayout(int rank) {
    full = new Box(rank);
    extent = new int[rank];
    strides = new int[rank];
    position = new int[rank];
    block = new Plane(rank);
  }

  /** Returns about how long a whole product of this size takes. It is the unit of all budgets. */
  static double nanos(double size) {
    return SETUP_NANOS + ELEMENT_NANOS * size;
  }

  /** Chooses the layout, and returns about how long its product takes: +∞ if no array holds it. */
  double plan(Box samples, Box taps, Box wanted) {
    full.setSums(samples, taps);
    double volume = 1;
    for (int axis = full.last; axis >= 0; axis--) {
      int kept = Math.max(wanted.to[axis] - full.from[axis], full.to[axis] - wanted.from[axis]);
      extent[axis] = Math.max(kept, Math.max(samples.length(axis), taps.length(axis)));
      strides[axis] = (int) volume;
      volume *= extent[axis];
    }
    size = (int) Transform.size((long) Math.min(volume, LARGEST));
    return volume > LARGEST ? Double.POSITIVE_INFINITY : nanos(size);
  }

  /** Returns how many elements lie from the first to the last of a box. */
  int span(Box part) {
    int span = 1;
    for (int axis = 0; axis < strides.length; axis++) {
      span += (part.length(axis) - 1) * strides[axis];
    }
    return span;
  }

  /**
   * Returns a block as a plane that starts at a box's first corner. It holds until the next call.
   */
  Plane view(double[] data, int base, Box corner) {
    block.over(data, base, extent, strides).box.moveTo(corner);
    return block;
  }

  /** Sets to zero the first elements of a block that starts at a corner, but for a part's rows. */
  void clearAround(Box part, Box corner, double[] data, int base, int length) {
    Plane target = view(data, base, corner);
    int from = base;
    for (int row = 0, rows = part.rows(); row < rows; row++) {
      int start = target.at(part.locate(row, position));
      Arrays.fill(data, from, start, 0);
      from = start + part.width();
    }
    Arrays.fill(data, from, base + length, 0);
  }

  /** Fills a block that starts at a corner with zeros and a converted part of a plane. */
  void fill(Plane source, Box part, Box corner, Plane.Pass convert, double[] data, int base) {
    clearAround(part, corner, data, base, size);
    source.pass(part, convert, view(data, base, corner));
  }
}
