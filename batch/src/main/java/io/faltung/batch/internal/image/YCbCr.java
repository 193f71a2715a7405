package io.faltung.batch.internal.image;

/**
 * Converts YCbCr to RGB where the JPEG codec does not: in TIFFs, and in Adobe's YCCK. A table holds
 * what each sample adds to all three results, side by side in a long, so that a pixel is the sum of
 * three entries.
 */
public final class YCbCr {
  /**
   * Where each result's 16 whole bits start. Below green lie 16 bits of fraction, as in libjpeg.
   */
  private static final int GREEN = 16;

  private static final int RED = 32;
  private static final int BLUE = 48;
  private static final int HALF = 1 << 15;

  /** Each result stands this far above its value, so that it is never negative. */
  private static final int LIFT = 512;

  private static final long[] TABLE = new long[3 * 256];

  static {
    for (int i = 0; i < 256; i++) {
      int chroma = i - 128;
      TABLE[i] = (i + LIFT) * (1L << RED | 1L << GREEN | 1L << BLUE) + HALF;
      TABLE[256 + i] = ((long) (116130 * chroma + HALF >> 16) << BLUE) - 22554L * chroma;
      TABLE[512 + i] = ((long) (91881 * chroma + HALF >> 16) << RED) - 46802L * chroma;
    }
  }

  private YCbCr() {}

  /** Converts a run of interleaved samples where it lies, to the very values that libjpeg gives. */
  public static void toRgb(byte[] samples, int from, int count) {
    for (int i = from; i < from + count; i += 3) {
      long all =
          TABLE[samples[i] & 0xff]
              + TABLE[256 + (samples[i + 1] & 0xff)]
              + TABLE[512 + (samples[i + 2] & 0xff)];
      samples[i] = clamped(all >> RED);
      samples[i + 1] = clamped(all >> GREEN);
      samples[i + 2] = clamped(all >> BLUE);
    }
  }

  private static byte clamped(long lifted) {
    return (byte) Math.max(0, Math.min(255, (char) lifted - LIFT));
  }
}
