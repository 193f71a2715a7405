package io.faltung.batch.internal.picture;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * One entry of a TIFF or EXIF directory, with its bytes as they stand.
 *
 * @param type TIFF's number for the type of its values
 * @param data the values
 * @param order their byte order
 */
public record Field(int type, byte[] data, ByteOrder order) {
  private static final int[] SIZES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  /** Returns the bytes of a value of some type, or 0 if the type is unknown. */
  static int size(int type) {
    return type < SIZES.length ? SIZES[type] : 0;
  }

  /** Returns a field of 16-bit numbers. */
  public static Field shorts(int... values) {
    ByteBuffer data = ByteBuffer.allocate(2 * values.length);
    for (int value : values) {
      data.putChar((char) value);
    }
    return new Field(3, data.array(), data.order());
  }

  /** Returns a field of 32-bit numbers, or of 64-bit ones if it must. */
  public static Field longs(long... values) {
    boolean wide = false;
    for (long value : values) {
      wide |= value >>> 32 != 0;
    }
    ByteBuffer data = ByteBuffer.allocate((wide ? 8 : 4) * values.length);
    for (long value : values) {
      if (wide) {
        data.putLong(value);
      } else {
        data.putInt((int) value);
      }
    }
    return new Field(wide ? 16 : 4, data.array(), data.order());
  }

  /** Returns a field of doubles. */
  public static Field doubles(double... values) {
    ByteBuffer data = ByteBuffer.allocate(8 * values.length);
    data.asDoubleBuffer().put(values);
    return new Field(12, data.array(), data.order());
  }

  /** Returns a field of one fraction, with as many decimals as it needs and holds. */
  public static Field fraction(double value) {
    long denominator = 1000;
    while (denominator < 1e9
        && value * denominator < 4e8
        && Math.abs(Math.IEEEremainder(value * denominator, 1)) > 1e-9) {
      denominator *= 10;
    }
    return new Field(
        5,
        longs(Math.min(0xffff_ffffL, Math.round(value * denominator)), denominator).data,
        ByteOrder.BIG_ENDIAN);
  }

  /** Returns a field of text whose every character is a byte. */
  public static Field text(String text) {
    return new Field(2, (text + "\0").getBytes(ISO_8859_1), ByteOrder.BIG_ENDIAN);
  }

  /** Returns a field of bytes, of type 1 or 7. */
  public static Field bytes(int type, byte[] data) {
    return new Field(type, data, ByteOrder.BIG_ENDIAN);
  }

  /** Returns how many values there are. */
  public int count() {
    return data.length / size(type);
  }

  /** Returns a value. */
  public double number(int index) {
    ByteBuffer values = ByteBuffer.wrap(data).order(order);
    int at = index * size(type);
    return switch (type) {
      case 3 -> values.getChar(at);
      case 4, 13 -> (double) Integer.toUnsignedLong(values.getInt(at));
      case 5 ->
          (double) Integer.toUnsignedLong(values.getInt(at))
              / Integer.toUnsignedLong(values.getInt(at + 4));
      case 6 -> values.get(at);
      case 8 -> values.getShort(at);
      case 9 -> values.getInt(at);
      case 10 -> (double) values.getInt(at) / values.getInt(at + 4);
      case 11 -> values.getFloat(at);
      case 12 -> values.getDouble(at);
      case 16, 17, 18 -> (double) values.getLong(at);
      default -> values.get(at) & 0xff;
    };
  }

  /** Returns every value. */
  public double[] numbers() {
    double[] numbers = new double[count()];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = number(i);
    }
    return numbers;
  }

  /**
   * Returns the bytes as characters, so that any encoding survives, without the zeros that end
   * them.
   */
  public String text() {
    int end = data.length;
    while (end > 0 && data[end - 1] == 0) {
      end--;
    }
    return new String(data, 0, end, ISO_8859_1);
  }

  /** Returns the bytes in an order. */
  byte[] in(ByteOrder wanted) {
    int unit = type == 5 || type == 10 ? 4 : size(type);
    byte[] ordered = new byte[data.length];
    for (int i = 0; i < data.length; i++) {
      ordered[i] = data[wanted == order ? i : i ^ (unit - 1)];
    }
    return ordered;
  }
}
