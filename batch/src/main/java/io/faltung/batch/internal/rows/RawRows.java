package io.faltung.batch.internal.rows;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Samples that lie in a file one after another, uncompressed. */
public final class RawRows extends Rows {
  private static final int PIECE = 1 << 17;

  private final FileBytes file;
  private final long start;
  private final NumberType type;
  private final ByteOrder order;
  private boolean offsetBinary;

  /** Creates the rows that start at a byte, and throws if the file is too short for them. */
  public RawRows(FileBytes file, long start, NumberType type, ByteOrder order, int... shape)
      throws IOException {
    super(shape);
    this.file = file;
    this.start = start;
    this.type = type;
    this.order = order;
    file.require(start, (long) ((double) rows() * width() * Codec.bytes(type)));
  }

  /**
   * Says that each number is big-endian and has its top bit inverted, as FITS stores an unsigned
   * one.
   */
  public RawRows inOffsetBinary() {
    offsetBinary = true;
    return this;
  }

  @Override
  public void read(int first, int count, Values into, int at, Buffers buffers) throws IOException {
    int size = Codec.bytes(type);
    byte[] bytes = buffers.bytes(RawRows.class, PIECE);
    for (int done = 0, all = size(count), run; done < all; done += run) {
      run = Math.min(all - done, PIECE / size);
      file.read(start + ((long) first * width() + done) * size, bytes, 0, run * size);
      for (int i = 0; offsetBinary && i < run; i++) {
        bytes[i * size] ^= Byte.MIN_VALUE;
      }
      Codec.decode(type, ByteBuffer.wrap(bytes).order(order), 0, into, at + done, run);
    }
  }
}
