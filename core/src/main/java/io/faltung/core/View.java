package io.faltung.core;

import io.faltung.core.internal.Planes;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.StridedBox;
import io.faltung.core.internal.Views;
import java.lang.reflect.Array;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.nio.ShortBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * A box of elements within an array or a buffer: storage, an offset, a shape and strides. Element
 * (i, j, …) lies at {@code offset + i × strides[0] + j × strides[1] + …}. Nothing is copied, except
 * by {@link #toGrid}.
 *
 * <pre>{@code
 * View<int[]> all = View.of(Grid.of(new int[] {1, 2, 3, 4, 5, 6}, 2, 3));
 * System.out.println(Arrays.toString(all.slice(1, 2).toGrid().data())); // [3, 6]
 * }</pre>
 *
 * <p>Offsets and strides count elements. To a complex convolution an element is two numbers. A view
 * of a buffer starts at the buffer's position and ends at its limit, as they are when the view is
 * made, and changes neither. A view that would reach outside its storage is refused with {@link
 * IllegalArgumentException}. Immutable, though its elements are not.
 *
 * @param <A> the array type of the elements, whatever holds them
 */
@SuppressWarnings("exports") // Its superclass adds no member that a user can reach.
public final class View<A> extends StridedBox<A> {

  private final long offset;
  private final int[] shape;
  private final long[] strides;

  private View(Object storage, long offset, int[] shape, long[] strides, int parts) {
    super(storage, parts);
    if (shape.length == 0 || shape.length != strides.length) {
      throw new IllegalArgumentException(
          "a view needs at least one axis, and a stride for each, not shape "
              + Arrays.toString(shape)
              + " and strides "
              + Arrays.toString(strides));
    }
    Shapes.size(shape);

    this.offset = offset;
    this.shape = shape;
    this.strides = strides;

    Views.requireWithin(storage, offset, shape, strides, Math.max(1, parts));
  }

  /** Creates one that is known to lie within another. */
  private View(View<A> whole, long offset, int[] shape, long[] strides) {
    super(whole);
    this.offset = offset;
    this.shape = shape;
    this.strides = strides;
  }

  /** Views a whole grid. */
  public static <A> View<A> of(Grid<A> grid) {
    boolean complex =
        !(grid.data() instanceof BitSet) && Array.getLength(grid.data()) > grid.size();
    return new View<>(
        grid.data(),
        0,
        grid.shape(),
        rowMajor(grid.shape()),
        grid.size() == 0 ? 0 : complex ? 2 : 1);
  }

  /** Views an array or a bitset. Strides may be negative, and in an input zero too. */
  public static <A> View<A> of(A data, long offset, int[] shape, long[] strides) {
    if (!(data instanceof BitSet) && !data.getClass().isArray()) {
      throw new IllegalArgumentException(
          "a view holds an array, a BitSet or a buffer of a known type, not a "
              + data.getClass().getName());
    }
    return new View<>(data, offset, shape.clone(), strides.clone(), 0);
  }

  /**
   * Views a stack that has an array for each slice, as ImageJ's has. Its first axis runs through
   * the planes. With no shape, each plane is one axis.
   *
   * @throws IllegalArgumentException unless each array holds exactly one plane, of one number an
   *     element
   */
  public static <A> View<A> ofPlanes(A[] planes, int... planeShape) {
    boolean measured =
        planeShape.length == 0
            && planes.length > 0
            && planes[0] != null
            && planes[0].getClass().isArray();
    int[] plane =
        planeShape.length > 0 ? planeShape : new int[] {measured ? Array.getLength(planes[0]) : 0};
    int[] shape = Shapes.prepend(planes.length, plane);
    return new View<>(Planes.of(planes, plane), 0, shape, rowMajor(shape), 1);
  }

  /**
   * Views a buffer of doubles, row-major; with no shape, as one axis. It may be heap, direct or
   * mapped.
   */
  public static View<double[]> of(DoubleBuffer buffer, int... shape) {
    return rowMajor(buffer, shape);
  }

  /** Views a buffer of doubles, with an offset from its position and strides. */
  public static View<double[]> of(DoubleBuffer buffer, long offset, int[] shape, long[] strides) {
    return strided(buffer, offset, shape, strides);
  }

  /**
   * Views a buffer of floats, row-major; with no shape, as one axis. It may be heap, direct or
   * mapped.
   */
  public static View<float[]> of(FloatBuffer buffer, int... shape) {
    return rowMajor(buffer, shape);
  }

  /** Views a buffer of floats, with an offset from its position and strides. */
  public static View<float[]> of(FloatBuffer buffer, long offset, int[] shape, long[] strides) {
    return strided(buffer, offset, shape, strides);
  }

  /**
   * Views a buffer of longs, row-major; with no shape, as one axis. It may be heap, direct or
   * mapped.
   */
  public static View<long[]> of(LongBuffer buffer, int... shape) {
    return rowMajor(buffer, shape);
  }

  /** Views a buffer of longs, with an offset from its position and strides. */
  public static View<long[]> of(LongBuffer buffer, long offset, int[] shape, long[] strides) {
    return strided(buffer, offset, shape, strides);
  }

  /**
   * Views a buffer of ints, row-major; with no shape, as one axis. It may be heap, direct or
   * mapped.
   */
  public static View<int[]> of(IntBuffer buffer, int... shape) {
    return rowMajor(buffer, shape);
  }

  /** Views a buffer of ints, with an offset from its position and strides. */
  public static View<int[]> of(IntBuffer buffer, long offset, int[] shape, long[] strides) {
    return strided(buffer, offset, shape, strides);
  }

  /**
   * Views a buffer of shorts, row-major; with no shape, as one axis. It may be heap, direct or
   * mapped.
   */
  public static View<short[]> of(ShortBuffer buffer, int... shape) {
    return rowMajor(buffer, shape);
  }

  /** Views a buffer of shorts, with an offset from its position and strides. */
  public static View<short[]> of(ShortBuffer buffer, long offset, int[] shape, long[] strides) {
    return strided(buffer, offset, shape, strides);
  }

  /**
   * Views a buffer of bytes, row-major; with no shape, as one axis. It may be heap, direct or
   * mapped.
   */
  public static View<byte[]> of(ByteBuffer buffer, int... shape) {
    return rowMajor(buffer, shape);
  }

  /** Views a buffer of bytes, with an offset from its position and strides. */
  public static View<byte[]> of(ByteBuffer buffer, long offset, int[] shape, long[] strides) {
    return strided(buffer, offset, shape, strides);
  }

  private static <A> View<A> rowMajor(Buffer buffer, int[] shape) {
    int[] lengths = shape.length == 0 ? new int[] {buffer.remaining()} : shape;
    return strided(buffer, 0, lengths, rowMajor(lengths));
  }

  private static <A> View<A> strided(Buffer buffer, long offset, int[] shape, long[] strides) {
    return new View<>(buffer.slice(), offset, shape.clone(), strides.clone(), 0);
  }

  private static long[] rowMajor(int[] shape) {
    return Arrays.stream(Shapes.strides(shape)).asLongStream().toArray();
  }

  /**
   * Returns a box within this one. To a convolution, the boundary starts at that box's own edge.
   */
  public View<A> region(int[] from, int[] shape) {
    boolean within = from.length == this.shape.length && shape.length == from.length;
    long corner = offset;
    for (int axis = 0; within && axis < from.length; axis++) {
      within =
          from[axis] >= 0
              && shape[axis] >= 0
              && (long) from[axis] + shape[axis] <= this.shape[axis];
      corner += from[axis] * strides[axis];
    }
    if (!within) {
      throw new IllegalArgumentException(
          "the region from "
              + Arrays.toString(from)
              + " of shape "
              + Arrays.toString(shape)
              + " is not within a view of shape "
              + Arrays.toString(this.shape));
    }
    return new View<>(this, corner, shape.clone(), strides);
  }

  /**
   * Returns the view whose axis i is this one's {@code axes[i]}. With no axes, their order is
   * reversed.
   */
  public View<A> transpose(int... axes) {
    int rank = shape.length;
    int[] order =
        axes.length > 0 ? axes : IntStream.range(0, rank).map(axis -> rank - 1 - axis).toArray();
    if (!Arrays.equals(
        Arrays.stream(order).sorted().toArray(), IntStream.range(0, rank).toArray())) {
      throw new IllegalArgumentException(
          Arrays.toString(axes) + " does not name each of " + rank + " axes once");
    }
    return pick(offset, order);
  }

  /**
   * Returns the elements with one index on an axis, without that axis. A slice of a line keeps one
   * axis, of length one.
   */
  public View<A> slice(int axis, int index) {
    if (axis < 0 || axis >= shape.length || index < 0 || index >= shape[axis]) {
      throw new IllegalArgumentException(
          "there is no index "
              + index
              + " on axis "
              + axis
              + " of a view of shape "
              + Arrays.toString(shape));
    }
    return shape.length == 1
        ? region(new int[] {index}, new int[] {1})
        : pick(
            offset + index * strides[axis],
            IntStream.range(0, shape.length).filter(other -> other != axis).toArray());
  }

  private View<A> pick(long corner, int[] axes) {
    return new View<>(
        this,
        corner,
        Arrays.stream(axes).map(axis -> shape[axis]).toArray(),
        Arrays.stream(axes).mapToLong(axis -> strides[axis]).toArray());
  }

  /**
   * Copies the elements into a new grid. They are pairs of numbers only if this was made from a
   * complex grid.
   */
  public Grid<A> toGrid() {
    return Grid.of(Views.copy(this), shape);
  }

  /** Returns where the first element lies. */
  @Override
  public long offset() {
    return offset;
  }

  /** Returns a copy of the length of each axis. */
  @Override
  public int[] shape() {
    return shape.clone();
  }

  /** Returns a copy of the distance between neighbours on each axis. */
  @Override
  public long[] strides() {
    return strides.clone();
  }

  @Override
  public String toString() {
    return Views.describe(offset, shape, strides);
  }
}
