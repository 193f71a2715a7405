package io.faltung.batch.internal.picture;

import java.lang.reflect.Array;

/** EXIF's eight ways in which a picture may be stored. */
public final class Orientation {
  private Orientation() {}

  /** Tells whether a picture has to be moved at all. */
  public static boolean moves(int orientation) {
    return orientation >= 2 && orientation <= 8;
  }

  /** Tells whether its width and height change places. */
  public static boolean turns(int orientation) {
    return orientation >= 5 && orientation <= 8;
  }

  /** Returns an array of interleaved samples as it should be shown. */
  public static Object upright(Object samples, int width, int height, int orientation) {
    boolean turned = turns(orientation);
    boolean fromRight = orientation == 2 || orientation == 3 || orientation >= 7;
    boolean fromBottom =
        orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    Object out = Array.newInstance(samples.getClass().getComponentType(), Array.getLength(samples));
    int bands = Array.getLength(samples) / (width * height);
    for (int y = 0; y < height; y++) {
      int down = fromBottom ? height - 1 - y : y;
      int across = fromRight ? width - 1 : 0;
      int step = (fromRight ? -bands : bands) * (turned ? height : 1);
      row(
          samples,
          y * width * bands,
          out,
          (turned ? across * height + down : down * width + across) * bands,
          step,
          width,
          bands);
    }
    return out;
  }

  private static void row(Object in, int from, Object out, int to, int step, int width, int bands) {
    if (in instanceof byte[] source && out instanceof byte[] target) {
      for (int band = 0; band < bands; band++) {
        for (int x = 0; x < width; x++) {
          target[to + x * step + band] = source[from + x * bands + band];
        }
      }
      return;
    }
    for (int x = 0; x < width; x++) {
      System.arraycopy(in, from + x * bands, out, to + x * step, bands);
    }
  }
}
