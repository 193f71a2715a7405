package io.faltung.batch.internal.rows;

import io.faltung.batch.types.NumberType;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Reads numbers of each stored type from bytes. */
public final class Codec {
  /** A look-up costs less than a conversion, which waits for the last use of its register. */
  private static final float[] BYTES = new float[256];

  static {
    for (int i = 0; i < BYTES.length; i++) {
      BYTES[i] = i;
    }
  }

  private Codec() {}

  /** Returns the size of a sample in bytes. */
  public static int bytes(NumberType type) {
    return type.bits() / 8;
  }

  /** Returns the type of a size and kind, or null. */
  public static @Nullable NumberType type(int bits, boolean signed, boolean floating) {
    for (NumberType type : NumberType.values()) {
      if (type.bits() == bits
          && type.isFloat() == floating
          && (floating || type.isSigned() == signed)
          && type != NumberType.INT24) {
        return type;
      }
    }
    return null;
  }

  /** Decodes samples that follow one another from a byte on. */
  @SuppressWarnings("ByteBufferBackingArray") // Callers wrap whole arrays.
  public static void decode(
      NumberType type, ByteBuffer data, int from, Values into, int at, int count) {
    if (type == NumberType.FLOAT32 && into.single) {
      data.position(from).asFloatBuffer().get(into.floats, at, count);
    } else if (type == NumberType.UINT8 && into.single) {
      bytes(data.array(), from, into.floats, at, count);
    } else if (type == NumberType.FLOAT64 && !into.single) {
      data.position(from).asDoubleBuffer().get(into.doubles, at, count);
    } else {
      for (int done = 0; done < count; done += 1024) {
        piece(type, data, from + done * bytes(type), into, at + done, Math.min(1024, count - done));
      }
    }
  }

  /** Decodes unsigned bytes. */
  public static void bytes(byte[] bytes, int from, float[] into, int at, int count) {
    for (int i = 0; i < count; i++) {
      into[at + i] = BYTES[bytes[from + i] & 0xff];
    }
  }

  /** Short calls are compiled sooner than one long loop. */
  private static void piece(
      NumberType type, ByteBuffer data, int from, Values into, int at, int count) {
    int size = bytes(type);
    for (int i = 0; i < count; i++) {
      into.set(at + i, get(type, data, from + i * size));
    }
  }

  /** Returns one sample. */
  public static double get(NumberType type, ByteBuffer data, int at) {
    return switch (type) {
      case UINT8 -> data.get(at) & 0xff;
      case INT8 -> data.get(at);
      case UINT16 -> data.getChar(at);
      case INT16 -> data.getShort(at);
      case UINT32 -> (double) Integer.toUnsignedLong(data.getInt(at));
      case INT32 -> data.getInt(at);
      case UINT64 -> (data.getLong(at) >>> 11) * 2048.0 + (data.getLong(at) & 2047);
      case INT64 -> (double) data.getLong(at);
      case FLOAT16 -> fromHalf(data.getShort(at));
      case FLOAT32 -> data.getFloat(at);
      case FLOAT64 -> data.getDouble(at);
      case INT24 -> throw new IllegalArgumentException("int24 is for audio only");
    };
  }

  /** Returns the value that a number has once it is stored as a type, if that is a floating one. */
  public static double asStored(NumberType type, double value) {
    return type == NumberType.FLOAT16
        ? fromHalf(toHalf(value))
        : type == NumberType.FLOAT32 ? (float) value : value;
  }

  private static double fromHalf(short bits) {
    int exponent = bits >> 10 & 31;
    int fraction = bits & 1023;
    double special = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    double size =
        exponent == 31
            ? special
            : Math.scalb(fraction + (exponent == 0 ? 0.0 : 1024), Math.max(1, exponent) - 25);
    return bits < 0 ? -size : size;
  }

  /**
   * Returns the nearest half float. A fraction that rounds up carries into the exponent by itself.
   */
  static short toHalf(double value) {
    double size = Math.abs(value);
    int exponent = Math.max(-14, Math.getExponent(size));
    int bits =
        size < 65520
            ? (exponent + 14 << 10) + (int) Math.rint(Math.scalb(size, 10 - exponent))
            : Double.isNaN(size) ? 0x7e00 : 0x7c00;
    return (short) (Math.copySign(1, value) < 0 ? bits | 0x8000 : bits);
  }
}
