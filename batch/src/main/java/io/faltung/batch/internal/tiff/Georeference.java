package io.faltung.batch.internal.tiff;

import io.faltung.batch.internal.picture.Directory;
import io.faltung.batch.internal.picture.Field;
import java.util.stream.IntStream;

/** Keeps a raster's place on the map where a mode has moved its first pixel. */
final class Georeference {
  private Georeference() {}

  static boolean isIn(Directory directory) {
    return IntStream.of(Tag.TIE_POINTS, Tag.TRANSFORMATION, Tag.GEO_KEYS, Tag.CAMERA_MODEL)
        .anyMatch(directory.fields::containsKey);
  }

  /** Changes the tags for a raster whose first pixel lies so far down and across the input's. */
  static void move(Directory directory, double down, double across) {
    if (down == 0 && across == 0) {
      return;
    }
    double[] ties = directory.numbers(Tag.TIE_POINTS);
    double[] scale = directory.numbers(Tag.PIXEL_SCALE);
    if (ties.length == 6 && scale.length >= 2) {
      ties[3] += across * scale[0];
      ties[4] -= down * scale[1];
    } else {
      for (int i = 0; i + 1 < ties.length; i += 6) {
        ties[i] -= across;
        ties[i + 1] -= down;
      }
    }
    directory.fields.replace(Tag.TIE_POINTS, Field.doubles(ties));
    double[] matrix = directory.numbers(Tag.TRANSFORMATION);
    for (int row = 0; row + 3 < matrix.length; row += 4) {
      matrix[row + 3] += across * matrix[row] + down * matrix[row + 1];
    }
    directory.fields.replace(Tag.TRANSFORMATION, Field.doubles(matrix));
    double[] camera = directory.numbers(Tag.CAMERA_MODEL);
    if (camera.length > 3) {
      camera[2] -= down;
      camera[3] -= across;
      directory.fields.put(Tag.CAMERA_MODEL, Field.doubles(camera));
    }
  }
}
