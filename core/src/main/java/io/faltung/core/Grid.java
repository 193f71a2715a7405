package io.faltung.core;

import io.faltung.core.internal.Shapes;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;

/**
 * A row-major view of an array as a box of one or more dimensions. The data is not copied.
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
      if (length != size && !(data instanceof double[] && length == 2L * size)) {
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
   * Views data as a grid whose last axis varies fastest.
   *
   * @param data an array with one entry an element (two for interleaved complex doubles), or a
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
