package io.faltung.batch.internal.image;

/**
 * JPEG's luma and chroma, to and from RGB. A table holds what each sample adds to all three
 * results, side by side in a long, so that a pixel is the sum of three entries.
 */
public final class YCbCr {
  private static final int HALF = 1 << 15;
  private static final int PIECE = 3 * 1024;

  /** A result that can leave the range has 16 whole bits, and stands this far above its value. */
  private static final int LIFT = 512;

  private static final long EACH = 0x0001_0001_0001_0000L;

  /** Only green has a fraction, of 16 bits as in the codecs. */
  private static final YCbCr TO_RGB = new YCbCr(32, 16, 48, 0xff00_ff00_ff00_0000L);

  /** Each result has 8 whole bits and 13 of fraction. */
  private static final YCbCr FROM_RGB = new YCbCr(13, 34, 55, 0);

  static {
    for (int i = 0; i < 256; i++) {
      int chroma = i - 128;
      TO_RGB.table[i] = (i + LIFT) * EACH + HALF;
      TO_RGB.table[256 + i] = ((long) (116130 * chroma + HALF >> 16) << 48) - 22554L * chroma;
      TO_RGB.table[512 + i] = ((long) (91881 * chroma + HALF >> 16) << 32) - 46802L * chroma;
      // Chroma's half is a little short, so that 255.5 rounds down.
      FROM_RGB.table[i] = packed(0.299 * i + 0.5, 128.4997 - 0.168736 * i, 128.4997 + 0.5 * i);
      FROM_RGB.table[256 + i] = packed(0.587 * i, -0.331264 * i, -0.418688 * i);
      FROM_RGB.table[512 + i] = packed(0.114 * i, 0.5 * i, -0.081312 * i);
    }
  }

  private final long[] table = new long[3 * 256];

  /** Where the whole part of each result starts. */
  private final int first;

  private final int second;
  private final int third;

  /** The bits that show a result out of range. */
  private final long beyond;

  private YCbCr(int first, int second, int third, long beyond) {
    this.first = first;
    this.second = second;
    this.third = third;
    this.beyond = beyond;
  }

  private static long packed(double luma, double blue, double red) {
    return Math.round(luma * 8192)
        + (Math.round(blue * 8192) << 21)
        + (Math.round(red * 8192) << 42);
  }

  /** Converts a run of interleaved samples where it lies, to the very values that libjpeg gives. */
  public static void toRgb(byte[] samples, int from, int count) {
    TO_RGB.convert(samples, from, from + count);
  }

  static void fromRgb(byte[] samples, int from, int count) {
    FROM_RGB.convert(samples, from, from + count);
  }

  private void convert(byte[] samples, int from, int to) {
    for (int at = from; at < to; at += Math.min(PIECE, to - at)) {
      piece(samples, at, at + Math.min(PIECE, to - at));
    }
  }

  private void piece(byte[] samples, int from, int to) {
    long within = LIFT * EACH & beyond;
    for (int i = from; i < to; i += 3) {
      long all =
          table[samples[i] & 0xff]
              + table[256 + (samples[i + 1] & 0xff)]
              + table[512 + (samples[i + 2] & 0xff)];
      if ((all & beyond) != within) {
        all = clamped(all, first) | clamped(all, second) | clamped(all, third);
      }
      samples[i] = (byte) (all >> first);
      samples[i + 1] = (byte) (all >> second);
      samples[i + 2] = (byte) (all >> third);
    }
  }

  private static long clamped(long all, int shift) {
    return (long) Math.max(0, Math.min(255, (char) (all >> shift) - LIFT)) << shift;
  }
}
