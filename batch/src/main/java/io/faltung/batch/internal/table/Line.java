package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Spelling;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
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
record Line(long number, String text, String ending, int[] spans) {

  boolean isComment() {
    if (text.isEmpty() || (text.charAt(0) >= '0' && text.charAt(0) <= '9')) {
      return false;
    }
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
    int[] found = new int[16];
    int count = 0;
    for (int at = 0; at <= text.length(); at++) {
      while (at < text.length()
          && Spelling.isSpace(text.charAt(at))
          && (delimiter == ' ' || text.charAt(at) != delimiter)) {
        at++;
      }
      int start = at;
      for (boolean open = quotes && at < text.length() && text.charAt(at) == '"';
          open;
          open = text.startsWith("\"", at)) {
        at = text.indexOf('"', at + 1) + 1;
        if (at == 0) {
          return null;
        }
      }
      at = endOfCell(at, delimiter);
      int end = at;
      while (end > start && Spelling.isSpace(text.charAt(end - 1))) {
        end--;
      }
      if (delimiter == ' ' && text.startsWith("#", start) && !text.startsWith("#N/A", start)) {
        break;
      }
      if (delimiter != ' ' || end > start) {
        found = count < found.length ? found : Arrays.copyOf(found, 2 * count);
        found[count++] = start;
        found[count++] = end;
      }
    }
    return new Line(number, text, ending, Arrays.copyOf(found, count));
  }

  private int endOfCell(int from, char delimiter) {
    if (delimiter != ' ') {
      int end = text.indexOf(delimiter, from);
      return end < 0 ? text.length() : end;
    }
    int at = from;
    while (at < text.length() && text.charAt(at) != ' ' && text.charAt(at) != '\t') {
      at++;
    }
    return at;
  }

  /**
   * Returns this cut into fields that end at fixed places, or null if that would cut a word or
   * number.
   */
  @Nullable Line withFields(int[] ends) {
    int[] found = new int[2 * ends.length];
    for (int column = 0, at = 0; column < ends.length; column++) {
      int end = Math.min(text.length(), ends[column]);
      while (at < end && text.charAt(at) == ' ') {
        at++;
      }
      boolean cuts = end > at && end < text.length() && Character.isLetterOrDigit(text.charAt(end));
      if (cuts || text.substring(at, end).contains(" ")) {
        return null;
      }
      found[2 * column] = at;
      found[2 * column + 1] = at = end;
    }
    return text.substring(found[found.length - 1]).isBlank()
        ? new Line(number, text, ending, found)
        : null;
  }

  /** Returns where a cell starts. */
  int start(int column) {
    return spans[2 * column];
  }

  /** Returns where a cell ends. */
  int end(int column) {
    return spans[2 * column + 1];
  }

  int cells() {
    return spans.length / 2;
  }

  /** Returns the cells up to the last that is not empty. */
  int filled() {
    int count = cells();
    while (count > 0
        && (start(count - 1) == end(count - 1)
            || (isQuoted(count - 1) && cell(count - 1).isEmpty()))) {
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

  /**
   * Writes the text with some cells replaced, adding delimiters if the line ends before one. Null
   * keeps a cell.
   */
  void write(@Nullable String[] replacements, char delimiter, StringBuilder out) {
    int at = 0;
    for (int column = 0, written = Math.max(1, cells()); column < replacements.length; column++) {
      String value = replacements[column];
      if (value == null) {
        continue;
      }
      int start = column < cells() ? start(column) : text.length();
      out.append(text, at, start);
      at = column < cells() ? end(column) : text.length();
      for (; written <= column; written++) {
        out.append(delimiter);
      }
      // Fields of a fixed width may touch their neighbours.
      boolean touches = delimiter == ' ' && column < cells();
      out.append(
          touches && start > 0 && !Spelling.isSpace(out.charAt(out.length() - 1)) ? " " : "");
      out.append(
          isQuoted(column) || value.indexOf(delimiter) >= 0 || (cells() == 0 && needsQuotes(value))
              ? '"' + value.replace("\"", "\"\"") + '"'
              : value);
      out.append(touches && at < text.length() && !Spelling.isSpace(text.charAt(at)) ? " " : "");
    }
    out.append(text, at, text.length());
  }

  /** A new row copies its group's label, which may be any text. */
  private static boolean needsQuotes(String value) {
    return value.chars().anyMatch(c -> "\"#\n\r".indexOf(c) >= 0);
  }

  /** Returns the start of the text, for a message. */
  static String shorten(String text) {
    return text.length() > 60 ? text.substring(0, 60) + "…" : text;
  }
}
