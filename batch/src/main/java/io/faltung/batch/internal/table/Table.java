package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.base.Spelling;
import io.faltung.batch.internal.base.TableOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A text table: which of its lines are data, and what its columns are called and hold. */
public final class Table {
  private static final Pattern SUMMARY =
      Pattern.compile("(?i)(grand )?(totals?|sum|summe|gesamt|mean|average)\\b.*");
  private static final String ERROR = "#[A-Z/0]+[!?]";
  private static final int LONGEST_PREAMBLE = 100;

  final Text text;
  final List<Line> lines;
  final List<Line> data = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();
  final char delimiter;
  final char decimal;

  /** The lines above the data that have a cell for each column: names, and perhaps units. */
  final List<Line> headers = new ArrayList<>();

  /** Whether most of each column's filled cells are numbers. */
  final boolean[] numeric;

  /** Reads a table. */
  public Table(byte[] bytes, TableOptions options) throws IOException {
    text = Text.decode(bytes, options.encoding);
    List<Line> raw = Line.cut(text.content());
    int skipped =
        options.headerLines == null ? 0 : Math.max(0, Math.min(raw.size(), options.headerLines));
    delimiter = Dialect.delimiter(raw.subList(skipped, raw.size()), options);
    lines = Line.split(raw, delimiter);
    List<Line> rows =
        lines.stream().filter(line -> line.filled() > 0 && line.number() > skipped).toList();
    numeric = numericColumns(rows);
    int first = options.headerLines == null ? firstDataRow(rows) : 0;
    int end = rows.size();
    while (end > first + 1 && isFooter(rows.get(end - 1))) {
      end--;
      warnings.add(
          0, "line " + rows.get(end).number() + " is taken for a footer, and left as it is");
    }
    findHeaders(rows.get(first).number());
    for (Line row : rows.subList(first, end)) {
      if (headers.stream().noneMatch(header -> header.text().equals(row.text()))) {
        requireWidth(row);
        data.add(row);
      }
    }
    if (data.isEmpty()) {
      throw new IOException("the table has no data below its header");
    }
    decimal = Dialect.decimal(data, delimiter, options);
    if (numeric.length == 1
        && lines.stream()
            .anyMatch(
                line ->
                    line.filled() == 0
                        && !line.isComment()
                        && line.number() > data.get(0).number()
                        && line.number() < data.get(data.size() - 1).number())) {
      warnings.add("blank lines in a single column are passed over; write NaN for a gap");
    }
  }

  private static boolean[] numericColumns(List<Line> rows) throws IOException {
    List<Line> counted = rows.stream().filter(Dialect::hasNumber).toList();
    if (counted.isEmpty()) {
      throw new IOException(
          rows.isEmpty()
              ? "the file is empty"
              : "no column holds numbers; line "
                  + rows.get(rows.size() - 1).number()
                  + " is '"
                  + shorten(rows.get(rows.size() - 1).text())
                  + "'");
    }
    // The width is the most common one, and of two as common the greater.
    Map<Integer, Long> widths =
        counted.stream().collect(Collectors.groupingBy(Line::cells, Collectors.counting()));
    int common =
        Collections.max(
                widths.entrySet(),
                Map.Entry.<Integer, Long>comparingByValue()
                    .thenComparing(Map.Entry.comparingByKey()))
            .getKey();
    int named =
        rows.stream()
            .limit(rows.indexOf(counted.get(0)))
            .mapToInt(Line::filled)
            .reduce(0, (above, below) -> below);
    boolean[] numeric = new boolean[Math.max(common, widths.containsKey(named) ? named : 0)];
    int[] votes = new int[numeric.length];
    for (Line row : counted) {
      for (int column = 0; column < Math.min(row.cells(), votes.length); column++) {
        String cell = row.cell(column);
        boolean number = Dialect.isNumber(cell);
        numeric[column] |= number;
        votes[column] += number ? 1 : Spelling.isGap(cell) ? 0 : -1;
      }
    }
    for (int column = 0; column < votes.length; column++) {
      numeric[column] &= votes[column] >= 0;
    }
    return numeric;
  }

  static String shorten(String text) {
    return text.length() > 60 ? text.substring(0, 60) + "…" : text;
  }

  /** Counts the numeric columns in which a row has text. */
  private long words(Line row) {
    return IntStream.range(0, Math.min(row.cells(), numeric.length))
        .filter(c -> numeric[c] && !Spelling.isGap(row.cell(c)) && !Dialect.isNumber(row.cell(c)))
        .count();
  }

  private long numbers(Line row) {
    return IntStream.range(0, Math.min(row.cells(), numeric.length))
        .filter(c -> numeric[c] && Dialect.isNumber(row.cell(c)))
        .count();
  }

  /**
   * Data starts after the names and units; with none, at the first row that has cells like the
   * rest.
   */
  private int firstDataRow(List<Line> rows) {
    int start = 0;
    int settings = 0;
    for (int i = 0; i < Math.min(rows.size() - 1, LONGEST_PREAMBLE); i++) {
      Line row = rows.get(i);
      boolean wide = row.filled() >= numeric.length - 1 && row.cells() >= numeric.length;
      if (wide && isHeading(row, rows.get(rows.size() - 1), start > 0)) {
        start = i + 1;
        settings = 0;
      } else if (row.cells() == numeric.length
          && numbers(row) > 0
          && words(row) == 0
          && (numeric[0] || ++settings > rows.size() / 2)) {
        break;
      }
    }
    while (start < rows.size() - 1 && isPreamble(rows.get(start))) {
      start++;
    }
    // A row of numbers above dates or times, with a plain word in their column, names the columns.
    boolean years =
        start == 0
            && rows.size() > 2
            && !numeric[0]
            && rows.get(0).cell(0).matches("\\D*")
            && rows.stream().skip(1).limit(20).allMatch(row -> row.cell(0).matches("\\d.*"));
    return years ? 1 : start;
  }

