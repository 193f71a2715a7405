package io.faltung.core.internal;

import io.faltung.core.Boundary;

/**
 * A signal and what lies beyond its edges.
 *
 * @param <A> the array
 * @param data the samples
 * @param fill one element, which stands wherever no sample does
 * @param mover copies elements out of {@code data} and {@code fill}
 */
public record Signal<A>(A data, A fill, Mover<A, A> mover) {
  /**
   * Tells whether {@code data} holds the samples one after another, for a leaf to read in place.
   */
  public boolean plain() {
    return mover instanceof Storage;
  }

  /**
   * Copies any box of the extended signal to {@code at} in a target laid out with these strides.
   */
  public <B> void read(
      Geometry geometry,
      long[] from,
      int[] extent,
      Mover<A, B> by,
      B target,
      int at,
      int[] strides) {
    read(geometry, 0, 0, from, extent, by, target, at, strides);
  }

  /** {@code outer} is the row-major index over the axes before this one, or −1 beyond the edges. */
  private <B> void read(
      Geometry geometry,
      int axis,
      int outer,
      long[] from,
      int[] extent,
      Mover<A, B> by,
      B target,
      int at,
      int[] strides) {
    Boundary boundary = geometry.boundary();
    int n = geometry.signal()[axis];
    if (axis < extent.length - 1) {
      for (int i = 0; i < extent[axis]; i++) {
        int source = outer < 0 ? -1 : boundary.source(from[axis] + i, n);
        read(
            geometry,
            axis + 1,
            source < 0 ? -1 : outer * n + source,
            from,
            extent,
            by,
            target,
            at + i * strides[axis],
            strides);
      }
    } else if (outer < 0) {
      by.move(fill, 0, 0, target, at, extent[axis]);
    } else {
      readRow(boundary, n, outer * n, from[axis], extent[axis], by, target, at);
    }
  }

  /** Cuts a row into runs that go forwards, go backwards or stand still. */
  private <B> void readRow(
      Boundary boundary, int n, int row, long from, int count, Mover<A, B> by, B target, int at) {
    for (int done = 0; done < count; ) {
      long position = from + done;
      int source = boundary.source(position, n);
      boolean inside = source >= 0 && source == position;
      int step = 0;
      long run;
      if (!inside && (source < 0 || n == 1 || boundary.equals(Boundary.NEAREST))) {
        run = position < 0 ? -position : count;
      } else if (!inside && boundary.source(position + 1, n) == source - 1) {
        step = -1;
        run = boundary.equals(Boundary.WRAP) ? 1 : source + 1;
      } else {
        step = 1;
        run = inside || boundary.source(position + 1, n) == source + 1 ? n - source : 1;
      }
      int length = (int) Math.min(run, count - done);
      by.move(
          source < 0 ? fill : data, source < 0 ? 0 : row + source, step, target, at + done, length);
      done += length;
    }
  }
}
