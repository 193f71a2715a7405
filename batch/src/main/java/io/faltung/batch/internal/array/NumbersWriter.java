package io.faltung.batch.internal.array;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.faltung.batch.internal.base.FileWork;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Arrays;
import java.util.Objects;

/** Writes arrays as {@code .npy} version 1, little-endian and row-major, or as text. */
public final class NumbersWriter {
  private NumbersWriter() {}

  /** Writes numbers in a format; a vector goes into a table as one column. */
  public static void write(Numbers numbers, Format format, OutputStream out) throws IOException {
    if (format == Format.NPY) {
      npy(numbers, out);
      return;
    }
    Writer text = new OutputStreamWriter(out, UTF_8);
    numbers.print(text, separator(format, numbers.shape()));
    text.flush();
  }

  /** Returns what parts the values of a row in a table, or throws if no table holds this shape. */
  public static char separator(Format format, int[] shape) throws IOException {
    if (shape.length > 2) {
      throw new IOException(
          "an array of shape "
              + Arrays.toString(shape)
              + " cannot be written as "
              + format
              + "; use .npy");
    }
    if (shape.length < 2) {
      return '\n';
    }
    return switch (format) {
      case CSV -> ',';
      case TSV -> '\t';
      default -> ' ';
    };
  }

  private static void npy(Numbers numbers, OutputStream out) throws IOException {
    String type = typeFor(numbers);
    NpyHeader.write(type, numbers.shape(), out);
    NumberType stored = Objects.requireNonNull(NpyHeader.numberType(type));
    // Doubles cannot hold every integer of 64 bits, so those go as their two words.
    boolean inWords = !stored.isFloat() && stored.bits() == Long.SIZE;
    Rows rows =
        new Rows(numbers.reals().length, inWords || numbers.imaginaries() != null ? 2 : 1) {
          @Override
          public void read(int first, int count, Values into, int at, Buffers buffers) {
            for (int i = 0; i < size(count); i++) {
              int index = first + i / width();
              into.set(
                  at + i,
                  inWords
                      ? (double) word(numbers, index, i % 2)
                      : Codec.asStored(
                          stored,
                          (i % width() == 0
                                  ? numbers.reals()
                                  : Objects.requireNonNull(numbers.imaginaries()))
                              [index]));
            }
          }
        };
    FileWork work = new FileWork(1);
    try {
      Npy.writeValues(rows, false, inWords ? NumberType.UINT32 : stored, Double.NaN, work, out);
    } finally {
      work.memory().release();
    }
  }

  private static long word(Numbers numbers, int index, int word) {
    long whole =
        numbers.bigs() != null
            ? numbers.bigs()[index].longValue()
            : Objects.requireNonNull(numbers.wholes())[index];
    return whole >>> (Integer.SIZE * word) & 0xffff_ffffL;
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
