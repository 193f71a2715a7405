package io.faltung.batch.internal.steps;

import io.faltung.StructuringElement;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.core.Grid;
import java.io.Serializable;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A structuring element as a user gives it.
 *
 * @param name box, disk or cross, unless there is a mask
 * @param size the length or radius
 * @param mask the numbers of a mask, non-zero where it takes part
 */
public record ShapeSpec(String name, double size, @Nullable Numbers mask) implements Serializable {
  /** Returns a named shape, or null if the text names none. */
  public static @Nullable ShapeSpec named(String text) {
    Matcher parts = Pattern.compile("(?i)(box|disk|cross)(?::(.*))?").matcher(text);
    if (!parts.matches()) {
      return null;
    }
    String name = parts.group(1).toLowerCase(Locale.ROOT);
    if (parts.group(2) == null
        || !parts.group(2).matches(name.equals("disk") ? "\\d{1,9}(\\.\\d+)?" : "[1-9]\\d{0,8}")) {
      throw new IllegalArgumentException(
          "'" + text + "' needs a size, as in box:5, disk:2.5 or cross:3");
    }
    return new ShapeSpec(name, Double.parseDouble(parts.group(2)), null);
  }

  /** Returns the element for data of a rank. */
  public StructuringElement at(int rank, Limits limits) {
    if (mask != null) {
      return StructuringElement.mask(Grid.of(mask.reals(), mask.shapeAt(rank)));
    }
    limits.requireTaps(Math.pow(name.equals("disk") ? 2 * Math.floor(size) + 1 : size, rank));
    return switch (name) {
      case "disk" -> StructuringElement.ball(rank, size);
      case "cross" -> StructuringElement.cross(rank, (int) size);
      default -> StructuringElement.box(IntStream.range(0, rank).map(axis -> (int) size).toArray());
    };
  }
}
