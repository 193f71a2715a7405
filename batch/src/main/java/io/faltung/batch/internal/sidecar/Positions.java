package io.faltung.batch.internal.sidecar;

import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Spelling;
import java.io.IOException;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Moves what sidecars say of a picture's place, where a mode has moved its first pixel.
 *
 * @param across how far along a row of the input that pixel lies
 * @param down and how far down
 */
record Positions(double across, double down) {
  private static final Pattern OFFSET =
      Pattern.compile(
          "(?i)\\b((?:(line)|samp)(?:Offset|_OFF)[ \\t]{0,40}[=:][ \\t]{0,40})([-+]?[\\d.]+(?:e[-+]?\\d+)?)");

  boolean moves() {
    return across != 0 || down != 0;
  }

  /**
   * A world file has six numbers: the steps along a row, the steps down a column, and the first
   * pixel's place.
   */
  String world(String text) throws IOException {
    return moves()
        ? affine(text.strip().split("\\s+", -1), new int[] {4, 0, 2, 5, 1, 3}, "\n") + "\n"
        : text;
  }

  /** GDAL lists x and its two steps, and then y and its. */
  String transform(String text) throws IOException {
    return affine(text.strip().split("[,\\s]+", -1), new int[] {0, 1, 2, 3, 4, 5}, ", ");
  }

  private String affine(String[] numbers, int[] places, String separator) throws IOException {
    double[] map =
        Arrays.stream(numbers)
            .mapToDouble(number -> Spelling.parse(number.replace(',', '.')))
            .toArray();
    if (map.length != 6 || Arrays.stream(map).anyMatch(Double::isNaN)) {
      throw new IOException(
          "the position in its sidecar is not six numbers, so it cannot be moved; mend it, or use --mode same");
    }
    for (int i = 0; i < 6; i += 3) {
      map[places[i]] += across * map[places[i + 1]] + down * map[places[i + 2]];
    }
    return Arrays.stream(map).mapToObj(Decimals::format).collect(Collectors.joining(separator));
  }

  /** A camera's model counts lines and samples from offsets. */
  String camera(String text) {
    return moves()
        ? OFFSET
            .matcher(text)
            .replaceAll(
                found ->
                    "$1"
                        + Decimals.format(
                            Spelling.parse(found.group(3))
                                - (found.group(2) != null ? down : across)))
        : text;
  }
}
