package io.faltung.batch.internal.fits;

import io.faltung.batch.internal.spec.Spacing;
import io.faltung.batch.internal.spec.Task;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The cards that say where a FITS image's pixels lie. */
final class Coordinates {
  /** Sections in the image's own pixels, which move with it. */
  private static final List<String> SECTIONS = List.of("DATASEC", "TRIMSEC", "BIASSEC");

  /** Sections of the detector, which name the pixels that the image had. */
  private static final List<String> DETECTOR = List.of("CCDSEC", "DETSEC", "AMPSEC");

  private Coordinates() {}

  /**
   * Changes the cards for an image whose axis of this number now starts so far along the input's.
   */
  static void move(Header header, int axis, double shift, int length, Task task) {
    // Each of several systems of coordinates has a reference pixel of its own, which is 0 by
    // default.
    for (String letter : " ABCDEFGHIJKLMNOPQRSTUVWXYZ".split("", -1)) {
      String suffix = axis + letter.strip();
      if (!letter.isEmpty()
          && Stream.of("CRPIX", "CRVAL", "CDELT", "CTYPE")
              .anyMatch(key -> header.has(key + suffix))) {
        header.set("CRPIX" + suffix, header.number("CRPIX" + suffix, 0) - shift);
      }
    }
    if (header.has("LTV" + axis) || header.has("LTM" + axis + "_" + axis)) {
      header.set("LTV" + axis, header.number("LTV" + axis, 0) - shift);
    }
    if (header.has("CNPIX" + axis)) {
      header.set("CNPIX" + axis, header.number("CNPIX" + axis, 0) + shift);
    }
    for (String key :
        Stream.concat(SECTIONS.stream(), DETECTOR.stream()).filter(header::has).toList()) {
      String moved =
          SECTIONS.contains(key)
              ? moved(header.text(key), axis, (int) Math.ceil(shift), length)
              : null;
      if (moved == null) {
        task.dropStale("its " + key + " card no longer fits, and is dropped");
        header.remove(key);
      } else {
        header.set(key, moved);
      }
    }
  }

  /**
   * Returns a section such as [1:24,1:20] moved and cut to the image, or null if nothing is left of
   * it.
   */
  private static @Nullable String moved(String section, int axis, int shift, int length) {
    String[] ranges = section.replaceAll("[\\[\\] ]", "").split(",", -1);
    if (axis > ranges.length || !ranges[axis - 1].matches("\\d{1,9}:\\d{1,9}")) {
      return null;
    }
    String[] ends = ranges[axis - 1].split(":", -1);
    int first = Math.max(1, Integer.parseInt(ends[0]) - shift);
    int last = Math.min(length, Integer.parseInt(ends[1]) - shift);
    ranges[axis - 1] = first + ":" + last;
    return first > last ? null : "[" + String.join(",", ranges) + "]";
  }

  /** Returns the spacing of the first so many axes, slowest first. */
  static Spacing spacing(Header header, int axes) {
    double[] steps = new double[axes];
    Set<Boolean> angular = new HashSet<>();
    for (int axis = 1; axis <= axes; axis++) {
      String unit = header.text("CUNIT" + axis);
      unit =
          unit.isEmpty() && header.text("CTYPE" + axis).matches("(RA|DEC|.LON|.LAT)(-.*)?")
              ? "deg"
              : unit;
      double squares = 0;
      for (int world = 1; world <= Math.max(2, axes); world++) {
        double step =
            header.has("CD1_1") || header.has("CD1_2")
                ? header.number("CD" + world + "_" + axis, 0)
                : header.number("CDELT" + world, 1)
                    * header.number("PC" + world + "_" + axis, world == axis ? 1 : 0);
        squares += step * step;
      }
      steps[axes - axis] = Math.sqrt(squares) * Spacing.size(unit);
      angular.add(Spacing.isAngle(unit));
    }
    return angular.size() > 1
        ? Spacing.UNKNOWN
        : Spacing.of(angular.contains(true) ? "deg" : "m", steps)
            .withUnit(angular.contains(true) ? 1 : Spacing.size(header.text("CUNIT1")));
  }
}
