package io.faltung.batch.internal.tiff;

import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Spelling;
import io.faltung.batch.internal.picture.Directory;
import io.faltung.batch.internal.spec.Spacing;
import io.faltung.batch.types.NumberType;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The descriptions with which ImageJ, OME and tifffile say what a TIFF's pages are. */
final class Descriptions {
  private Descriptions() {}

  /**
   * The axes along which pages lie.
   *
   * @param lengths slowest first
   * @param depth the one that is the slices
   */
  record Axes(int[] lengths, int depth) {
    double count() {
      return Arrays.stream(lengths).asDoubleStream().reduce(1, (a, b) -> a * b);
    }
  }

  static boolean isImageJ(String text) {
    return text.startsWith("ImageJ=") || text.startsWith("SCIFIO=");
  }

  static boolean isOme(String text) {
    return text.contains("<OME") || text.contains(":OME ");
  }

  static boolean isShape(String text) {
    return text.startsWith("{") && text.contains("\"shape\":");
  }

  /** Returns the first group of the first match, or nothing. */
  private static String found(String text, String regex) {
    Matcher found = Pattern.compile(regex).matcher(text);
    return found.find() ? found.group(1) : "";
  }

  /**
   * Returns the spacing that ImageJ or OME gives to the last so many of slices, rows and columns.
   */
  static Spacing spacing(Directory first, int axes) {
    String text = first.text(Tag.DESCRIPTION);
    double[] metres = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      if (isOme(text)) {
        String key = "PhysicalSize" + "ZYX".charAt(axis);
        // The unit is a micrometre unless it says otherwise, in ASCII.
        String unit = found(text, key + "Unit=[\"']([a-z]+)[\"']");
        metres[axis] =
            Spelling.parse(found(text, key + "=[\"']([^\"']+)"))
                * Spacing.size(unit.isEmpty() && !text.contains("\u00c3\u0085") ? "um" : unit);
      } else {
        String own = found(text, "(?m)^" + "zyx".charAt(axis) + "unit=(.*)$");
        String unit = (own.isEmpty() ? found(text, "(?m)^unit=(.*)$") : own).replace("\u00c2", "");
        String slices = found(text, "(?m)^spacing=(.*)$");
        double step =
            axis == 0
                ? Spelling.parse(slices.isEmpty() ? "1" : slices)
                : 1 / first.number(axis == 1 ? Tag.Y_RESOLUTION : Tag.X_RESOLUTION, 1);
        metres[axis] = step * Spacing.size(unit);
      }
    }
    return Spacing.of("m", Arrays.copyOfRange(metres, 3 - axes, 3));
  }

  /**
   * Returns the names of the files that make one OME image with this one; none if it stands alone.
   */
  static List<String> linkedFiles(String text) {
    List<String> names =
        Pattern.compile("\\b(?:FileName|MetadataFile)=[\"']([^\"']+)")
            .matcher(isOme(text) ? text : "")
            .results()
            .map(link -> link.group(1))
            .distinct()
            .toList();
    return names.size() > 1 || text.contains("MetadataFile=") ? names : List.of();
  }

  static int number(String text, String before, int otherwise) {
    Matcher found = Pattern.compile(before + "(\\d{1,9})\\b").matcher(text);
    return found.find() ? Integer.parseInt(found.group(1)) : otherwise;
  }

  /** Returns how many pages a description declares for this one file, or 0. */
  static int declared(String text, int bands) {
    if (isShape(text) && text.matches("(?s).*\"truncated\": ?true.*")) {
      return (int) shape(text, bands).count();
    }
    if (isOme(text) && !text.contains("FileName=")) {
      return (int)
          IntStream.of('Z', 'C', 'T')
              .mapToDouble(axis -> size(text, axis, bands))
              .reduce(1, (a, b) -> a * b);
    }
    return isImageJ(text) ? number(text, "(?m)^images=", 0) : 0;
  }

  private static int size(String ome, int axis, int bands) {
    return Math.max(
        1, number(ome, "\\bSize" + (char) axis + "=[\"']", 1) / (axis == 'C' ? bands : 1));
  }

  private static Axes shape(String text, int bands) {
    int[] shape =
        Pattern.compile("\\d{1,9}")
            .matcher(found(text, "\"shape\": ?\\[([^\\]]*)"))
            .results()
            .mapToInt(found -> Integer.parseInt(found.group()))
            .toArray();
    int leading = Math.max(1, shape.length - (bands > 1 ? 3 : 2));
    String names = found(text, "\"axes\": ?\"(\\w+)");
    names =
        names.length() == shape.length && shape.length > 0
            ? names.substring(0, leading)
            : "Z".repeat(leading);
    // Without slices, any axis but the channels may be filtered along.
    int depth =
        names.contains("Z")
            ? names.lastIndexOf('Z')
            : names.replaceFirst("[CS]+$", "").length() - 1;
    if (depth < 0) {
      return new Axes(
          IntStream.concat(IntStream.of(1), Arrays.stream(shape, 0, leading)).toArray(), 0);
    }
    return new Axes(Arrays.copyOf(shape, leading), depth);
  }

  /** Returns tifffile's description for a file that has all its pages. */
  static String untruncated(String text) {
    return text.replaceFirst("\"truncated\": ?true, ?|, ?\"truncated\": ?true", "");
  }

  /**
   * Returns the axes that a description names for this many pages of so many bands, or null if they
   * do not fit.
   */
  static @Nullable Axes axes(String text, int pages, int bands) {
    Axes axes = new Axes(new int[] {pages}, 0);
    if (isImageJ(text)) {
      int frames = number(text, "(?m)^frames=", 1);
      int channels = number(text, "(?m)^channels=", 1);
      channels =
          channels == bands
                  && bands > 1
                  && (double) channels * frames * number(text, "(?m)^slices=", 1) > pages
              ? 1
              : channels;
      axes =
          new Axes(
              new int[] {
                frames,
                number(
                    text, "(?m)^slices=", (int) (pages / Math.max(1, (double) frames * channels))),
                channels
              },
              1);
    } else if (isOme(text)) {
      Matcher order = Pattern.compile("DimensionOrder=[\"']XY([ZCT]{3})").matcher(text);
      String slowestFirst =
          new StringBuilder(order.find() ? order.group(1) : "ZCT").reverse().toString();
      int[] lengths = slowestFirst.chars().map(axis -> size(text, axis, bands)).toArray();
      int images = (int) Math.max(1, pages / new Axes(lengths, 0).count());
      axes =
          new Axes(
              IntStream.concat(IntStream.of(images), Arrays.stream(lengths)).toArray(),
              1 + slowestFirst.indexOf('Z'));
    } else if (isShape(text) && shape(text, bands).count() == pages) {
      axes = shape(text, bands);
    }
    return axes.count() == pages ? axes : null;
  }

  /**
   * Returns a description for the output.
   *
   * @param slices those of a part, if it is a stack
   * @param grown how many rows and columns every picture has gained
   * @param type the type that every picture now has, or null if each keeps its own
   * @param shift how far its first slice, row and column have moved
   */
  static String updated(
      String text,
      int pages,
      int slices,
      int[] grown,
      double[] shift,
      @Nullable NumberType type,
      boolean recounted) {
    String updated = text;
    if (isImageJ(text)) {
      if (recounted) {
        updated =
            updated
                .replaceFirst("(?m)^images=\\d+", "images=" + pages)
                .replaceFirst("(?m)^slices=\\d+", "slices=" + slices);
      }
      for (int axis = 0; axis < 3; axis++) {
        updated = moved(updated, "zyx".charAt(axis) + "origin", shift[axis]);
      }
      return updated;
    }
    updated =
        Pattern.compile("(\\bSize([YX])=[\"'])(\\d{1,9})")
            .matcher(updated)
            .replaceAll(
                size ->
                    "$1" + (Integer.parseInt(size.group(3)) + grown["YX".indexOf(size.group(2))]));
    if (type != null) {
      String name =
          type == NumberType.FLOAT64 ? "double" : type.isFloat() ? "float" : type.toString();
      updated = updated.replaceAll("(Pixels\\b[^>]*?\\b(?:Pixel)?Type=[\"'])\\w+", "$1" + name);
    }
    if (recounted) {
      // The lists of planes name slices that are no longer there. One bare element says that pages
      // are in order.
      updated =
          updated
              .replaceAll("(\\bSizeZ=[\"'])\\d+", "$1" + slices)
              .replaceAll("(?s)<((?:\\w+:)?(?:TiffData|Plane))\\b(?:[^>]*/>|.*?</\\1>)", "")
              .replaceAll("</((?:\\w+:)?)Pixels>", "<$1TiffData/>$0");
    }
    return updated;
  }

  /** Returns an ImageJ description with one axis's origin moved. */
  private static String moved(String text, String key, double shift) {
    if (shift == 0) {
      return text;
    }
    Matcher found = Pattern.compile("(?m)^" + key + "=(-?[\\d.]+(?:[eE]-?\\d+)?)$").matcher(text);
    if (found.find()) {
      return found.replaceFirst(
          key + "=" + Decimals.format(Double.parseDouble(found.group(1)) - shift));
    }
    return text + (text.endsWith("\n") ? "" : "\n") + key + "=" + Decimals.format(-shift) + "\n";
  }
}
