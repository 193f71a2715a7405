package io.faltung.batch.internal.spec;

import io.faltung.StructuringElement;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.core.Grid;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A structuring element as a user gives it.
 *
 * @param name box, disk, ball or cross, unless there is a mask
 * @param sizes the length or radius, for all axes or for each
 * @param mask the numbers of a mask, non-zero where it takes part
 */
public record ShapeSpec(String name, double[] sizes, @Nullable Numbers mask)
    implements Serializable {
  /** Returns a named shape, or null if the text names none. */
  public static @Nullable ShapeSpec named(String text) {
    Matcher parts = Pattern.compile("(?i)(box|disk|ball|cross)(?::(.*))?").matcher(text);
    if (!parts.matches()) {
      return null;
    }
    String name = parts.group(1).toLowerCase(Locale.ROOT);
    String size = isRound(name) ? "\\d{1,9}(\\.\\d+)?" : "[1-9]\\d{0,8}";
    if (parts.group(2) == null || !parts.group(2).matches(size + "(," + size + ")*")) {
      throw new IllegalArgumentException(
          "'" + text + "' needs a size, as in box:5, box:1,5,5, disk:2.5 or cross:3");
    }
    return new ShapeSpec(
        name,
        Arrays.stream(parts.group(2).split(",", -1)).mapToDouble(Double::parseDouble).toArray(),
        null);
  }

  private static boolean isRound(String name) {
    return name.equals("disk") || name.equals("ball");
  }

  /** Returns the element for data of a rank. */
  public StructuringElement at(int rank, Limits limits) {
    if (mask != null) {
      return StructuringElement.mask(Grid.of(mask.reals(), mask.shapeAt(rank)));
    }
    NamedKernel.requireSizes(name, sizes.length, rank);
    double[] each =
        IntStream.range(0, rank).mapToDouble(axis -> sizes[axis % sizes.length]).toArray();
    int[] shape =
        Arrays.stream(each)
            .mapToInt(size -> isRound(name) ? 2 * (int) size + 1 : (int) size)
            .toArray();
    double count = Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
    limits.requireTaps(count);
    if (name.equals("box")) {
      return StructuringElement.box(shape);
    }
    if (sizes.length == 1) {
      return isRound(name)
          ? StructuringElement.ball(rank, sizes[0])
          : StructuringElement.cross(rank, shape[0]);
    }
    BitSet members = new BitSet();
    for (int i = 0; i < count; i++) {
      // In a cross, at most one axis is off the centre; in an ellipsoid, the squares sum to at most
      // one.
      double off = 0;
      for (int axis = rank - 1, rest = i; axis >= 0; rest /= shape[axis--]) {
        int away = rest % shape[axis] - shape[axis] / 2;
        if (away != 0) {
          off += isRound(name) ? Math.pow(away / each[axis], 2) : 1;
        }
      }
      members.set(i, off <= 1 + 1e-12);
    }
    return StructuringElement.mask(Grid.of(members, shape));
  }
}
