package io.faltung.batch.internal.tiff;

import io.faltung.batch.internal.picture.Directory;
import io.faltung.batch.internal.picture.Field;
import io.faltung.batch.internal.spec.AxisMap;
import io.faltung.batch.internal.spec.Spacing;
import java.util.Set;
import java.util.stream.IntStream;

/** Keeps a raster's place on the map where steps have moved its pixels. */
final class Georeference {
  private static final int MODEL_TYPE = 1024;
  private static final int RASTER_TYPE = 1025;
  private static final int PIXEL_IS_POINT = 2;
  private static final int ANGULAR_UNIT = 2054;
  private static final int PROJECTION = 3072;
  private static final int LINEAR_UNIT = 3076;

  private Georeference() {}

  static boolean isIn(Directory directory) {
    return IntStream.of(Tag.TIE_POINTS, Tag.TRANSFORMATION, Tag.GEO_KEYS, Tag.CAMERA_MODEL)
        .anyMatch(directory.fields::containsKey);
  }

  /** Returns a pixel's height and width on the map. */
  static Spacing spacing(Directory directory) {
    double[] scale = directory.numbers(Tag.PIXEL_SCALE);
    double[] matrix = directory.numbers(Tag.TRANSFORMATION);
    boolean geographic = key(directory, MODEL_TYPE) == 2;
    // EPSG's numbers for the metre, the foot, the survey foot and the degree
    String unit =
        switch (key(directory, geographic ? ANGULAR_UNIT : LINEAR_UNIT)) {
          case 9001 -> "m";
          case 9002, 9003 -> "ft";
          case 9102, 9122 -> "deg";
          case 0 -> geographic ? "deg" : isInMetres(key(directory, PROJECTION)) ? "m" : "";
          default -> "";
        };
    if (scale.length >= 2) {
      return Spacing.of(unit, scale[1], scale[0]);
    }
    return matrix.length < 8
        ? Spacing.UNKNOWN
        : Spacing.of(unit, Math.hypot(matrix[1], matrix[5]), Math.hypot(matrix[0], matrix[4]));
  }

  /**
   * A file need not name the unit of a projection that has an EPSG code. These are the UTM zones
   * and some grids in wide use.
   */
  private static boolean isInMetres(int code) {
    return (code > 32_600 && code <= 32_761)
        || (code >= 25_828 && code <= 25_838)
        || (code > 26_900 && code <= 26_923)
        || Set.of(2154, 3031, 3035, 3413, 3857, 5070, 27_700, 28_992).contains(code);
  }

  /** Returns a GeoKey's value, or 0. */
  private static int key(Directory directory, int id) {
    double[] keys = directory.numbers(Tag.GEO_KEYS);
    return IntStream.range(1, keys.length / 4)
        .filter(i -> keys[4 * i] == id)
        .map(i -> (int) keys[4 * i + 3])
        .findFirst()
        .orElse(0);
  }

  /** Changes the tags for a raster whose pixels lie so down and across the input's. */
  static void move(Directory directory, AxisMap down, AxisMap across) {
    if (!down.moves() && !across.moves()) {
      return;
    }
    // A raster's coordinates count from its first pixel's corner, or from its centre.
    boolean points = key(directory, RASTER_TYPE) == PIXEL_IS_POINT;
    double left = points ? across.shift() : across.edge();
    double top = points ? down.shift() : down.edge();
    double[] ties = directory.numbers(Tag.TIE_POINTS);
    double[] scale = directory.numbers(Tag.PIXEL_SCALE);
    if (ties.length == 6 && scale.length >= 2) {
      ties[3] += (left + ties[0] * (across.step() - 1)) * scale[0];
      ties[4] -= (top + ties[1] * (down.step() - 1)) * scale[1];
    } else {
      for (int i = 0; i + 1 < ties.length; i += 6) {
        ties[i] = (ties[i] - left) * across.zoom();
        ties[i + 1] = (ties[i + 1] - top) * down.zoom();
      }
    }
    directory.fields.replace(Tag.TIE_POINTS, Field.doubles(ties));
    if (scale.length >= 2) {
      scale[0] *= across.step();
      scale[1] *= down.step();
      directory.fields.put(Tag.PIXEL_SCALE, Field.doubles(scale));
    }
    double[] matrix = directory.numbers(Tag.TRANSFORMATION);
    for (int row = 0; row + 3 < matrix.length; row += 4) {
      matrix[row + 3] += left * matrix[row] + top * matrix[row + 1];
      matrix[row] *= across.step();
      matrix[row + 1] *= down.step();
    }
    directory.fields.replace(Tag.TRANSFORMATION, Field.doubles(matrix));
    // The camera's offsets of lines and samples are its third and fourth numbers, and their scales
    // five later.
    double[] camera = directory.numbers(Tag.CAMERA_MODEL);
    if (camera.length > 8) {
      camera[2] = down.fromCentre(camera[2]);
      camera[3] = across.fromCentre(camera[3]);
      camera[7] *= down.zoom();
      camera[8] *= across.zoom();
      directory.fields.put(Tag.CAMERA_MODEL, Field.doubles(camera));
    }
  }
}
