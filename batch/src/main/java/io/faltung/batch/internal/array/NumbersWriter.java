package io.faltung.batch.internal.array;

import io.faltung.batch.internal.base.Format;
import io.faltung.batch.internal.base.Numbers;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Collectors;

/** Writes arrays as {@code .npy} version 1, little-endian and row-major, or as text. */
public final class NumbersWriter {
  private NumbersWriter() {}

  /** Writes numbers in a format; a vector goes into a table as one column. */
  public static void write(Numbers numbers, Format format, OutputStream out) throws IOException {
    if (format == Format.NPY) {
      npy(numbers, out);
      return;
    }
    if (!format.isTable() || numbers.shape().length > 2) {
      throw new IOException(
          "an array of shape "
              + Arrays.toString(numbers.shape())
              + " cannot be written as "
              + format
              + "; use .npy");
    }
    Writer text = new OutputStreamWriter(out, StandardCharsets.UTF_8);
    numbers.print(
        text,
        numbers.shape().length < 2
            ? '\n'
            : format == Format.CSV ? ',' : format == Format.TSV ? '\t' : ' ');
    text.flush();
  }

  /** Starts a {@code .npy} file, whose values the caller then writes. */
  public static void header(String type, int[] shape, OutputStream out) throws IOException {
    String lengths =
        Arrays.stream(shape).mapToObj(Integer::toString).collect(Collectors.joining(", "));
    String header =
        "{'descr': '"
            + (type.matches(".1") ? "|" : "<")
            + type
            + "', 'fortran_order': False, 'shape': ("
            + lengths
            + (shape.length == 1 ? "," : "")
            + "), }";
    header += " ".repeat(63 - (10 + header.length()) % 64) + "\n";
    out.write(NpyReader.MAGIC);
    out.write(new byte[] {1, 0, (byte) header.length(), (byte) (header.length() >> 8)});
    out.write(header.getBytes(StandardCharsets.US_ASCII));
  }

  private static void npy(Numbers numbers, OutputStream out) throws IOException {
    String type = typeFor(numbers);
    header(type, numbers.shape(), out);
    int size = Integer.parseInt(type.substring(1));
    ByteBuffer bytes = ByteBuffer.allocate(16).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < numbers.reals().length; i++) {
      double real = numbers.reals()[i];
      double imaginary = numbers.imaginaries() == null ? 0 : numbers.imaginaries()[i];
      switch (type) {
        case "f4", "c8" -> bytes.putFloat(0, (float) real).putFloat(4, (float) imaginary);
        case "f8", "c16" -> bytes.putDouble(0, real).putDouble(8, imaginary);
        default ->
            bytes.putLong(
                0,
                numbers.bigs() != null
                    ? numbers.bigs()[i].longValue()
                    : Objects.requireNonNull(numbers.wholes())[i]);
      }
      out.write(bytes.array(), 0, size);
    }
  }

  /** Keeps the numbers' own type where it holds them, and widens it where it does not. */
  private static String typeFor(Numbers numbers) throws IOException {
    String type = numbers.type();
    if (numbers.imaginaries() != null) {
      return type.equals("c8") ? type : "c16";
    }
    if (numbers.bigs() != null) {
      if (Arrays.stream(numbers.bigs())
          .anyMatch(value -> value.signum() < 0 || value.bitLength() > 64)) {
        throw new IOException(
            "the result has integers beyond 64 bits, which .npy cannot hold; write a .csv");
      }
      return "u8";
    }
    long[] wholes = numbers.wholes();
    if (wholes == null || !numbers.isFinite()) {
      if (wholes != null
          && Arrays.stream(wholes).anyMatch(value -> value != (long) (double) value)) {
        throw new IOException(
            "no .npy type holds both infinity and these large integers; write a .csv");
      }
      return type.equals("f4") || type.equals("f2") ? "f4" : "f8";
    }
    int bits = type.equals("b1") ? 1 : 8 * Integer.parseInt(type.substring(1));
    boolean signed = type.startsWith("i");
    boolean fits =
        type.matches("[biu].")
            && Arrays.stream(wholes)
                .allMatch(
                    value ->
                        signed
                            ? value >> (bits - 1) == value >> 63
                            : value >= 0 && value >> (bits - 1) <= 1);
    return fits ? type : "i8";
  }
}
