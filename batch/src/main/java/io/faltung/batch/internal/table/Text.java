package io.faltung.batch.internal.table;

import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file's characters, and how to write characters back the same way. */
record Text(String content, Charset charset, boolean marked) {
  static Text decode(byte[] bytes, @Nullable String encoding) throws IOException {
    List<Charset> candidates =
        encoding != null ? List.of(Charset.forName(encoding)) : candidates(bytes);
    for (Charset charset : candidates) {
      String content = strictly(bytes, charset);
      if (content != null) {
        if (content.indexOf('\0') >= 0 || content.startsWith("PK\3\4")) {
          throw new IOException(
              "this is binary data, not a text table; if it is a workbook, save it as CSV");
        }
        boolean marked = content.startsWith("\ufeff");
        return new Text(content.substring(marked ? 1 : 0), charset, marked);
      }
    }
    throw new IOException(
        "the text is cut off or is not valid "
            + candidates.get(0)
            + "; name its character set with --encoding");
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
    int sample = Math.min(bytes.length, 4096);
    for (int i = 0; i < sample; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (start.startsWith("fffe")
        || start.startsWith("feff")
        || Math.max(zeros[0], zeros[1]) > sample / 4) {
      return List.of(
          start.startsWith("feff") || (!start.startsWith("fffe") && zeros[0] > zeros[1])
              ? StandardCharsets.UTF_16BE
              : StandardCharsets.UTF_16LE);
    }
    return List.of(
        StandardCharsets.UTF_8, Charset.forName("windows-1252"), StandardCharsets.ISO_8859_1);
  }

  private static @Nullable String strictly(byte[] bytes, Charset charset) {
    try {
      String content = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      // Java's UTF-32 decoders swallow the mark.
      boolean swallowed =
          charset.name().startsWith("UTF-32")
              && bytes.length >= 4
              && (bytes[0] == -1 || bytes[3] == -1)
              && (bytes[1] == -2 || bytes[2] == -2);
      return swallowed ? "\ufeff" + content : content;
    } catch (CharacterCodingException e) {
      return null;
    }
  }

  Writer writer(OutputStream out) throws IOException {
    Writer writer = new java.io.BufferedWriter(new OutputStreamWriter(out, charset));
    writer.write(marked ? "\ufeff" : "");
    return writer;
  }
}
