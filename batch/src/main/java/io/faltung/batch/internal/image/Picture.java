package io.faltung.batch.internal.image;

import java.io.IOException;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Samples as stored, interleaved, with alpha last and not premultiplied.
 *
 * @param colours 1 for grey, 3 for RGB, 4 for CMYK
 * @param bits from 1 to 16, or {@link #FLOAT}
 * @param data bytes up to 8 bits, shorts up to 16, else floats
 */
record Picture(
    int width, int height, int colours, boolean alpha, int bits, Object data, Tags tags) {
  static final int FLOAT = 32;

  /**
   * What a picture says of itself.
   *
   * @param profile an ICC profile
   * @param dpi dots an inch across and down
   * @param pngColour PNG's chunks for gamma and primaries, as they stand
   */
  record Tags(byte @Nullable [] profile, double @Nullable [] dpi, byte[] pngColour) {
    static final Tags NONE = new Tags(null, null, new byte[0]);
  }

  static Picture blank(int width, int height, int colours, boolean alpha, int bits, Tags tags)
      throws IOException {
    long size = (long) width * height * (colours + (alpha ? 1 : 0));
    if (size > Integer.MAX_VALUE - 16) {
      throw new IOException(size + " samples are beyond Java's largest array");
    }
    return new Picture(
        width,
        height,
        colours,
        alpha,
        bits,
        bits <= 8
            ? new byte[(int) size]
            : bits <= 16 ? new short[(int) size] : new float[(int) size],
        tags);
  }

  int channels() {
    return colours + (alpha ? 1 : 0);
  }

  /** Returns the value of white, or of opaque. */
  double top() {
    return bits == FLOAT ? 1 : (1 << bits) - 1;
  }

  /** Reads one channel of a run of pixels. */
  void get(int channel, int pixel, int count, double[] into, int at) {
    int step = channels();
    int from = pixel * step + channel;
    if (data instanceof byte[] bytes) {
      for (int i = 0; i < count; i++, from += step) {
        into[at + i] = Bytes.VALUES[bytes[from] & 0xff];
      }
    } else {
      for (int i = 0; i < count; i++, from += step) {
        into[at + i] =
            data instanceof short[] shorts ? shorts[from] & 0xffff : ((float[]) data)[from];
      }
    }
  }

  /** Writes one channel of a run of pixels, scaled, rounded and clamped. */
  void set(int channel, int pixel, int count, double[] values, int at, double scale) {
    int step = channels();
    int to = pixel * step + channel;
    int top = (int) top();
    if (data instanceof byte[] bytes) {
      for (int i = 0; i < count; i++, to += step) {
        bytes[to] = (byte) round(values[at + i] * scale, top);
      }
    } else if (data instanceof short[] shorts) {
      for (int i = 0; i < count; i++, to += step) {
        shorts[to] = (short) round(values[at + i] * scale, top);
      }
    } else {
      for (int i = 0; i < count; i++, to += step) {
        ((float[]) data)[to] = (float) (values[at + i] * scale);
      }
    }
  }

  /**
   * Adding 2^52 leaves the nearest whole number in the low bits, at a fraction of a cast's cost.
   */
  private static int round(double value, int top) {
    return value > 0 ? value < top ? (int) Double.doubleToRawLongBits(value + 0x1p52) : top : 0;
  }

  /** Tells whether every pixel is fully opaque. */
  boolean isOpaque() {
    double[] row = new double[width];
    for (int y = 0; alpha && y < height; y++) {
      get(colours, y * width, width, row, 0);
      if (Arrays.stream(row).anyMatch(value -> value != top())) {
        return false;
      }
    }
    return true;
  }

  /** Returns the picture as an EXIF orientation says that it should be shown. */
  Picture upright(int orientation) throws IOException {
    if (orientation < 2 || orientation > 8) {
      return this;
    }
    boolean turned = orientation >= 5;
    boolean fromRight = orientation == 2 || orientation == 3 || orientation >= 7;
    boolean fromBottom =
        orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    double[] dpi = tags.dpi;
    Picture out =
        blank(
            turned ? height : width,
            turned ? width : height,
            colours,
            alpha,
            bits,
            turned && dpi != null
                ? new Tags(tags.profile, new double[] {dpi[1], dpi[0]}, tags.pngColour)
                : tags);
    int step = Array.getLength(data) / (width * height);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        int across = fromRight ? width - 1 - x : x;
        int down = fromBottom ? height - 1 - y : y;
        System.arraycopy(
            data,
            (y * width + x) * step,
            out.data,
            (turned ? across * height + down : down * width + across) * step,
            step);
      }
    }
    return out;
  }

  private static final class Bytes {
    static final double[] VALUES = IntStream.range(0, 256).asDoubleStream().toArray();
  }
}
