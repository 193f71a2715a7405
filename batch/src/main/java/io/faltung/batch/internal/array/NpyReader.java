package io.faltung.batch.internal.array;

import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Reads a whole {@code .npy} file, with its whole numbers exact. */
public final class NpyReader {
  private NpyReader() {}

  /** Returns the array that a file holds. */
  public static Numbers read(byte[] file) throws IOException {
    NpyHeader header = NpyHeader.read(file, file.length);
    ByteBuffer data = ByteBuffer.wrap(file).position(header.start()).slice().order(header.order());
    int[] shape = header.shape();
    String type = header.type();
    int size = header.size();
    int count = (int) header.count();
    IntUnaryOperator place =
        header.fortran() ? i -> size * (int) ColumnMajor.place(i, shape) : i -> size * i;
    NumberType stored = header.numberType();
    if (stored == null || stored.isFloat()) {
      if (stored == null) {
        requireX86(data);
      }
      IntToDoubleFunction real =
          at -> stored == null ? extended(data, at) : Codec.get(stored, data, at);
      double[] imaginaries =
          header.parts() == 1
              ? null
              : IntStream.range(0, count)
                  .map(place)
                  .mapToDouble(at -> real.applyAsDouble(at + size / 2))
                  .toArray();
      return new Numbers(
          shape,
          IntStream.range(0, count).map(place).mapToDouble(real).toArray(),
          imaginaries,
          null,
          null,
          type);
    }
    long[] wholes =
        IntStream.range(0, count)
            .map(place)
            .mapToLong(at -> size == 8 ? data.getLong(at) : (long) Codec.get(stored, data, at))
            .toArray();
    if (stored == NumberType.UINT64) {
      return Numbers.of(
          shape,
          Arrays.stream(wholes)
              .mapToObj(value -> new BigInteger(Long.toUnsignedString(value)))
              .toArray(BigInteger[]::new),
          type);
    }
    return Numbers.of(shape, wholes, type);
  }

  /**
   * Only x86 has an explicit leading bit, set in every value that is not tiny. A short fraction in
   * another layout would pass for its zero, with the exponent in what x86 leaves as padding.
   */
  private static void requireX86(ByteBuffer data) throws IOException {
    boolean foreign = data.order() == ByteOrder.BIG_ENDIAN;
    boolean anyValue = false;
    boolean anyBeyond = false;
    for (int at = 0; at < data.limit(); at += 16) {
      boolean hasExponent = (data.getShort(at + 8) & 0x7fff) != 0;
      foreign |= hasExponent && data.getLong(at) >= 0;
      anyValue |= hasExponent;
      anyBeyond |=
          !hasExponent && ((data.getShort(at + 14) & 0x7fff) != 0 || data.getLong(at) != 0);
    }
    if (foreign || (anyBeyond && !anyValue)) {
      throw new IOException("these long doubles are not in x86's layout; save them as float64");
    }
  }

  private static double extended(ByteBuffer data, int at) {
    int top = data.getShort(at + 8);
    long fraction = data.getLong(at);
    double size =
        (top & 0x7fff) == 0x7fff && fraction << 1 != 0
            ? Double.NaN
            : Math.scalb((double) (fraction >>> 1 | (fraction & 1)), (top & 0x7fff) - 16383 - 62);
    return top < 0 ? -size : size;
  }
}
