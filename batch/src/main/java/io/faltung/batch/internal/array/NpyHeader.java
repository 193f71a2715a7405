package io.faltung.batch.internal.array;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a {@code .npy} file says of its values: versions 1 to 3, both byte orders and both layouts.
 *
 * @param type NumPy's name without the byte order, such as {@code f8}
 * @param start where the values start
 */
record NpyHeader(String type, ByteOrder order, boolean fortran, int[] shape, int start) {
  static final String MAGIC = "\u0093NUMPY";
  static final int LONGEST = 12 + (1 << 16);

  /** Reads the start of a file, and throws unless the values fill the rest exactly. */
  static NpyHeader read(FileBytes whole) throws IOException {
    long size = whole.size();
    byte[] file = whole.bytes(0, Math.min(size, LONGEST));
    if (file.length < 12 || !new String(file, 0, 6, ISO_8859_1).equals(MAGIC)) {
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
    if (length > Math.min(bytes.remaining(), LONGEST - 12)) {
      throw new IOException("the header is cut off, or too long at " + length + " bytes");
    }
    String text = new String(file, bytes.position(), (int) length, UTF_8).replace('"', '\'');
    String descr = field(text, "descr", "'[^']*'|\\[").replace("'", "");
    String type = descr.replaceFirst("^[<>|=]", "");
    if (!type.matches("b1|[iu][1248]|f(2|4|8|16)|c(8|16|32)")) {
      throw new IOException(
          type.startsWith("O")
              ? "object arrays are refused: they hold pickles, not numbers"
              : "the type "
                  + (type.equals("[") ? "is a record, which" : "'" + descr + "'")
                  + " is not numeric");
    }
    NpyHeader header =
        new NpyHeader(
            type,
            descr.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
            field(text, "fortran_order", "True|False").equals("True"),
            shape(field(text, "shape", "\\([^)]*\\)")),
            bytes.position() + (int) length);
    double needed = header.count() * header.size();
    long left = size - header.start;
    if (needed != left) {
      throw new IOException(
          "shape "
              + Arrays.toString(header.shape)
              + " of "
              + type
              + " needs "
              + Decimals.format(needed)
              + " bytes, but the file "
              + (needed > left ? "is cut off at " : "goes on for ")
              + left);
    }
    return header;
  }

  double count() {
    double count = 1;
    for (int length : shape) {
      count = length == 0 ? 0 : count * length;
    }
    return count;
  }

  /** Returns the bytes of a value. */
  int size() {
    return Integer.parseInt(type.substring(1));
  }

  /** Returns the numbers in a value: two if it is complex. */
  int parts() {
    return type.startsWith("c") ? 2 : 1;
  }

  /** Returns the type of those numbers, or null for long doubles. */
  @Nullable NumberType numberType() {
    return numberType(type);
  }

  /** Returns the type of the numbers in a value that NumPy names so, or null for long doubles. */
  static @Nullable NumberType numberType(String type) {
    boolean complex = type.startsWith("c");
    return Codec.type(
        (complex ? 4 : 8) * Integer.parseInt(type.substring(1)),
        type.startsWith("i"),
        complex || type.startsWith("f"));
  }

  /** Returns NumPy's name for a type. */
  static String name(NumberType type, boolean complex) {
    if (type == NumberType.INT24 || (complex && type.bits() < 32) || (complex && !type.isFloat())) {
      throw new IllegalArgumentException(".npy cannot hold " + (complex ? "complex " : "") + type);
    }
    return complex
        ? "c" + 2 * Codec.bytes(type)
        : (type.isFloat() ? "f" : type.isSigned() ? "i" : "u") + Codec.bytes(type);
  }

  /**
   * Starts a file of version 1, little-endian and row-major, whose values the caller then writes.
   */
  static void write(String type, int[] shape, OutputStream out) throws IOException {
    String lengths =
        Arrays.toString(shape).replace("[", "").replace("]", shape.length == 1 ? "," : "");
    String header =
        "{'descr': '"
            + (type.matches(".1") ? "|" : "<")
            + type
            + "', 'fortran_order': False, 'shape': ("
            + lengths
            + "), }";
    header += " ".repeat(63 - (10 + header.length()) % 64) + "\n";
    out.write(
        (MAGIC + "\1\0" + (char) (header.length() & 0xff) + (char) (header.length() >> 8) + header)
            .getBytes(ISO_8859_1));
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
