package io.faltung.batch.internal.array;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Collects the {@link NpyRows} of a whole file, with its whole numbers exact. */
public final class NpyReader {
  private NpyReader() {}

  /** Returns the array that a file holds. */
  public static Numbers read(Path path) throws IOException {
    try (FileBytes file = new FileBytes(path)) {
      return read(file);
    }
  }

  /** Returns the array that an open file holds. */
  public static Numbers read(FileBytes file) throws IOException {
    NpyHeader header = NpyHeader.read(file);
    int[] shape = header.shape();
    int count = (int) header.count();
    NumberType stored = header.numberType();
    boolean wide = stored == NumberType.INT64 || stored == NumberType.UINT64;
    double[] numbers =
        count == 0
            ? new double[0]
            : (wide
                    ? NpyRows.words(file, header, shape, 0)
                    : NpyRows.values(file, header, shape, 0))
                .all(false)
                .doubles;
    if (stored == null || stored.isFloat()) {
      return header.parts() == 1
          ? Numbers.of(shape, numbers, header.type())
          : new Numbers(shape, part(numbers, 0), part(numbers, 1), null, null, header.type());
    }
    int low = header.order() == ByteOrder.LITTLE_ENDIAN ? 0 : 1;
    long[] wholes =
        IntStream.range(0, count)
            .mapToLong(
                i ->
                    wide
                        ? (long) numbers[2 * i + 1 - low] << 32 | (long) numbers[2 * i + low]
                        : (long) numbers[i])
            .toArray();
    return stored != NumberType.UINT64
        ? Numbers.of(shape, wholes, header.type())
        : Numbers.of(
            shape,
            Arrays.stream(wholes)
                .mapToObj(value -> new BigInteger(Long.toUnsignedString(value)))
                .toArray(BigInteger[]::new),
            header.type());
  }

  private static double[] part(double[] pairs, int part) {
    return IntStream.range(0, pairs.length / 2).mapToDouble(i -> pairs[2 * i + part]).toArray();
  }
}
