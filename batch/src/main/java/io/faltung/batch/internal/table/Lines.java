package io.faltung.batch.internal.table;

import io.faltung.batch.internal.rows.Rows;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A text's lines one at a time, or its records, which join the lines that a quoted cell runs
 * across.
 */
final class Lines implements Closeable {
  private static final String BINARY =
      "this is binary data, not a text table; if it is a workbook, save it as CSV, and raw samples as WAV or .npy";
  private static final int MOST_JOINED = 200;
  private static final int[] NO_CELLS = {};

  private final Reader reader;
  private final Deque<Line> ahead = new ArrayDeque<>();
  private char[] buffer = new char[1 << 15];
  private int from;
  private int to;
  private long number;

  Lines(Reader reader) {
    this.reader = reader;
  }

  /** Returns some lines that have no cells yet as records. */
  static List<Line> split(List<Line> lines, char delimiter) throws IOException {
    Lines given = new Lines(Reader.nullReader());
    given.ahead.addAll(lines);
    List<Line> records = new ArrayList<>();
    for (Line record = given.record(delimiter); record != null; record = given.record(delimiter)) {
      records.add(record);
    }
    return records;
  }

  /** Returns the next line, with no cells, or null at the end. */
  @Nullable Line next() throws IOException {
    if (!ahead.isEmpty()) {
      return ahead.poll();
    }
    int length = 0;
    // One character more is needed to tell a lone carriage return from a pair.
    do {
      length = endOfLine(from + length) - from;
    } while (from + length + 1 >= to && fill());
    if (from == to) {
      return null;
    }
    int end = from + length;
    String ending =
        end == to
            ? ""
            : buffer[end] == '\n' ? "\n" : end + 1 < to && buffer[end + 1] == '\n' ? "\r\n" : "\r";
    String text = new String(buffer, from, length);
    from = end + ending.length();
    if (((number < 50 || text.indexOf('\0') >= 0) && isBinary(text))
        || (number == 0 && text.startsWith("PK\3\4"))) {
      throw new IOException(BINARY);
    }
    return new Line(++number, text, ending, NO_CELLS);
  }

  /**
   * Instruments pad a name with zeros, and loggers a file; binary data has other control characters
   * among them.
   */
  private static boolean isBinary(String line) {
    return line.chars().filter(c -> c > 0 && c < '\t').count() > (line.indexOf('\0') >= 0 ? 0 : 2);
  }

  private int endOfLine(int start) {
    int at = start;
    while (at < to && (buffer[at] > '\r' || (buffer[at] != '\n' && buffer[at] != '\r'))) {
      at++;
    }
    return at;
  }

  private boolean fill() throws IOException {
    char[] target =
        to - from > buffer.length / 2 ? new char[Rows.length(2.0 * buffer.length)] : buffer;
    System.arraycopy(buffer, from, target, 0, to - from);
    buffer = target;
    to -= from;
    from = 0;
    int got;
    try {
      got = reader.read(buffer, to, buffer.length - to);
    } catch (CharacterCodingException e) {
      throw new IOException(
          "the text is cut off, or is not all in one character set; name it with --encoding");
    }
    to += Math.max(0, got);
    return got >= 0;
  }

  /** Returns the next record, or null at the end. A comment has no cells. */
  @Nullable Line record(char delimiter) throws IOException {
    Line first = next();
    if (first == null || first.isComment()) {
      return first;
    }
    Line record = first.withCells(delimiter, true);
    if (record != null) {
      return record;
    }
    Deque<Line> used = new ArrayDeque<>();
    for (Line joined = first, next;
        record == null && used.size() < MOST_JOINED && (next = next()) != null; ) {
      used.push(next);
      joined =
          new Line(
              first.number(),
              joined.text() + joined.ending() + next.text(),
              next.ending(),
              NO_CELLS);
      record = next.text().indexOf('"') < 0 ? null : joined.withCells(delimiter, true);
    }
    if (record != null) {
      return record;
    }
    used.forEach(ahead::push);
    return first.withCells(delimiter, false);
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
