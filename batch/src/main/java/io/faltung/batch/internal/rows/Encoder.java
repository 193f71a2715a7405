package io.faltung.batch.internal.rows;

import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.FileWork;
import io.faltung.batch.types.NumberType;
import java.nio.ByteBuffer;

/**
 * Rounds values to a stored type, once, and counts those that are clipped and those that are gaps.
 */
public final class Encoder {
  private static final int PIECE = 2048;

  private final NumberType type;
  private final double least;
  private final double greatest;
  private final double mark;
  private final FileWork task;

  /**
   * Creates an encoder.
   *
   * @param bits how many of the type's are used
   * @param mark what a gap is written as, or NaN
   */
  public Encoder(NumberType type, int bits, double mark, FileWork task) {
    this.type = type;
    this.mark = mark;
    this.task = task;
    least = type.isSigned() ? -Math.scalb(0.5, bits) : 0;
    greatest = least + Math.scalb(1.0, bits) - 1;
    if (!Double.isNaN(mark) && !holds(type, bits, mark)) {
      throw new IllegalArgumentException(
          "gaps are marked by "
              + Decimals.format(mark)
              + ", which "
              + type
              + " cannot hold; pass another --type, or a --missing value that it holds");
    }
  }

  /** Tells whether a type holds a value, or for a floating one a near one. */
  public static boolean holds(NumberType type, int bits, double value) {
    double least = type.isSigned() ? -Math.scalb(0.5, bits) : 0;
    return type.isFloat()
        ? Double.isFinite(Codec.asStored(type, value)) == Double.isFinite(value)
        : value == Math.rint(value) && value >= least && value <= least + Math.scalb(1.0, bits) - 1;
  }

  /** Returns the mark that a file declares by a value, or NaN if its type has no such value. */
  public static double asMark(NumberType type, int bits, double value) {
    // The greatest float, printed with too few digits, may round to just beyond itself.
    if (type == NumberType.FLOAT32
        && Math.abs(value) > Float.MAX_VALUE
        && Math.abs(value) < 1.00001 * Float.MAX_VALUE) {
      return Math.copySign(Float.MAX_VALUE, value);
    }
    return holds(type, bits, value) ? value : Double.NaN;
  }

  /** Tells whether every unsigned byte is a value, and is written as it is. */
  boolean isPlainBytes() {
    return type == NumberType.UINT8 && greatest == 255 && Double.isNaN(mark);
  }

  /** Writes values one after another from a byte on. */
  @SuppressWarnings("ByteBufferBackingArray") // Callers wrap whole arrays.
  public void encode(Values values, int from, int count, ByteBuffer out, int at) {
    int size = Codec.bytes(type);
    for (int done = 0; done < count; done += PIECE) {
      int run = Math.min(PIECE, count - done);
      if (type == NumberType.UINT8 && values.single && Double.isNaN(mark)) {
        bytes(values.floats, from + done, run, out.array(), at + done);
      } else if (type == NumberType.FLOAT32
          && values.single
          && Double.isNaN(mark)
          && isFinite(values.floats, from + done, run)) {
        out.position(at + done * size).asFloatBuffer().put(values.floats, from + done, run);
      } else {
        encodeEach(values, from + done, run, out, at + done * size);
      }
    }
  }

  /** An exponent of all ones carries into the sign bit when one is added to it. */
  private static boolean isFinite(float[] values, int from, int count) {
    int carries = 0;
    for (int i = from; i < from + count; i++) {
      carries |= (Float.floatToRawIntBits(values[i]) & 0x7f800000) + 0x00800000;
    }
    return carries >= 0;
  }

  private void bytes(float[] values, int from, int count, byte[] out, int at) {
    int top = (int) greatest;
    for (int i = 0; i < count; i++) {
      // Adding 1.5 × 2^23 leaves the nearest whole number in the low bits, at a fraction of a
      // cast's cost.
      int whole = Float.floatToRawIntBits(values[from + i] + 0x1.8p23f) - 0x4b400000;
      out[at + i] = (byte) (whole < 0 || whole > top ? (int) clipOrMark(values[from + i]) : whole);
    }
  }

  private void encodeEach(Values values, int from, int count, ByteBuffer out, int at) {
    int size = Codec.bytes(type);
    for (int i = 0, to = at; i < count; i++, to += size) {
      double value = values.get(from + i);
      switch (type) {
        case UINT8, INT8 -> out.put(to, (byte) (int) whole(value));
        case UINT16, INT16 -> out.putShort(to, (short) (int) whole(value));
        case UINT32, INT32 -> out.putInt(to, (int) (long) whole(value));
        case INT64 -> out.putLong(to, (long) whole(value));
        case UINT64 -> out.putLong(to, unsigned(whole(value)));
        case FLOAT16 -> out.putShort(to, Codec.toHalf(toFloating(value, 65504)));
        case FLOAT32 -> out.putFloat(to, (float) toFloating(value, Float.MAX_VALUE));
        case FLOAT64 -> out.putDouble(to, toFloating(value, Double.MAX_VALUE));
        case INT24 -> throw new IllegalArgumentException("int24 is for audio only");
      }
    }
  }

  private static long unsigned(double whole) {
    return whole < 0x1p63 ? (long) whole : (long) (whole - 0x1p63) + Long.MIN_VALUE;
  }

  private double toFloating(double value, double largest) {
    if (Double.isNaN(value)) {
      task.gaps.increment();
      return mark;
    }
    if (Math.abs(value) > largest && Double.isFinite(value)) {
      task.clipped.increment();
      return apartFromMark(Math.copySign(largest, value));
    }
    return apartFromMark(value);
  }

  /** GDAL takes any float within a few units in the last place of the mark for a gap. */
  private double apartFromMark(double value) {
    if (Double.isNaN(mark)
        || Double.isInfinite(mark)
        || Codec.asStored(type, value) != Codec.asStored(type, mark)) {
      return value;
    }
    task.movedOffMark.increment();
    boolean half = type == NumberType.FLOAT16;
    return mark == 0
        ? (half ? 0x1p-14 : Float.MIN_NORMAL)
        : mark * (1 - (half ? 0x1p-10 : 0x1p-20));
  }

  private double whole(double value) {
    double whole = Math.rint(value);
    if (!(whole >= least && whole <= greatest)) {
      whole = clipOrMark(value);
    }
    // A value must not turn into a gap by rounding to its mark.
    if (whole == mark && !Double.isNaN(value)) {
      task.movedOffMark.increment();
      return mark == least || (value > mark && mark < greatest) ? mark + 1 : mark - 1;
    }
    return whole;
  }

  /** Returns what is written for a value outside the range, or for a gap, and counts it. */
  private double clipOrMark(double value) {
    if (!Double.isNaN(value)) {
      task.clipped.increment();
      return value < 0 ? least : greatest;
    }
    task.gaps.increment();
    if (Double.isNaN(mark)) {
      throw new IllegalArgumentException(
          "it has gaps, and "
              + type
              + " has no NaN; name a value for them, as in --missing 0, or write floats");
    }
    return mark;
  }
}
