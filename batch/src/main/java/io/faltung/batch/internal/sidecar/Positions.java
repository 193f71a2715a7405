package io.faltung.batch.internal.sidecar;

import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Spelling;
import io.faltung.batch.internal.spec.AxisMap;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Moves what sidecars say of a picture's place, where steps have moved its pixels.
 *
 * @param across where those lie along a row of the input
 * @param down and down a column
 */
record Positions(AxisMap across, AxisMap down) {
  private static final Pattern OFFSET =
      Pattern.compile(
          "(?i)\\b((?:(line)|samp)(?:Offset|_OFF|(_?SCALE))[ \\t]{0,40}[=:][ \\t]{0,40})([-+]?[\\d.]+(?:e[-+]?\\d+)?)");

  boolean moves() {
    return across.moves() || down.moves();
  }

  /**
   * A world file has six numbers: the steps along a row, the steps down a column, and the place of
   * the first pixel's centre.
   */
  String world(String text) throws IOException {
    return moves()
        ? affine(text.strip().split("\\s+", -1), new int[] {4, 0, 2, 5, 1, 3}, AxisMap::shift, "\n")
            + "\n"
        : text;
  }

  /** GDAL lists the outer corner's x and its two steps, and then y and its. */
  String transform(String text) throws IOException {
    return affine(
        text.strip().split("[,\\s]+", -1), new int[] {0, 1, 2, 3, 4, 5}, AxisMap::edge, ", ");
  }

  private String affine(
      String[] numbers, int[] places, ToDoubleFunction<AxisMap> origin, String separator)
      throws IOException {
    double[] map =
        Arrays.stream(numbers)
            .mapToDouble(number -> Spelling.parse(number.replace(',', '.')))
            .toArray();
    if (map.length != 6 || Arrays.stream(map).anyMatch(Double::isNaN)) {
      throw new IOException(
          "the position in its sidecar is not six numbers, so it cannot be moved; mend it, or use --mode same");
    }
    for (int i = 0; i < 6; i += 3) {
      map[places[i]] +=
          origin.applyAsDouble(across) * map[places[i + 1]]
              + origin.applyAsDouble(down) * map[places[i + 2]];
      map[places[i + 1]] *= across.step();
      map[places[i + 2]] *= down.step();
    }
    return Arrays.stream(map).mapToObj(Decimals::format).collect(Collectors.joining(separator));
  }

  /** A camera's model counts lines and samples from offsets, in units of scales. */
  String camera(String text) {
    return moves()
        ? OFFSET
            .matcher(text)
            .replaceAll(
                found ->
                    "$1"
                        + Decimals.format(
                            camera(
                                found.group(2) != null,
                                found.group(3) != null,
                                Spelling.parse(found.group(4)))))
        : text;
  }

  /** Returns one of that model's offsets or scales, for its lines or its samples. */
  double camera(boolean lines, boolean scale, double value) {
    AxisMap map = lines ? down : across;
    return scale ? value * map.zoom() : map.fromCentre(value);
  }
}
