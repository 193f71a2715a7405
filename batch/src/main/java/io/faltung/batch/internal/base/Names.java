package io.faltung.batch.internal.base;

import io.faltung.core.Boundary;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Reads the names that options take, and the parts of files' names. */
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

  /** Returns the delimiter with this name. */
  public static char delimiter(String name) {
    return switch (name) {
      case "comma" -> ',';
      case "semicolon" -> ';';
      case "tab", "\\t" -> '\t';
      case "space", "whitespace" -> ' ';
      case "none" -> TableOptions.NO_DELIMITER;
      default -> {
        if (name.length() != 1) {
          throw new IllegalArgumentException(
              "--delimiter is comma, semicolon, tab, space, none or one character, not '"
                  + name
                  + "'");
        }
        yield name.charAt(0);
      }
    };
  }

  /** Returns the decimal mark with this name. */
  public static char decimal(String name) {
    return switch (name) {
      case "point", "dot", "." -> '.';
      case "comma", "," -> ',';
      default ->
          throw new IllegalArgumentException("--decimal is point or comma, not '" + name + "'");
    };
  }

  /** Returns the character set with this name. */
  public static Charset charset(String name) {
    if (!name.matches("\\w[\\w:.+-]*") || !Charset.isSupported(name)) {
      throw new IllegalArgumentException(
          "--encoding '" + name + "' is not a character set that Java knows");
    }
    return Charset.forName(name);
  }

  /**
   * Returns what follows the last dot of a file's own name, or nothing. A compressed file's ending
   * has two parts, as in nii.gz.
   */
  public static String ending(String name) {
    String own = own(name);
    int dot = own.lastIndexOf('.');
    if ((own.endsWith("z") || own.endsWith("Z")) && own.matches("(?is).*\\.[a-z]{3,4}\\.[gf]z")) {
      dot = own.lastIndexOf('.', dot - 1);
    }
    return dot < 0 ? "" : own.substring(dot + 1);
  }

  /** Returns a file's name without its folder. */
  public static String own(String path) {
    return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  }

  /** Returns the first few of some names, and how many more there are. */
  public static String some(List<String> names) {
    int shown = names.size() <= 10 ? names.size() : 8;
    return String.join(", ", names.subList(0, shown))
        + (shown < names.size() ? " and " + (names.size() - shown) + " more" : "");
  }

  /** Returns a count with its noun, as in "1 file" or "2 files". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Returns an ending as a user typed it, in lower case and without its dot. */
  public static String bareEnding(String typed) {
    return (typed.startsWith(".") ? typed.substring(1) : typed).toLowerCase(Locale.ROOT);
  }
}
