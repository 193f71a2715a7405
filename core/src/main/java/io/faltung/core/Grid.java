package io.faltung.core;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;

/**
 * A row-major view of an array as a box of one or more dimensions. The data is not copied.
 *
 * <pre>{@code
 * Grid<int[]> picture = Grid.of(new int[] {1, 2, 3, 4, 5, 6}, 2, 3); // two rows of three
 * Grid<int[]> sums = Convolution.ofInts().apply(picture, Grid.of(new int[] {1, 1}, 2, 1));
 * System.out.println(Arrays.toString(sums.shape())); // [3, 3]
 * }</pre>
 *
 * @param <A> the array type, or {@link BitSet}
 */
public final class Grid<A> {
  private final A data;
  private final int[] shape;
  private final int size;

  private Grid(A data, int[] shape) {
    this.data = Objects.requireNonNull(data, "data");
    this.shape = shape;
    this.size = Shapes.size(shape);
    if (data instanceof BitSet bits) {
      if (bits.length() > size) {
        throw new IllegalArgumentException(
            "bit "
                + (bits.length() - 1)
                + " is set, but shape "
                + Arrays.toString(shape)
                + " has only "
                + size
                + " elements");
      }
    } else if (!data.getClass().isArray()) {
      throw new IllegalArgumentException(
          "a grid holds an array or a BitSet, not a " + data.getClass().getName());
    } else {
      int length = Array.getLength(data);
      if (length != size
          && !((data instanceof double[] || data instanceof float[]) && length == 2L * size)) {
        throw new IllegalArgumentException(
            "shape "
                + Arrays.toString(shape)
                + " has "
                + size
                + " elements, but the array has "
                + length);
      }
    }
  }

  /**
   * Views data as a grid whose last axis varies fastest. An array of arrays is a line of objects
   * here: for a table of numbers, see {@link #ofRows(double[][])} and {@link #ofRows(float[][])}.
   *
   * @param data an array with one entry an element (two for interleaved complex numbers), or a
   *     bitset
   * @param shape the length of each axis; if there is none, one axis as long as the data
   * @throws IllegalArgumentException if the shape does not fit the data
   */
  public static <A> Grid<A> of(A data, int... shape) {
    if (shape.length > 0) {
      return new Grid<>(data, shape.clone());
    }
    return new Grid<>(
        data, new int[] {data instanceof BitSet bits ? bits.length() : Array.getLength(data)});
  }

  /**
   * Copies rows of doubles into a grid of two axes.
   *
   * @throws IllegalArgumentException if the rows differ in length
   */
  public static Grid<double[]> ofRows(double[][] rows) {
    return joined(rows, DoubleStorage.INSTANCE);
  }

  /** As {@link #ofRows(double[][])}, for floats. */
  public static Grid<float[]> ofRows(float[][] rows) {
    return joined(rows, FloatStorage.INSTANCE);
  }

  private static <A> Grid<A> joined(A[] rows, Storage<A> storage) {
    int width = rows.length == 0 ? 0 : storage.length(rows[0]);
    A data = storage.allocate(Shapes.size(rows.length, width));
    for (int row = 0; row < rows.length; row++) {
      if (storage.length(rows[row]) != width) {
        throw new IllegalArgumentException(
            "row "
                + row
                + " has "
                + storage.length(rows[row])
                + " elements, but row 0 has "
                + width);
      }
      storage.move(rows[row], 0, 1, data, row * width, width);
    }
    return of(data, rows.length, width);
  }

  /**
   * Copies a grid of two axes into one array a row: a {@code double[][]} from doubles, a {@code
   * float[][]} from floats, and so on.
   *
   * @throws IllegalArgumentException if the grid has another rank, or holds a bitset
   */
  public A[] toRows() {
    if (shape.length != 2 || data instanceof BitSet) {
      throw new IllegalArgumentException("only an array of two axes has rows, not a " + this);
    }
    int width = size == 0 ? shape[1] : Array.getLength(data) / shape[0];
    @SuppressWarnings("unchecked") // Each row is of the data's own class.
    A[] rows = (A[]) Array.newInstance(data.getClass().getComponentType(), shape[0], width);
    for (int row = 0; row < rows.length; row++) {
      System.arraycopy(data, row * width, rows[row], 0, width);
    }
    return rows;
  }

  /** Returns the data itself. */
  public A data() {
    return data;
  }

  /** Returns a copy of the length of each axis. */
  public int[] shape() {
    return shape.clone();
  }

  /** Returns the number of axes. */
  public int rank() {
    return shape.length;
  }

  /** Returns the number of elements: the product of the shape. */
  public int size() {
    return size;
  }

  @Override
  public String toString() {
    return data.getClass().getSimpleName() + " of shape " + Arrays.toString(shape);
  }
}
