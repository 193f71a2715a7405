package io.faltung.batch.internal.image;

import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.picture.Orientation;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.picture.Tags;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/**
 * A whole picture's samples as stored, interleaved, with alpha last and not premultiplied.
 *
 * @param width the pixels across
 * @param height the pixels down
 * @param colours 1 for grey or a palette's indices, 3 for RGB, 4 for CMYK
 * @param alpha whether there is one more band
 * @param bits from 1 to 16
 * @param data bytes up to 8 bits, and otherwise shorts
 * @param tags what the picture says of itself
 */
public record Bitmap(
    int width, int height, int colours, boolean alpha, int bits, Object data, Tags tags) {
  /** Returns this as a file's one part. */
  Source source(Task task) throws IOException {
    return source(task, Picture.Origin.NONE);
  }

  /** Returns this as a file's one part, with what its format adds. */
  Source source(Task task, Picture.Origin origin) throws IOException {
    task.memory().keep((double) Array.getLength(data) * (bits <= 8 ? 1 : 2));
    Samples plain = samples();
    Samples samples =
        plain.with(plain.rows(), plain.type(), ((Picture) plain.description()).from(origin));
    return new Source() {
      @Override
      public Samples part(int index) {
        return samples;
      }

      @Override
      public double declared() {
        return Array.getLength(data);
      }
    };
  }

  /** Returns these samples with their description. */
  public Samples samples() {
    Rows rows =
        new Rows(height, width, channels()) {
          @Override
          public void read(int first, int count, Values into, int at, Buffers buffers) {
            for (int y = 0; y < count; y++) {
              row(size(first + y), width(), into, at + size(y));
            }
          }

          @Override
          public byte @Nullable [] bytes() {
            return data instanceof byte[] bytes ? bytes : null;
          }
        };
    return Samples.stored(
        rows,
        bits <= 8 ? NumberType.UINT8 : NumberType.UINT16,
        new int[] {0, 1},
        Double.NaN,
        Picture.of(colours, alpha, bits, tags));
  }

  private void row(int from, int count, Values into, int at) {
    if (data instanceof byte[] bytes && into.single) {
      Codec.bytes(bytes, from, into.floats, at, count);
    } else {
      for (int i = 0; i < count; i++) {
        into.set(at + i, sample(from + i));
      }
    }
  }

  private int sample(int index) {
    return data instanceof byte[] bytes ? bytes[index] & 0xff : ((short[]) data)[index] & 0xffff;
  }

  static Bitmap blank(int width, int height, int colours, boolean alpha, int bits, Tags tags)
      throws IOException {
    long size = (long) width * height * (colours + (alpha ? 1 : 0));
    if (size > Integer.MAX_VALUE - 16) {
      throw new IOException(size + " samples are beyond Java's largest array");
    }
    return new Bitmap(
        width,
        height,
        colours,
        alpha,
        bits,
        bits <= 8 ? new byte[(int) size] : new short[(int) size],
        tags);
  }

  int channels() {
    return colours + (alpha ? 1 : 0);
  }

  /** Returns the value of white, or of opaque. */
  double top() {
    return (1 << bits) - 1;
  }

  /** Reads one channel of a run of pixels. */
  void get(int channel, int pixel, int count, double[] into, int at) {
    for (int i = 0; i < count; i++) {
      into[at + i] = sample((pixel + i) * channels() + channel);
    }
  }

  /** Writes one channel of a run of pixels, scaled, rounded and clamped. */
  void set(int channel, int pixel, int count, double[] values, int at, double scale) {
    for (int i = 0; i < count; i++) {
      int whole = (int) Math.max(0, Math.min(top(), Math.rint(values[at + i] * scale)));
      int to = (pixel + i) * channels() + channel;
      if (data instanceof byte[] bytes) {
        bytes[to] = (byte) whole;
      } else {
        ((short[]) data)[to] = (short) whole;
      }
    }
  }

  /** Returns the picture as an EXIF orientation says that it should be shown. */
  Bitmap upright(int orientation) {
    if (!Orientation.moves(orientation)) {
      return this;
    }
    boolean turned = Orientation.turns(orientation);
    return new Bitmap(
        turned ? height : width,
        turned ? width : height,
        colours,
        alpha,
        bits,
        Orientation.upright(data, width, height, orientation),
        tags.upright(orientation));
  }
}
