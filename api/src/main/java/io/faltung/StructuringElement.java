package io.faltung;

import io.faltung.core.Grid;
import io.faltung.core.internal.Axes;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.element.BitElements;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The probe of {@link Morphology}: a mask that says which positions take part, and, apart from
 * that, heights that are added to their samples. Its origin is at index length / 2 on each axis, as
 * in {@code scipy.ndimage}. Immutable.
 */
public final class StructuringElement {
  private final int[] shape;
  private final BitSet members;
  private final double @Nullable [] heights;

  private StructuringElement(int[] shape, BitSet members, double @Nullable [] heights) {
    if (members.isEmpty()) {
      throw new IllegalArgumentException(
          "the structuring element of shape " + Arrays.toString(shape) + " has no member");
    }
    this.shape = shape;
    this.members = members;
    this.heights = heights;
  }

  /** Returns the flat element that fills a shape. */
  public static StructuringElement box(int... shape) {
    BitSet members = new BitSet();
    members.set(0, Shapes.size(shape));
    return new StructuringElement(Grid.of(members, shape).shape(), members, null);
  }

  /** Returns the flat element of the pixels whose centres lie within a radius. */
  public static StructuringElement disk(double radius) {
    return ball(2, radius);
  }

  /** Returns the flat element of the points within a radius, in any number of dimensions. */
  public static StructuringElement ball(int rank, double radius) {
    if (!(radius >= 0 && radius < 1 << 30)) {
      throw new IllegalArgumentException("the radius must be from 0 to 2^30, not " + radius);
    }
    int reach = (int) radius;
    return cube(
        rank,
        2 * reach + 1,
        index ->
            Arrays.stream(index).mapToDouble(i -> Math.pow(i - reach, 2)).sum() <= radius * radius);
  }

  /** Returns the flat element of one line of this length along each axis, through the origin. */
  public static StructuringElement cross(int rank, int length) {
    return cube(
        rank, length, index -> Arrays.stream(index).filter(i -> i != length / 2).count() <= 1);
  }

  /** Returns the flat element of the non-zero entries of a bitset or of any primitive array. */
  public static StructuringElement mask(Grid<?> mask) {
    BitSet members = new BitSet();
    for (int i = 0; i < mask.size(); i++) {
      Object entry = mask.data() instanceof BitSet bits ? bits.get(i) : Array.get(mask.data(), i);
      members.set(i, isSet(entry));
    }
    return new StructuringElement(mask.shape(), members, null);
  }

  /** Returns the element in which every position takes part, with these heights. */
  public static StructuringElement heights(Grid<double[]> heights) {
    return box(heights.shape()).withHeights(heights.data());
  }

  /** Returns this mask with a finite height for each position of its shape, in row-major order. */
  public StructuringElement withHeights(double... heights) {
    if (heights.length != Shapes.size(shape)
        || !members.stream().allMatch(i -> Double.isFinite(heights[i]))) {
      throw new IllegalArgumentException(
          "shape "
              + Arrays.toString(shape)
              + " needs "
              + Shapes.size(shape)
              + " finite heights, and got "
              + heights.length
              + "; use a mask to leave positions out");
    }
    return new StructuringElement(shape, members, heights.clone());
  }

  /** Returns the length of each axis. */
  public int[] shape() {
    return shape.clone();
  }

  /** Returns this element with its axes along those of a picture, and length one on the others. */
  StructuringElement along(Axes axes, int rank) {
    int[] lifted = axes.lift("structuring element", shape, Shapes.ones(rank));
    int[] order = axes.order(shape, rank);
    if (order == null) {
      return new StructuringElement(lifted, members, heights);
    }
    return new StructuringElement(
        lifted,
        BitElements.INSTANCE.picked(members, order),
        heights == null ? null : DoubleStorage.INSTANCE.picked(heights, order));
  }

  private static boolean isSet(Object entry) {
    if (entry instanceof Number number) {
      return number.doubleValue() != 0;
    }
    return entry instanceof Character character ? character != 0 : Boolean.TRUE.equals(entry);
  }

  BitSet members() {
    return members;
  }

  double @Nullable [] heightValues() {
    return heights;
  }

  private static StructuringElement cube(int rank, int side, Predicate<int[]> member) {
    if (rank < 1) {
      throw new IllegalArgumentException("the rank must be at least 1, not " + rank);
    }
    int[] shape = new int[rank];
    Arrays.fill(shape, side);
    BitSet members = new BitSet();
    int[] index = new int[rank];
    for (int i = 0, size = Shapes.size(shape); i < size; i++, Shapes.advance(index, shape)) {
      members.set(i, member.test(index));
    }
    return new StructuringElement(shape, members, null);
  }
}
