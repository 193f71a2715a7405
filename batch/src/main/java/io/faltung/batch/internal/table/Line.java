package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Spelling;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.jspecify.annotations.Nullable;

/**
 * A record as it stands in the file, with where each cell lies, so that a cell can be replaced and
 * all else kept to the letter.
 *
 * @param number the line on which it starts, from one
 * @param ending the line break after it
 * @param spans the start and end of each cell, quotes included and padding left out
 */
record Line(int number, String text, String ending, int[] spans) {

  private static final int MOST_JOINED = 200;

  /** Cuts text into lines that have no cells yet. */
  static List<Line> cut(String content) {
    List<Line> lines = new ArrayList<>();
    for (int from = 0; from < content.length(); ) {
      int to = from;
      while (to < content.length() && content.charAt(to) != '\n' && content.charAt(to) != '\r') {
        to++;
      }
      int next = Math.min(content.length(), to + (content.startsWith("\r\n", to) ? 2 : 1));
      lines.add(
          new Line(
              lines.size() + 1,
              content.substring(from, to),
              content.substring(to, next),
              new int[0]));
      from = next;
    }
    return lines;
  }

  /** Finds the cells, joining lines that a quoted cell runs across. Comments get none. */
  static List<Line> split(List<Line> lines, char delimiter) {
    List<Line> records = new ArrayList<>();
    for (int i = 0; i < lines.size(); ) {
      Line first = lines.get(i);
      Line record = first.isComment() ? first : first.withCells(delimiter, true);
      int used = 1;
      for (Line joined = first;
          record == null && used < MOST_JOINED && i + used < lines.size();
          used++) {
        Line next = lines.get(i + used);
        joined =
            new Line(
                first.number, joined.text + joined.ending + next.text, next.ending, first.spans);
        record = next.text.indexOf('"') < 0 ? null : joined.withCells(delimiter, true);
      }
      records.add(
          record != null ? record : Objects.requireNonNull(first.withCells(delimiter, false)));
      i += record != null ? used : 1;
    }
    return records;
  }

  boolean isComment() {
    String start = text.stripLeading();
    return (start.startsWith("#")
            && !start.startsWith("#N/A")
            && !start.matches("(?s)#[A-Z/0]+[!?].*"))
        || start.startsWith("//")
        || start.startsWith("%")
        || start.startsWith("sep=")
        || start.startsWith("\"sep=");
  }

  /** Returns null if a quote is left open. A space as delimiter means any run of white space. */
  @Nullable Line withCells(char delimiter, boolean quotes) {
    IntStream.Builder found = IntStream.builder();
    for (int at = 0; at <= text.length(); at++) {
      while (at < text.length()
          && Spelling.isSpace(text.charAt(at))
          && (delimiter == ' ' || text.charAt(at) != delimiter)) {
        at++;
      }
      int start = at;
      for (boolean open = quotes && text.startsWith("\"", at);
          open;
          open = text.startsWith("\"", at)) {
        at = text.indexOf('"', at + 1) + 1;
        if (at == 0) {
          return null;
        }
      }
      while (at < text.length()
          && text.charAt(at) != delimiter
          && !(delimiter == ' ' && text.charAt(at) == '\t')) {
        at++;
      }
      int end = at;
      while (end > start && Spelling.isSpace(text.charAt(end - 1))) {
        end--;
      }
      if (delimiter == ' ' && text.startsWith("#", start) && !text.startsWith("#N/A", start)) {
        break;
      }
      if (delimiter != ' ' || end > start) {
        found.add(start).add(end);
      }
    }
    return new Line(number, text, ending, found.build().toArray());
  }

  int cells() {
    return spans.length / 2;
  }

  /** Returns the cells up to the last that is not empty. */
  int filled() {
    int count = cells();
    while (count > 0 && cell(count - 1).isEmpty()) {
      count--;
    }
    return count;
  }

  boolean isQuoted(int column) {
    return column < cells()
        && spans[2 * column + 1] > spans[2 * column]
        && text.charAt(spans[2 * column]) == '"';
  }

  /** Returns a cell's value; nothing if the line ends before it. */
  String cell(int column) {
    String raw = column < cells() ? text.substring(spans[2 * column], spans[2 * column + 1]) : "";
    if (!isQuoted(column)) {
      return raw;
    }
    if (raw.indexOf('"', 1) == raw.length() - 1) {
      return Spelling.trim(raw.substring(1, raw.length() - 1));
    }
    try (CSVParser parser = CSVParser.parse(raw, CSVFormat.RFC4180)) {
      return Spelling.trim(parser.iterator().next().get(0));
    } catch (IOException | UncheckedIOException strayQuote) {
      return raw;
    }
  }

  /** Returns the text with some cells replaced, adding delimiters if the line ends before one. */
  String with(SortedMap<Integer, String> replacements, char delimiter) {
    StringBuilder out = new StringBuilder();
    int at = 0;
    int written = Math.max(1, cells());
    for (Map.Entry<Integer, String> entry : replacements.entrySet()) {
      int column = entry.getKey();
      String value = entry.getValue();
      out.append(text, at, column < cells() ? spans[2 * column] : text.length());
      at = column < cells() ? spans[2 * column + 1] : text.length();
      for (; written <= column; written++) {
        out.append(delimiter);
      }
      out.append(isQuoted(column) || value.indexOf(delimiter) >= 0 ? '"' + value + '"' : value);
    }
    return out.append(text, at, text.length()).toString();
  }
}
