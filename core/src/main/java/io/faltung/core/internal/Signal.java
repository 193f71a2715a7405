package io.faltung.core.internal;

import io.faltung.core.Boundary;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A view of samples, and what stands beyond its edges. Algorithms address the samples by their
 * row-major numbers, and need not know where they lie or how they are stored.
 *
 * @param <A> the array that algorithms work on
 */
public final class Signal<A> {

  private final Storage<A> storage;
  private final A data;
  private final A fill;
  private final Layout layout;
  private final @Nullable Source<A> source;
  private final double peak;

  /**
   * The last two movers that were asked for, so that tiles allocate none. Threads may each make
   * their own.
   */
  private @Nullable Route<A, ?> last;

  private @Nullable Route<A, ?> beforeLast;

  private record Route<A, B>(Mover<A, B> asked, Mover<A, B> made) {}

  /**
   * Gives samples that no array holds as they are.
   *
   * @param <A> the array that algorithms work on
   */
  public interface Source<A> {
    /** Returns a mover that finds the samples and hands them to another. */
    <B> Mover<A, B> into(Mover<A, B> mover);
  }

  /**
   * Creates a signal that an array holds from its start; {@code fill} is one element, which stands
   * where no sample does.
   */
  public Signal(Storage<A> storage, A data, A fill) {
    this(storage, data, fill, Layout.DENSE, null, Double.POSITIVE_INFINITY);
  }

  private Signal(
      Storage<A> storage, A data, A fill, Layout layout, @Nullable Source<A> source, double peak) {
    this.storage = storage;
    this.data = data;
    this.fill = fill;
    this.layout = layout;
    this.source = source;
    this.peak = peak;
  }

  /** Returns the signal whose samples a mover gives; that takes no notice of its own source. */
  public static <A> Signal<A> converted(Storage<A> storage, A fill, Mover<A, A> converter) {
    Source<A> source =
        new Source<>() {
          @Override
          @SuppressWarnings("unchecked") // A storage moves between arrays of its own type.
          public <B> Mover<A, B> into(Mover<A, B> mover) {
            return mover instanceof Storage
                ? (Mover<A, B>) converter
                : new ChainedMover<>(converter, storage, mover);
          }
        };
    return new Signal<>(
        storage, storage.allocate(0), fill, Layout.DENSE, source, Double.POSITIVE_INFINITY);
  }

  /** Returns how the arrays that algorithms work on are held. */
  public Storage<A> storage() {
    return storage;
  }

  /**
   * Returns the array to give to {@link #into}'s movers. It holds the samples where {@link
   * #inPlace} says so.
   */
  public A data() {
    return data;
  }

  /** Returns the element that stands where no sample does. */
  public A fill() {
    return fill;
  }

  /** Returns a bound on the samples' magnitudes that their type gives, or +∞. */
  public double peak() {
    return peak;
  }

  /**
   * Returns where the samples of a shape lie in {@link #data}, or null if they must be copied out.
   */
  public @Nullable Layout inPlace(int[] shape) {
    return source == null ? layout.reshaped(shape) : null;
  }

  /** Returns the samples that lie so in the same array. */
  public Signal<A> laidOut(Layout chosen) {
    return new Signal<>(storage, data, fill, chosen, source, peak);
  }

  /**
   * Returns some of the samples, or the same in another order, which a function cuts from their
   * box.
   */
  public Signal<A> view(int[] shape, UnaryOperator<Layout> cut) {
    Layout own = layout.reshaped(shape);
    return own != null
        ? laidOut(cut.apply(own))
        : through(this::into).laidOut(cut.apply(Layout.of(shape)));
  }

  /** Returns the signal whose samples a source finds in this one. */
  public Signal<A> through(Source<A> other) {
    return new Signal<>(storage, data, fill, Layout.DENSE, other, peak);
  }

  /**
   * Returns the same samples in another type, converted as they are read, and known to be no larger
   * than a peak.
   */
  public <B> Signal<B> as(Storage<B> type, B otherFill, Mover<A, B> convert, double knownPeak) {
    Mover<A, B> samples = into(convert);
    Signal<B> other =
        converted(
            type,
            otherFill,
            (unused, from, step, target, to, count) ->
                samples.move(data, from, step, target, to, count));
    return new Signal<>(type, other.data, otherFill, Layout.DENSE, other.source, knownPeak);
  }

  /**
   * Returns a mover out of {@link #data} whose source indices are the samples' row-major numbers.
   */
  @SuppressWarnings({"unchecked", "ReferenceEquality"}) // The same mover has the same type.
  public <B> Mover<A, B> into(Mover<A, B> mover) {
    if (source == null && layout == Layout.DENSE) {
      return mover;
    }
    Route<A, ?> route = last;
    if (route == null || route.asked != mover) {
      Route<A, ?> other = beforeLast;
      beforeLast = route;
      route =
          other != null && other.asked == mover
              ? other
              : new Route<>(mover, layout.gathering(source == null ? mover : source.into(mover)));
      last = route;
    }
    return (Mover<A, B>) route.made;
  }

