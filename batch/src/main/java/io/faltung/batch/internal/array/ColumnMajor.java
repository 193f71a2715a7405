package io.faltung.batch.internal.array;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The rows of an array that is stored in Fortran's order, in which a strip is one run from each
 * column.
 */
final class ColumnMajor extends Rows {
  private static final int WINDOW = 1 << 16;

  private final FileBytes file;
  private final NpyHeader header;
  private final NumberType type;

  /** Creates the rows; the shape is the header's, with one more axis for the parts of a value. */
  ColumnMajor(FileBytes file, NpyHeader header, NumberType type, int[] shape) {
    super(shape);
    this.file = file;
    this.header = header;
    this.type = type;
  }

  /** Returns where the element with a row-major index lies, column-major. */
  private static long place(int index, int[] shape) {
    long place = 0;
    for (int axis = shape.length - 1, rest = index; axis >= 0; rest /= shape[axis--]) {
      place = place * shape[axis] + rest % shape[axis];
    }
    return place;
  }

  @Override
  public void read(int first, int count, Values into, int at, Buffers buffers) throws IOException {
    int parts = last();
    int size = header.size();
    int[] shape = Arrays.copyOf(shape(), shape().length - 1);
    byte[] bytes = buffers.bytes(this, Math.max(WINDOW, length((double) count * size)));
    ByteBuffer data = ByteBuffer.wrap(bytes).order(header.order());
    int[] reversed =
        IntStream.range(1, shape.length).map(axis -> shape[shape.length - axis]).toArray();
    long from = 0;
    long to = 0;
    for (int column = 0; column < width() / parts; column++) {
      long start = header.start() + ((long) column * rows() + first) * size;
      if (start + (long) count * size > to) {
        // Short columns are read several at a time.
        from = start;
        to =
            Math.min(
                file.size(),
                start + ((long) rows() * size < WINDOW / 16 ? WINDOW : (long) count * size));
        file.read(from, bytes, 0, (int) (to - from));
      }
      int target = at + (int) place(column, reversed) * parts;
      for (int i = 0; i < count * parts; i++) {
        into.set(
            target + i / parts * width() + i % parts,
            Codec.get(type, data, (int) (start - from) + i * size / parts));
      }
    }
  }
}