  /**
   * A data row with a bad cell must not pass for a heading: it would be left out without a word.
   */
  private boolean isHeading(Line row, Line sample, boolean second) {
    List<String> cells = IntStream.range(0, row.cells()).mapToObj(row::cell).toList();
    if (cells.stream()
        .anyMatch(
            cell ->
                cell.matches(
                    second ? ERROR + "|(.*\\s)?[<>~]?-?\\d+([.,]\\d+)?(\\s.*)?" : ERROR))) {
      return false;
    }
    if (numbers(row) > 0) {
      return words(row) == 1 && numeric[0] && cells.get(0).matches("\\D+");
    }
    boolean dated =
        IntStream.range(0, numeric.length)
            .anyMatch(
                c ->
                    !numeric[c]
                        && cells.get(c).matches("\\d.*")
                        && sample.cell(c).matches("\\d.*"));
    return !dated
        && (words(row) > 0
            || (second
                && IntStream.range(0, numeric.length)
                    .allMatch(c -> !numeric[c] || cells.get(c).matches("[-–—]+"))));
  }

  /** Titles and settings have fewer cells than the data, or one word and then nothing. */
  private boolean isPreamble(Line row) {
    if (row.cells() < numeric.length) {
      return numbers(row) == 0 || words(row) > 0;
    }
    return numbers(row) == 0
        && row.filled() == 1
        && numeric.length > 1
        && !Character.isDigit(row.cell(0).charAt(0));
  }

  private boolean isFooter(Line row) {
    boolean prose =
        numbers(row) == 0
            && row.filled() == 1
            && (row.cells() < numeric.length || (words(row) > 0 && row.cell(0).contains(" ")));
    return prose
        || SUMMARY.matcher(row.cell(0)).matches()
        || (delimiter == ' ' && words(row) > numbers(row) && row.cells() != numeric.length);
  }

  private void findHeaders(int firstDataLine) {
    for (Line line : lines.stream().takeWhile(above -> above.number() < firstDataLine).toList()) {
      // Loggers and NumPy write the names as a comment.
      String uncommented = line.text().replaceFirst("^\\s*(#|%|//)(?![,;\\t])", "");
      Line cells =
          line.isComment()
              ? new Line(line.number(), uncommented, "", new int[0]).withCells(delimiter, false)
              : line;
      if (cells != null
          && cells.cells() >= numeric.length
          && cells.filled() <= numeric.length
          && cells.filled() >= Math.min(numeric.length, 2)
          && 2 * cells.filled() >= numeric.length) {
        boolean units =
            !headers.isEmpty()
                && !line.isComment()
                && numeric.length > 1
                && !Dialect.hasNumber(headers.get(0))
                && headers.get(headers.size() - 1).number() == line.number() - 1;
        if (!units) {
          headers.clear();
        }
        headers.add(cells);
      }
    }
  }

  private void requireWidth(Line row) throws IOException {
    if (row.filled() > numeric.length || (delimiter == ' ' && row.cells() < numeric.length)) {
      throw new IOException(
          "line "
              + row.number()
              + " has "
              + row.filled()
              + " cells, and most have "
              + numeric.length
              + "; if the table is misread, pass --delimiter or --header-lines");
    }
  }

  String name(int column) {
    return headers.isEmpty() ? "" : headers.get(0).cell(column);
  }

  String label(int column) {
    return name(column).isEmpty() ? "column " + (column + 1) : "'" + name(column) + "'";
  }

  /** Returns a cell as Java spells numbers, and a gap as NaN. */
  String number(Line row, int column) throws IOException {
    String cell = row.cell(column);
    String number = Spelling.isGap(cell) ? "NaN" : Spelling.canonical(cell, decimal);
    if (number == null) {
      throw new IOException(
          "line "
              + row.number()
              + ", "
              + label(column)
              + ": '"
              + shorten(cell)
              + "' is not a number"
              + (Dialect.isNumber(cell)
                  ? " with the decimal mark '" + decimal + "' of the other cells; see --decimal"
                  : "; mend or empty the cell"
                      + (row.equals(data.get(0))
                          ? ", or pass --header-lines if this is no data"
                          : "")));
    }
    return number;
  }

  double[] column(int column) throws IOException {
    double[] values = new double[data.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = Double.parseDouble(number(data.get(i), column));
    }
    return values;
  }

  /** Returns all the data as a matrix, leaving out columns that are empty. */
  public Numbers matrix() throws IOException {
    int[] columns =
        IntStream.range(0, numeric.length)
            .filter(
                c ->
                    data.stream().anyMatch(row -> !row.cell(c).isEmpty())
                        || (c > 0 && c < data.get(0).filled()))
            .toArray();
    List<String> cells = new ArrayList<>();
    for (Line row : data) {
      if (columns.length > 0 && row.cells() <= columns[columns.length - 1]) {
        throw new IOException(
            "line "
                + row.number()
                + " has "
                + row.cells()
                + " cells, and others have "
                + numeric.length);
      }
      for (int column : columns) {
        cells.add(number(row, column));
      }
    }
    return Numbers.parse(new int[] {data.size(), columns.length}, cells);
  }

  /** Returns what was passed over or assumed. */
  public List<String> warnings() {
    return warnings;
  }
}
