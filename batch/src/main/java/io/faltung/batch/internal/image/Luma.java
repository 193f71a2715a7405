package io.faltung.batch.internal.image;

/** JPEG's luma and chroma, to and from RGB, in the fixed-point arithmetic that its codecs use. */
public final class Luma {
  private static final int HALF = 1 << 15;
  private static final int PIECE = 3 * 1024;

  private Luma() {}

  /** Converts a run of interleaved samples where it lies. */
  public static void toRgb(byte[] samples, int from, int count) {
    for (int at = from; at < from + count; at += PIECE) {
      pieceToRgb(samples, at, Math.min(from + count, at + PIECE));
    }
  }

  private static void pieceToRgb(byte[] samples, int from, int to) {
    for (int i = from; i < to; i += 3) {
      int luma = samples[i] & 0xff;
      int blue = (samples[i + 1] & 0xff) - 128;
      int red = (samples[i + 2] & 0xff) - 128;
      int r = luma + (91881 * red + HALF >> 16);
      int g = luma + (HALF - 22554 * blue - 46802 * red >> 16);
      int b = luma + (116130 * blue + HALF >> 16);
      if ((r | g | b) >>> 8 != 0) {
        r = Math.max(0, Math.min(255, r));
        g = Math.max(0, Math.min(255, g));
        b = Math.max(0, Math.min(255, b));
      }
      samples[i] = (byte) r;
      samples[i + 1] = (byte) g;
      samples[i + 2] = (byte) b;
    }
  }

  static void fromRgb(byte[] samples, int from, int count) {
    for (int at = from; at < from + count; at += PIECE) {
      pieceFromRgb(samples, at, Math.min(from + count, at + PIECE));
    }
  }

  private static void pieceFromRgb(byte[] samples, int from, int to) {
    for (int i = from; i < to; i += 3) {
      // The weights of luma sum to one and those of chroma to zero, so green needs no product.
      int g = samples[i + 1] & 0xff;
      int r = (samples[i] & 0xff) - g;
      int b = (samples[i + 2] & 0xff) - g;
      samples[i] = (byte) (g + (19595 * r + 7471 * b + HALF >> 16));
      samples[i + 1] = (byte) (32768 * b - 11059 * r + (128 << 16) + HALF - 1 >> 16);
      samples[i + 2] = (byte) (32768 * r - 5329 * b + (128 << 16) + HALF - 1 >> 16);
    }
  }
}
