package io.faltung.batch.internal.array;

import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Numbers;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads NumPy's {@code .npy}: versions 1 to 3, every numeric type, both byte orders and both
 * layouts.
 */
public final class NpyReader {
  static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
  private static final int LONGEST_HEADER = 1 << 16;

  private NpyReader() {}

  /** Returns the array that a file holds. */
  public static Numbers read(byte[] file) throws IOException {
    if (file.length < 12 || !Arrays.equals(file, 0, 6, MAGIC, 0, 6)) {
      throw new IOException("not a .npy file, or cut off before its header");
    }
    if (file[6] < 1 || file[6] > 3) {
      throw new IOException(".npy version " + file[6] + " is unknown");
    }
    ByteBuffer bytes = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).position(8);
    long length =
        file[6] == 1
            ? Short.toUnsignedInt(bytes.getShort())
            : Integer.toUnsignedLong(bytes.getInt());
    if (length > Math.min(bytes.remaining(), LONGEST_HEADER)) {
      throw new IOException("the header is cut off, or too long at " + length + " bytes");
    }
    String header =
        new String(file, bytes.position(), (int) length, StandardCharsets.UTF_8).replace('"', '\'');
    String descr = field(header, "descr", "'[^']*'|\\[").replace("'", "");
    String type = descr.replaceFirst("^[<>|=]", "");
    if (!type.matches("b1|[iu][1248]|f(2|4|8|16)|c(8|16|32)")) {
      throw new IOException(
          type.startsWith("O")
              ? "object arrays are refused: they hold pickles, not numbers"
              : "the type "
                  + (type.equals("[") ? "is a record, which" : "'" + descr + "'")
                  + " is not numeric");
    }
    int[] shape = shape(field(header, "shape", "\\([^)]*\\)"));
    ByteBuffer data =
        bytes
            .position(bytes.position() + (int) length)
            .slice()
            .order(descr.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    int size = Integer.parseInt(type.substring(1));
    double count =
        Arrays.stream(shape).anyMatch(n -> n == 0)
            ? 0
            : Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (count * size != data.remaining()) {
      throw new IOException(
          "shape "
              + Arrays.toString(shape)
              + " of "
              + type
              + " needs "
              + Decimals.format(count * size)
              + " bytes, but the file "
              + (count * size > data.remaining() ? "is cut off at " : "goes on for ")
              + data.remaining());
    }
    IntUnaryOperator place =
        field(header, "fortran_order", "True|False").equals("True")
            ? i -> size * columnMajor(i, shape)
            : i -> size * i;
    return decode(data, shape, type, size, (int) count, place);
  }

  private static Numbers decode(
      ByteBuffer data, int[] shape, String type, int size, int count, IntUnaryOperator place)
      throws IOException {
    if (type.startsWith("f") || type.startsWith("c")) {
      boolean complex = type.startsWith("c");
      int part = complex ? size / 2 : size;
      for (int at = 0; part == 16 && at < data.limit(); at += 16) {
        // Only x86 writes this layout: an explicit leading bit, set in every value that is not
        // tiny.
        if (data.order() == ByteOrder.BIG_ENDIAN
            || ((data.getShort(at + 8) & 0x7fff) != 0 && data.getLong(at) >= 0)) {
          throw new IOException("these long doubles are not in x86's layout; save them as float64");
        }
      }
      double[] reals =
          IntStream.range(0, count)
              .mapToDouble(i -> real(data, place.applyAsInt(i), part))
              .toArray();
      double[] imaginaries =
          complex
              ? IntStream.range(0, count)
                  .mapToDouble(i -> real(data, place.applyAsInt(i) + part, part))
                  .toArray()
              : null;
      return new Numbers(shape, reals, imaginaries, null, null, type);
    }
    long mask = type.startsWith("i") ? -1 : -1L >>> (64 - 8 * size);
    long[] wholes =
        IntStream.range(0, count)
            .map(place)
            .mapToLong(
                at ->
                    mask
                        & (size == 1
                            ? data.get(at)
                            : size == 2
                                ? data.getShort(at)
                                : size == 4 ? data.getInt(at) : data.getLong(at)))
            .toArray();
    if (type.equals("u8")) {
      return Numbers.of(
          shape,
          Arrays.stream(wholes)
              .mapToObj(value -> new BigInteger(Long.toUnsignedString(value)))
              .toArray(BigInteger[]::new),
          type);
    }
    return Numbers.of(shape, wholes, type);
  }

  private static double real(ByteBuffer data, int at, int size) {
    if (size == 4 || size == 8) {
      return size == 4 ? data.getFloat(at) : data.getDouble(at);
    }
    int top = data.getShort(size == 2 ? at : at + 8);
    double magnitude;
    if (size == 2) {
      int exponent = top >> 10 & 31;
      int fraction = top & 1023;
      magnitude =
          exponent == 31
              ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
              : Math.scalb(fraction + (exponent == 0 ? 0.0 : 1024), Math.max(1, exponent) - 25);
    } else {
      long fraction = data.getLong(at);
      magnitude =
          (top & 0x7fff) == 0x7fff && fraction << 1 != 0
              ? Double.NaN
              : Math.scalb((double) (fraction >>> 1 | (fraction & 1)), (top & 0x7fff) - 16383 - 62);
    }
    return top < 0 ? -magnitude : magnitude;
  }

  private static int columnMajor(int index, int[] shape) {
    int place = 0;
    int rest = index;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      place = place * shape[axis] + rest % shape[axis];
      rest /= shape[axis];
    }
    return place;
  }

  private static String field(String header, String key, String value) throws IOException {
    Matcher found = Pattern.compile("'" + key + "'\\s*:\\s*(" + value + ")").matcher(header);
    if (!found.find()) {
      throw new IOException("the header has no valid '" + key + "'");
    }
    return found.group(1);
  }

  private static int[] shape(String tuple) throws IOException {
    try {
      int[] shape =
          Arrays.stream(tuple.split("[(),\\sL]+", -1))
              .filter(part -> !part.isEmpty())
              .mapToInt(Integer::parseInt)
              .toArray();
      if (shape.length <= 64 && Arrays.stream(shape).allMatch(length -> length >= 0)) {
        return shape;
      }
    } catch (NumberFormatException e) {
      throw new IOException("the shape " + tuple + " is not a list of lengths below 2^31", e);
    }
    throw new IOException("the shape " + tuple + " has a negative length or too many axes");
  }
}
