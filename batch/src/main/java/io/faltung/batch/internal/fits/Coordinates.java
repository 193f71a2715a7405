package io.faltung.batch.internal.fits;

import io.faltung.batch.internal.spec.AxisMap;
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

  /** Changes the cards for an image whose axis of this number now lies so in the input's. */
  static void move(Header header, int axis, AxisMap map, int length, Task task) {
    // Each of several systems of coordinates has a reference pixel of its own, which is 0 by
    // default.
    for (String letter : " ABCDEFGHIJKLMNOPQRSTUVWXYZ".split("", -1)) {
      String system = letter.strip();
      if (!letter.isEmpty()
          && Stream.of("CRPIX", "CRVAL", "CDELT", "CTYPE")
              .anyMatch(key -> header.has(key + axis + system))) {
        header.set(
            "CRPIX" + axis + system,
            map.fromCentre(header.number("CRPIX" + axis + system, 0) - 1) + 1);
        scaleMatrix(header, axis, system, map.step());
      }
    }
    if (header.has("LTV" + axis) || header.has("LTM" + axis + "_" + axis)) {
      header.set("LTV" + axis, map.fromCentre(header.number("LTV" + axis, 0) - 1) + 1);
      scaleOrAdd(header, "LTM" + axis + "_" + axis, map.zoom());
      scale(header, "LTM" + axis + "_" + (3 - axis), map.zoom());
    }
    if (header.has("CNPIX" + axis)) {
      header.set("CNPIX" + axis, (header.number("CNPIX" + axis, 0) + map.edge()) * map.zoom());
    }
    if (map.zoom() != 1 && axis <= 2) {
      scalePixelSizes(header, axis, map.step());
      scaleDistortion(header, axis, map.step(), task);
    }
    for (String key :
        Stream.concat(SECTIONS.stream(), DETECTOR.stream()).filter(header::has).toList()) {
      String moved =
          SECTIONS.contains(key) && map.zoom() == 1
              ? moved(header.text(key), axis, (int) Math.ceil(map.shift()), length)
              : null;
      if (moved == null) {
        task.dropStale("its " + key + " card no longer fits, and is dropped");
        header.remove(key);
      } else {
        header.set(key, moved);
      }
    }
  }

  private static void scale(Header header, String key, double factor) {
    if (header.has(key) && !Double.isNaN(header.number(key, Double.NaN))) {
      header.set(key, header.number(key, 0) * factor);
    }
  }

  /** Scales a card whose default is 1. */
  private static void scaleOrAdd(Header header, String key, double factor) {
    if (factor != 1) {
      header.set(key, header.number(key, 1) * factor);
    }
  }

  /**
   * Scales one column of the matrix from pixels to the world, which is CD, or else CDELT times PC.
   */
  private static void scaleMatrix(Header header, int axis, String system, double step) {
    boolean hasCd = false;
    for (int other = 1;
        other
            <= Math.max(
                header.number("NAXIS", 0), Math.min(99, header.number("WCSAXES" + system, 0)));
        other++) {
      hasCd |= header.has("CD" + other + "_" + axis + system);
      scale(header, "CD" + other + "_" + axis + system, step);
      if (other != axis) {
        scale(header, "PC" + other + "_" + axis + system, step);
        scale(header, "PC" + axis + "_" + other + system, 1 / step);
      }
    }
    if (!hasCd || header.has("CDELT" + axis + system)) {
      scaleOrAdd(header, "CDELT" + axis + system, step);
    }
  }

  /** Scales the cards in which cameras and plate scans give a pixel's size. */
  private static void scalePixelSizes(Header header, int axis, double step) {
    List<String> keys =
        axis == 1
            ? List.of("PIXSCALE", "PIXSCAL1", "SECPIX", "SECPIX1", "XPIXSZ", "XPIXELSZ")
            : List.of("PIXSCAL2", "SECPIX2", "YPIXSZ", "YPIXELSZ");
    keys.forEach(key -> scale(header, key, step));
  }

  /** SIP's polynomials take pixels to pixels. Tables of distortion cannot follow. */
  private static void scaleDistortion(Header header, int axis, double step, Task task) {
    for (String name : List.of("A", "B", "AP", "BP")) {
      int order = (int) Math.min(9, header.number(name + "_ORDER", -1));
      int own = name.charAt(0) - 'A' + 1 == axis ? 1 : 0;
      for (int p = 0; p <= order; p++) {
        for (int q = 0; p + q <= order; q++) {
          scale(header, name + "_" + p + "_" + q, Math.pow(step, (axis == 1 ? p : q) - own));
        }
      }
    }
    if (header.has("CPDIS" + axis) || header.has("D2IMDIS" + axis)) {
      task.warn("its tables of distortion do not fit the resized image, and are no longer named");
      header.remove("CPDIS" + axis, "D2IMDIS" + axis, "DP" + axis, "D2IM" + axis);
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
