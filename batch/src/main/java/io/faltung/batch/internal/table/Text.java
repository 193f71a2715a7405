package io.faltung.batch.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.ibm.icu.text.CharsetDetector;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A text file with its character set and byte order mark, which are also used to write it back. */
record Text(Bytes bytes, Charset charset, boolean marked) {
  private static final int SAMPLE = 1 << 16;
  private static final int CONFIDENT = 30;

  /** Opens a table's bytes, as often as need be. */
  @FunctionalInterface
  interface Bytes {
    InputStream open() throws IOException;
  }

  /**
   * Opens a text in a character set of some name, or else in the form of Unicode that ICU finds and
   * that has digits. A header's few words do not tell one code page from another, and Latin-1
   * writes any of them back unchanged.
   */
  static Text of(Bytes bytes, @Nullable String encoding) throws IOException {
    byte[] start;
    try (InputStream in = bytes.open()) {
      start = in.readNBytes(SAMPLE);
    }
    Charset charset =
        encoding != null
            ? Charset.forName(encoding)
            : Arrays.stream(new CharsetDetector().setText(start).detectAll())
                .filter(
                    match ->
                        match.getName().startsWith("UTF") && match.getConfidence() >= CONFIDENT)
                .map(match -> Charset.forName(match.getName()))
                .filter(
                    unicode ->
                        new String(start, unicode).chars().anyMatch(c -> c >= '0' && c <= '9'))
                .findFirst()
                .orElse(ISO_8859_1);
    byte[] mark =
        charset.name().matches("UTF-(8|\\d+[BL]E)") ? "\ufeff".getBytes(charset) : new byte[0];
    return new Text(
        bytes, charset, mark.length > 0 && Arrays.equals(mark, Arrays.copyOf(start, mark.length)));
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
