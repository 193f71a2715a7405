package io.faltung.batch.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A text file with its character set and byte order mark, which are also used to write it back. */
record Text(Bytes bytes, Charset charset, boolean marked) {
  /** Opens a table's bytes, as often as need be. */
  @FunctionalInterface
  interface Bytes {
    InputStream open() throws IOException;
  }

  /** Reads a whole text. */
  @FunctionalInterface
  interface Reading<T> {
    T read(Text text) throws IOException;
  }

  /** Reads in the first character set that fits all of the file. */
  static <T> T read(Bytes bytes, @Nullable String encoding, Reading<T> reading) throws IOException {
    byte[] start;
    try (InputStream in = bytes.open()) {
      start = in.readNBytes(4096);
    }
    List<Charset> candidates =
        encoding != null ? List.of(Charset.forName(encoding)) : candidates(start);
    if (encoding == null
        && isBinary(new String(start, candidates.get(0)), candidates.size() == 1)) {
      throw new IOException(Lines.BINARY);
    }
    for (Charset charset : candidates) {
      byte[] mark =
          charset.name().matches("UTF-(8|\\d+[BL]E)") ? "\ufeff".getBytes(charset) : new byte[0];
      boolean marked = mark.length > 0 && Arrays.equals(mark, Arrays.copyOf(start, mark.length));
      try {
        return reading.read(new Text(bytes, charset, marked));
      } catch (CharacterCodingException another) {
        // The next candidate is tried.
      }
    }
    throw new IOException(
        "the text is cut off or is not valid "
            + candidates.get(0)
            + "; name its character set with --encoding");
  }

  /**
   * Numbers as bytes have control characters, and in a wide encoding that no mark declares, hardly
   * any ASCII.
   */
  private static boolean isBinary(String start, boolean wide) {
    long controls =
        start.chars().filter(c -> c > 0 && c < ' ' && !Character.isWhitespace(c)).count();
    long ascii = start.chars().filter(c -> c >= '\t' && c <= '~').count();
    return 20 * controls > start.length() + 20L
        || (wide && !start.startsWith("\ufeff") && 2 * ascii < start.length());
  }

  /**
   * Wide encodings show in a mark or in zero bytes. Any legacy code page survives a trip through
   * Latin-1.
   */
  private static List<Charset> candidates(byte[] bytes) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    if (start.matches("(fffe|..00)0000|0000(feff|00..)")) {
      return List.of(Charset.forName(start.endsWith("0000") ? "UTF-32LE" : "UTF-32BE"));
    }
    int[] zeros = new int[2];
    for (int i = 0; i < bytes.length; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (start.startsWith("fffe")
        || start.startsWith("feff")
        || Math.max(zeros[0], zeros[1]) > bytes.length / 4) {
      return List.of(
          start.startsWith("feff") || (!start.startsWith("fffe") && zeros[0] > zeros[1])
              ? StandardCharsets.UTF_16BE
              : StandardCharsets.UTF_16LE);
    }
    return List.of(UTF_8, Charset.forName("windows-1252"), ISO_8859_1);
  }

  Lines lines() throws IOException {
    InputStream in = bytes.open();
    in.readNBytes(marked ? "\ufeff".getBytes(charset).length : 0);
    return new Lines(new InputStreamReader(in, charset.newDecoder()));
  }

  Writer writer(OutputStream out) throws IOException {
    Writer writer = new OutputStreamWriter(out, charset);
    writer.write(marked ? "\ufeff" : "");
    return writer;
  }
}
