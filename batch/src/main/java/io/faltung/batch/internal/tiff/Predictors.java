package io.faltung.batch.internal.tiff;

import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** TIFF's differencing along a row, and its packing of samples into bits. */
final class Predictors {
  private Predictors() {}

  /** Undoes a page's predictor in some decoded rows. */
  static void undo(Page page, byte[] bytes, int rows, ByteOrder order) throws IOException {
    int predictor =
        page.compression == Compression.NONE ? 1 : (int) page.directory.number(Tag.PREDICTOR, 1);
    boolean applies =
        page.compression == Compression.LZW
            || page.compression == Compression.DEFLATE
            || (page.compression > Compression.PACKBITS && page.compression != Compression.WEBP);
    if (predictor <= 1 || !applies) {
      return;
    }
    if (predictor > 3 || page.bits != page.type.bits()) {
      throw new IOException("its predictor cannot be undone on samples of " + page.bits + " bits");
    }
    int step = page.planar ? 1 : page.bands;
    for (int row = 0; row < rows; row++) {
      if (predictor == 2) {
        accumulate(
            ByteBuffer.wrap(bytes).order(order),
            row * page.rowBytes,
            page.rowBytes,
            page.bits / 8,
            step);
      } else {
        accumulate(ByteBuffer.wrap(bytes), row * page.rowBytes, page.rowBytes, 1, step);
        interleave(bytes, row * page.rowBytes, page.rowBytes, page.bits / 8, order);
      }
    }
  }

  private static void accumulate(ByteBuffer data, int from, int length, int size, int step) {
    int back = size * step;
    for (int at = from + back; at < from + length; at += size) {
      switch (size) {
        case 1 -> data.put(at, (byte) (data.get(at) + data.get(at - back)));
        case 2 -> data.putShort(at, (short) (data.getShort(at) + data.getShort(at - back)));
        case 4 -> data.putInt(at, data.getInt(at) + data.getInt(at - back));
        default -> data.putLong(at, data.getLong(at) + data.getLong(at - back));
      }
    }
  }

  /** A row of floats is stored with all their first bytes first. */
  private static void interleave(byte[] bytes, int from, int length, int size, ByteOrder order) {
    byte[] planes = Arrays.copyOfRange(bytes, from, from + length);
    int count = length / size;
    for (int part = 0; part < size; part++) {
      int first = from + (order == ByteOrder.BIG_ENDIAN ? part : size - 1 - part);
      for (int i = 0; i < count; i++) {
        bytes[first + i * size] = planes[part * count + i];
      }
    }
  }

  /**
   * Reads samples of a width that no type has. They start at the top bit, except that 24 bits
   * follow the byte order.
   */
  static void unpack(
      byte[] bytes,
      int from,
      int bits,
      boolean signed,
      ByteOrder order,
      Values into,
      int at,
      int count) {
    long held = 0;
    for (int i = 0, next = from, have = 0; i < count; i++) {
      for (; have < bits; have += 8) {
        held = held << 8 | bytes[next++] & 0xff;
      }
      have -= bits;
      long top = held >>> have << 64 - bits;
      if (bits == 24 && order == ByteOrder.LITTLE_ENDIAN) {
        top = Long.reverseBytes(top) << 40;
      }
      into.set(at + i, (double) (signed ? top >> 64 - bits : top >>> 64 - bits));
    }
  }

  /** The inverse of {@link #unpack}, from whole numbers of a type. */
  static void pack(NumberType type, ByteBuffer wholes, int count, int bits, byte[] bytes, int to) {
    long held = 0;
    int have = 0;
    int next = to;
    for (int i = 0; i < count; i++) {
      long value = (long) Codec.get(type, wholes, i * Codec.bytes(type)) & (1L << bits) - 1;
      held =
          held << bits
              | (bits == 24 && wholes.order() == ByteOrder.LITTLE_ENDIAN
                  ? Long.reverseBytes(value) >>> 40
                  : value);
      for (have += bits; have >= 8; have -= 8) {
        bytes[next++] = (byte) (held >>> have - 8);
      }
    }
    if (have > 0) {
      bytes[next] = (byte) (held << 8 - have);
    }
  }
}