  /**
   * Copies any box of the extended signal to {@code at} in a target laid out with these strides.
   *
   * <p>Each axis is cut into runs in which the boundary maps positions to evenly spaced samples:
   * forwards inside the signal, backwards in a reflection, standing still at a repeated edge. A run
   * of rows and a run of columns then make one rectangle, which one call of the mover copies.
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
    Mover<A, B> samples = into(by);
    Boundary boundary = geometry.boundary();
    int[] n = geometry.signal();
    int n0 = rowAxis == 0 ? 1 : n[rowAxis - 1];
    int height = rowAxis == 0 ? 1 : extent[rowAxis - 1];
    long top = rowAxis == 0 ? 0 : from[rowAxis - 1];
    int pitch = rowAxis == 0 ? 0 : strides[rowAxis - 1];
    int width = n[rowAxis] * channels;
    int planeSize = n0 * width;
    int planePitch = rowAxis < 2 ? 0 : strides[rowAxis - 2];
    for (int plane = 0, all = Shapes.count(extent, rowAxis - 1), planes;
        plane < all;
        plane += planes) {
      planes = rowAxis < 2 ? 1 : planesInside(n, from, extent, plane, rowAxis - 2);
      int outer = outer(geometry, from, extent, plane, rowAxis - 1);
      int corner = at + Shapes.offset(plane, extent, strides, rowAxis - 1);
      for (int y = 0, rows; y < height; y += rows) {
        int row = outer < 0 ? -1 : BoundaryRuns.index(boundary, top + y, n0);
        int down = BoundaryRuns.direction(boundary, top + y, n0);
        rows =
            outer < 0
                ? height
                : (int) Math.min(BoundaryRuns.length(boundary, top + y, n0, down), height - y);
        for (int x = 0, count; x < extent[rowAxis]; x += count) {
          long position = from[rowAxis] + x;
          int column = BoundaryRuns.index(boundary, position, n[rowAxis]);
          int step = BoundaryRuns.direction(boundary, position, n[rowAxis]);
          count =
              (int)
                  Math.min(
                      BoundaryRuns.length(boundary, position, n[rowAxis], step),
                      extent[rowAxis] - x);
          int first = (outer * n0 + row) * width + column * channels;
          int to = corner + y * pitch + x * channels;
          // Small planes, as in a batch of thumbnails, are moved one row of many at a time.
          boolean across = planes > rows;
          int runs = across ? planes : rows;
          int sourceStride = across ? planeSize : down * width;
          int targetStride = across ? planePitch : pitch;
          for (int turn = 0; turn < (across ? rows : planes); turn++) {
            if (row < 0 || column < 0) {
              by.moveRows(fill, 0, 0, 0, target, to, targetStride, runs, count * channels);
            } else if (channels == 1 || step == 1) {
              samples.moveRows(
                  data,
                  first,
                  sourceStride,
                  step,
                  target,
                  to,
                  targetStride,
                  runs,
                  count * channels);
            } else {
              for (int i = 0; i < runs; i++) {
                samples.moveRows(
                    data,
                    first + i * sourceStride,
                    step * channels,
                    1,
                    target,
                    to + i * targetStride,
                    channels,
                    count,
                    channels);
              }
            }
            first += across ? down * width : planeSize;
            to += across ? pitch : planePitch;
          }
        }
      }
    }
  }

  /** Returns how many planes, from this one on, follow one another along an axis of the signal. */
  private static int planesInside(int[] signal, long[] from, int[] extent, int plane, int axis) {
    int index = plane % extent[axis];
    long position = from[axis] + index;
    return position < 0
        ? 1
        : (int) Math.max(1, Math.min(extent[axis] - index, signal[axis] - position));
  }

  /** Returns the row-major index of a plane over the first axes, or −1 beyond the edges. */
  private static int outer(Geometry geometry, long[] from, int[] extent, int plane, int axes) {
    int outer = 0;
    for (int axis = axes - 1, rest = plane, scale = 1; axis >= 0; axis--) {
      int source =
          BoundaryRuns.index(
              geometry.boundary(), from[axis] + rest % extent[axis], geometry.signal()[axis]);
      if (source < 0) {
        return -1;
      }
      outer += source * scale;
      scale *= geometry.signal()[axis];
      rest /= extent[axis];
    }
    return outer;
  }

  /** Returns an array of exactly these samples, which is {@code data} itself where it can be. */
  public A whole(int count) {
    if (source == null && layout.isDense() && storage.length(data) <= count) {
      return data;
    }
    A whole = storage.allocateLike(data, count);
    into(storage).move(data, 0, 1, whole, 0, count);
    return whole;
  }
}
