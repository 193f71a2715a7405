package io.faltung.batch.internal.array;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.RawRows;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The values of a {@code .npy} file as rows, in either layout. The last axis holds the numbers that
 * make up a value.
 */
final class NpyRows {
  /** A long double takes four words, of which x86 uses two and a half. */
  private static final int LONG_DOUBLE_WORDS = 4;

  private NpyRows() {}

  /**
   * Returns values as doubles.
   *
   * @param shape that of the values to read, without their parts
   * @param first how many values of a row-major file to pass over
   */
  static Rows values(FileBytes file, NpyHeader header, int[] shape, long first) throws IOException {
    NumberType type = header.numberType();
    if (type != null) {
      return stored(file, header, type, shape, first);
    }
    Rows words = words(file, header, shape, first);
    requireX86(words, header);
    return Derived.convert(
        words,
        header.parts(),
        (in, from, out, to) -> {
          for (int part = 0; part < header.parts(); part++) {
            out.set(to + part, longDouble(in, from + part * LONG_DOUBLE_WORDS));
          }
        });
  }

  /**
   * Returns each value as its words of 32 bits, in the file's order, which doubles hold exactly.
   */
  static Rows words(FileBytes file, NpyHeader header, int[] shape, long first) throws IOException {
    return stored(file, header, NumberType.UINT32, shape, first);
  }

  private static Rows stored(
      FileBytes file, NpyHeader header, NumberType type, int[] shape, long first)
      throws IOException {
    int[] rows =
        IntStream.concat(
                shape.length == 0 ? IntStream.of(1) : Arrays.stream(shape),
                IntStream.of(header.size() / Codec.bytes(type)))
            .toArray();
    return header.fortran()
        ? new ColumnMajor(file, header, type, rows)
        : new RawRows(file, header.start() + first * header.size(), type, header.order(), rows);
  }

  /**
   * Only x86 has an explicit leading bit, set in every value that is not tiny. A short fraction in
   * another layout would pass for its zero, with the exponent in what x86 leaves as padding.
   */
  private static void requireX86(Rows words, NpyHeader header) throws IOException {
    boolean foreign = header.order() == ByteOrder.BIG_ENDIAN;
    boolean anyValue = false;
    boolean anyBeyond = false;
    Values all = words.all(false);
    for (int at = 0; at < all.length(); at += LONG_DOUBLE_WORDS) {
      boolean hasExponent = ((long) all.get(at + 2) & 0x7fff) != 0;
      foreign |= hasExponent && fraction(all, at) >= 0;
      anyValue |= hasExponent;
      anyBeyond |=
          !hasExponent && (((long) all.get(at + 3) >> 16 & 0x7fff) != 0 || fraction(all, at) != 0);
    }
    if (foreign || (anyBeyond && !anyValue)) {
      throw new IOException("these long doubles are not in x86's layout; save them as float64");
    }
  }

  private static long fraction(Values words, int at) {
    return (long) words.get(at + 1) << 32 | (long) words.get(at);
  }

  private static double longDouble(Values words, int at) {
    int top = (short) (long) words.get(at + 2);
    long fraction = fraction(words, at);
    double magnitude =
        (top & 0x7fff) == 0x7fff && fraction << 1 != 0
            ? Double.NaN
            : Math.scalb((double) (fraction >>> 1 | (fraction & 1)), (top & 0x7fff) - 16383 - 62);
    return top < 0 ? -magnitude : magnitude;
  }
}
