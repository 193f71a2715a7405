package io.faltung.batch.internal.base;

import io.faltung.core.Boundary;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Reads the names that options take. */
public final class Names {
  private Names() {}

  /** Returns the constant with this name, in any letter case and with hyphens for underscores. */
  public static <E extends Enum<E>> E of(Class<E> type, String option, String name) {
    List<String> known = new ArrayList<>();
    for (E constant : type.getEnumConstants()) {
      known.add(constant.name().toLowerCase(Locale.ROOT).replace('_', '-'));
      if (constant.name().equalsIgnoreCase(name.replace('-', '_'))) {
        return constant;
      }
    }
    throw new IllegalArgumentException(
        option + " is one of " + String.join(", ", known) + ", not '" + name + "'");
  }

  /** Returns the boundary with this name. */
  public static Boundary boundary(String name) {
    for (Boundary boundary :
        List.of(
            Boundary.ZERO, Boundary.NEAREST, Boundary.REFLECT, Boundary.MIRROR, Boundary.WRAP)) {
      if (boundary.toString().equalsIgnoreCase(name)) {
        return boundary;
      }
    }
    String value =
        name.regionMatches(true, 0, "constant:", 0, 9)
            ? Spelling.canonical(name.substring(9), '.')
            : null;
    if (value == null) {
      throw new IllegalArgumentException(
          "--boundary is one of zero, constant:V, nearest, reflect, mirror, wrap, not '"
              + name
              + "'");
    }
    return Spelling.isWhole(value)
        ? Boundary.constant(new BigInteger(value))
        : Boundary.constant(Double.parseDouble(value));
  }
}
