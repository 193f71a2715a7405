package io.faltung.core.internal;

import io.faltung.core.Boundary;
import org.jspecify.annotations.Nullable;

/**
 * A signal and what lies beyond its edges.
 *
 * @param <A> the array that algorithms work on
 * @param storage how such arrays are held
 * @param data the samples, or whatever the converter takes as its source
 * @param fill one element, which stands wherever no sample does
 * @param converter gives samples that {@code data} does not hold one after another
 */
public record Signal<A>(Storage<A> storage, A data, A fill, @Nullable Mover<A, A> converter) {
  private static final int PIECE = 512;

  /** Creates a signal that an array holds as it is. */
  public Signal(Storage<A> storage, A data, A fill) {
    this(storage, data, fill, null);
  }

  /** Tells whether a leaf can read the samples in place. */
  public boolean plain() {
    return converter == null;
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
    int last = extent.length - 1;
    int channels = geometry.channels();
    // Whole pixels make a row of samples, and only its edges need to know of the channels.
    if (channels > 1
        && (from[last] != 0 || extent[last] != channels || strides[last - 1] != channels)) {
      channels = 1;
    }
    int rowAxis = channels > 1 ? last - 1 : last;
    Mover<A, B> samples = converting(by);
    Boundary boundary = geometry.boundary();
    int[] n = geometry.signal();
    int n0 = rowAxis == 0 ? 1 : n[rowAxis - 1];
    int height = rowAxis == 0 ? 1 : extent[rowAxis - 1];
    long top = rowAxis == 0 ? 0 : from[rowAxis - 1];
    int pitch = rowAxis == 0 ? 0 : strides[rowAxis - 1];
    int width = n[rowAxis] * channels;
    for (int plane = 0, planes = Shapes.count(extent, rowAxis - 1); plane < planes; plane++) {
      int outer = outer(geometry, from, extent, plane, rowAxis - 1);
      int corner = at + Shapes.offset(plane, extent, strides, rowAxis - 1);
      for (int y = 0, rows; y < height; y += rows) {
        int row = outer < 0 ? -1 : boundary.source(top + y, n0);
        int down = step(boundary, top + y, n0);
        rows = outer < 0 ? height : (int) Math.min(run(boundary, top + y, n0, down), height - y);
        for (int x = 0, count; x < extent[rowAxis]; x += count) {
          long position = from[rowAxis] + x;
          int column = boundary.source(position, n[rowAxis]);
          int step = step(boundary, position, n[rowAxis]);
          count = (int) Math.min(run(boundary, position, n[rowAxis], step), extent[rowAxis] - x);
          int source = (outer * n0 + row) * width + column * channels;
          int to = corner + y * pitch + x * channels;
          if (row < 0 || column < 0) {
            by.moveRows(fill, 0, 0, 0, target, to, pitch, rows, count * channels);
          } else if (channels == 1 || step == 1) {
            samples.moveRows(
                data, source, down * width, step, target, to, pitch, rows, count * channels);
          } else {
            for (int i = 0; i < rows; i++) {
              samples.moveRows(
                  data,
                  source + i * down * width,
                  step * channels,
                  1,
                  target,
                  to + i * pitch,
                  channels,
                  count,
                  channels);
            }
          }
        }
      }
    }
  }

  /** Returns the row-major index of a plane over the first axes, or −1 beyond the edges. */
  private static int outer(Geometry geometry, long[] from, int[] extent, int plane, int axes) {
    int outer = 0;
    for (int axis = axes - 1, rest = plane, scale = 1; axis >= 0; axis--) {
      int source =
          geometry.boundary().source(from[axis] + rest % extent[axis], geometry.signal()[axis]);
      if (source < 0) {
        return -1;
      }
      outer += source * scale;
      scale *= geometry.signal()[axis];
      rest /= extent[axis];
    }
    return outer;
  }

  /**
   * Returns 1, −1 or 0: whether the samples from a position on go forwards, backwards or stand
   * still.
   */
  private static int step(Boundary boundary, long position, int n) {
    if (position >= 0 && position < n) {
      return 1;
    }
    int source = boundary.source(position, n);
    if (source < 0 || n == 1 || boundary.equals(Boundary.NEAREST)) {
      return 0;
    }
    return !boundary.equals(Boundary.WRAP) && boundary.source(position + 1, n) < source ? -1 : 1;
  }

  /** Returns for how many positions they keep doing so. */
  private static long run(Boundary boundary, long position, int n, int step) {
    if (step == 0) {
      return position < 0 ? -position : Long.MAX_VALUE;
    }
    int source = boundary.source(position, n);
    if (step < 0) {
      return source + 1L;
    }
    return source == position || boundary.source(position + 1, n) == source + 1 ? n - source : 1;
  }

  /** Returns the mover that takes samples out of {@code data} and hands them to another. */
  @SuppressWarnings("unchecked") // A storage moves between arrays of its own type.
  private <B> Mover<A, B> converting(Mover<A, B> by) {
    Mover<A, A> first = converter;
    if (first == null) {
      return by;
    }
    if (by instanceof Storage) {
      return (Mover<A, B>) first;
    }
    A piece = storage.allocate(PIECE);
    return (source, from, step, target, to, count) -> {
      for (int done = 0; done < count; done += PIECE) {
        int run = Math.min(PIECE, count - done);
        first.move(source, from + done * step, step, piece, 0, run);
        by.move(piece, 0, 1, target, to + done, run);
      }
    };
  }

  /** Returns an array of exactly these samples, which is {@code data} itself where it can be. */
  public A whole(int count) {
    if (converter == null && storage.length(data) <= count) {
      return data;
    }
    A whole = storage.allocate(count);
    converting(storage).move(data, 0, 1, whole, 0, count);
    return whole;
  }
}
