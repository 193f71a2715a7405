package io.faltung.batch.internal.tiff;

import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Spelling;
import io.faltung.batch.internal.picture.Directory;
import io.faltung.batch.internal.spec.AxisMap;
import io.faltung.batch.internal.spec.Spacing;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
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

  /** Returns the spacing that ImageJ gives to the last so many of slices, rows and columns. */
  static Spacing spacing(Directory first, int axes) {
    String text = first.text(Tag.DESCRIPTION);
    double[] metres = new double[3];
    double size = 0;
    for (int axis = 0; axis < 3; axis++) {
      String own = found(text, "(?m)^" + "zyx".charAt(axis) + "unit=(.*)$");
      size =
          Spacing.size(
              (own.isEmpty() ? found(text, "(?m)^unit=(.*)$") : own).replace("\u00c2", ""));
      String slices = found(text, "(?m)^spacing=(.*)$");
      metres[axis] =
          size
              * (axis == 0
                  ? Spelling.parse(slices.isEmpty() ? "1" : slices)
                  : 1 / first.number(axis == 1 ? Tag.Y_RESOLUTION : Tag.X_RESOLUTION, 1));
    }
    return Spacing.of("m", Arrays.copyOfRange(metres, 3 - axes, 3)).withUnit(size);
  }

  private static int number(String text, String before, int otherwise) {
    Matcher found = Pattern.compile(before + "(\\d{1,9})\\b").matcher(text);
    return found.find() ? Integer.parseInt(found.group(1)) : otherwise;
  }

  /** Returns how many pages a description declares for this one file, or 0. */
  static int declared(String text, int bands) {
    if (isShape(text) && text.matches("(?s).*\"truncated\": ?true.*")) {
      return (int) shape(text, bands).count();
    }
    return isImageJ(text) ? number(text, "(?m)^images=", 0) : 0;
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
  static @Nullable Axes axes(String text, @Nullable Ome ome, int pages, int bands) {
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
    } else if (ome != null) {
      axes = ome.axes(pages, bands);
    } else if (isShape(text) && shape(text, bands).count() == pages) {
      axes = shape(text, bands);
    }
    return axes.count() == pages ? axes : null;
  }

  /**
   * Returns ImageJ's description for the output.
   *
   * @param slices how many a stack now has, or 0 if that has not changed
   * @param maps where its slices, rows and columns lie in the input
   */
  static String updated(String text, int pages, int slices, List<AxisMap> maps) {
    String updated =
        slices == 0
            ? text
            : text.replaceFirst("(?m)^images=\\d+", "images=" + pages)
                .replaceFirst("(?m)^slices=\\d+", "slices=" + slices);
    for (int axis = 0; axis < 3; axis++) {
      updated = moved(updated, "zyx".charAt(axis) + "origin", maps.get(axis));
    }
    double step = maps.get(0).step();
    return step == 1 ? updated : changed(updated, "spacing", 1, spacing -> spacing * step);
  }

  /** Returns an ImageJ description with one axis's origin moved. */
  private static String moved(String text, String key, AxisMap map) {
    return map.moves() ? changed(text, key, 0, map::fromEdge) : text;
  }

  /** Returns an ImageJ description with one number changed, which has a default. */
  private static String changed(
      String text, String key, double otherwise, DoubleUnaryOperator change) {
    Matcher found = Pattern.compile("(?m)^" + key + "=(-?[\\d.]+(?:[eE]-?\\d+)?)$").matcher(text);
    if (found.find()) {
      return found.replaceFirst(
          key + "=" + Decimals.format(change.applyAsDouble(Double.parseDouble(found.group(1)))));
    }
    double value = change.applyAsDouble(otherwise);
    return Math.abs(value - otherwise) < 1e-9
        ? text
        : text + (text.endsWith("\n") ? "" : "\n") + key + "=" + Decimals.format(value) + "\n";
  }
}
