package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.base.Spelling;
import io.faltung.batch.internal.base.TableOptions;
import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where a table's data starts, and what its columns are called.
 *
 * @param firstLine the number of the first line of data
 * @param names the line that names the columns, if one fits
 * @param units the line below that, if there is one
 * @param lines the text of the lines that head the data, which start a new run where they come
 *     again
 */
record Heading(long firstLine, @Nullable Line names, @Nullable Line units, Set<String> lines) {
  private static final int MOST_LINES = 5;

  /**
   * Finds where the data starts and the lines that head it, and warns of each doubtful choice.
   *
   * @param ofSignals whether the first row may be an axis, which a kernel's never is
   */
  static Heading of(
      DataPattern pattern, TableOptions options, boolean ofSignals, Consumer<String> warn)
      throws IOException {
    List<Line> all = pattern.sample.stream().map(pattern::cut).toList();
    List<Line> rows = all.stream().filter(line -> line.filled() > 0).toList();
    Integer given = options.headerLines();
    long surestStart = pattern.surest.rows().get(0).number();
    int first =
        (int)
            rows.stream()
                .filter(
                    line -> given == null ? line.number() < surestStart : line.number() <= given)
                .count();
    first =
        given == null
            ? belowSummaries(pattern, rows, topOfData(pattern, rows, first), warn)
            : first;
    if (ofSignals
        && first + 1 < rows.size()
        && given == null
        && isAxisOfRows(pattern, rows, first)) {
      Line axis = rows.get(first);
      if (!options.alongRows()) {
        warn.accept(
            "line "
                + axis.number()
                + " runs evenly like an axis, and is left as it is; if each row is a signal, pass --along rows; if it is data, pass --header-lines "
                + (axis.number() - 1));
      }
      return new Heading(rows.get(first + 1).number(), axis, null, Set.of(axis.text().strip()));
    }
    if (given == null && first + 1 < rows.size() && numbersItsColumns(pattern, rows, first)) {
      first++;
      if (!rows.get(first - 1).cell(0).isEmpty()) {
        warn.accept(
            "line "
                + rows.get(first - 1).number()
                + " is taken for the columns' numbers; if it is data, pass --header-lines "
                + (rows.get(first - 1).number() - 1));
      }
      return new Heading(
          rows.get(first).number(),
          rows.get(first - 1),
          null,
          Set.of(rows.get(first - 1).text().strip()));
    }
    for (int i = 0; given == null && i < first; i++) {
      if (pattern.numeric[0] == 0
          && pattern.numeric.length > 1
          && isData(pattern, rows.get(i))
          && IntStream.of(pattern.numeric).allMatch(hasNumberIn(pattern, rows.get(i)))) {
        warn.accept(
            "line "
                + rows.get(i).number()
                + " looks like data, but stands above the header and is left as it is; see --header-lines");
        break;
      }
    }
    if (given == null
        && first > 1
        && pattern.fit(rows.get(first - 1)) == DataPattern.Fit.LABELLED
        && pattern.fit(rows.get(first - 2)) == DataPattern.Fit.HEADING
        && rows.get(first - 1).cells() == pattern.surest.kinds().length
        && rows.get(first - 2).number() + 2 == rows.get(first).number()) {
      long line = rows.get(first - 1).number();
      warn.accept(
          "line "
              + line
              + " has numbers, but is taken for part of the header and left as it is; if it is data, pass --header-lines "
              + (line - 1));
    }
    return withNames(pattern, all, rows, first, given != null);
  }

  /**
   * Returns the first row that is not a statistic above the data, though it has the data's pattern.
   */
  private static int belowSummaries(
      DataPattern pattern, List<Line> rows, int topOfData, Consumer<String> warn) {
    int first = topOfData;
    while (first < rows.size()
        && pattern.numeric[0] > 0
        && pattern.fit(rows.get(first)) == DataPattern.Fit.LABELLED) {
      first++;
    }
    if (first == topOfData || rows.size() - first <= first - topOfData) {
      return topOfData;
    }
    warn.accept(
        "the data is taken to start on line "
            + rows.get(first).number()
            + ", below lines that sum it up; see --header-lines");
    return first;
  }

  /** Tells whether the first row gives each column's place on an axis, such as its wavelength. */
  private static boolean isAxisOfRows(DataPattern pattern, List<Line> rows, int first) {
    boolean headed = first > 0 && pattern.fit(rows.get(first - 1)) == DataPattern.Fit.HEADING;
    return !headed
        && pattern.numeric.length >= 6
        && !numbersItsColumns(pattern, rows, first)
        && runsEvenly(pattern, rows.get(first))
        && rows.stream().skip(first + 1L).limit(3).noneMatch(row -> runsEvenly(pattern, row));
  }

  /** Tells whether each step between a line's numbers is within 30% of the one before. */
  private static boolean runsEvenly(DataPattern pattern, Line line) {
    double[] values =
        IntStream.of(pattern.numeric)
            .skip(pattern.numeric[0] == 0 ? 1 : 0)
            .mapToDouble(column -> Spelling.parse(line.cell(column).replace(',', '.')))
            .toArray();
    return IntStream.range(2, values.length)
        .allMatch(
            i -> Math.abs((values[i] - values[i - 1]) / (values[i - 1] - values[i - 2]) - 1) < 0.3);
  }

  /**
   * Returns names that the lines nearest the data do not give: those above notes on single columns,
   * or those that R writes with none for its row names.
   */
  private static @Nullable Line namesFurtherUp(DataPattern pattern, List<Line> rows, int first) {
    int width = pattern.surest.kinds().length;
    Line nearest = first == 0 ? null : rows.get(first - 1);
    if (nearest != null
        && width > 1
        && nearest.cells() == width - 1
        && (rows.get(first).isQuoted(0)
            || rows.get(first).cell(0).equals("1")
            || pattern.numeric[0] > 0)
        && IntStream.range(0, width - 1)
            .allMatch(
                column ->
                    pattern.kind(nearest, column) == Cell.WORD
                        && (nearest.isQuoted(column) || (pattern.delimiter != ' ' && width > 2)))) {
      return new Line(
          nearest.number(),
          nearest.text(),
          nearest.ending(),
          IntStream.concat(IntStream.of(0, 0), IntStream.of(nearest.spans())).toArray());
    }
    for (int i = first - 1;
        i >= Math.max(0, first - 2 * MOST_LINES)
            && pattern.delimiter != ' '
            && width > 2
            && rows.get(i).cells() == width;
        i--) {
      Line line = rows.get(i);
      if (IntStream.range(0, width).allMatch(column -> pattern.kind(line, column) == Cell.WORD)) {
        return line;
      }
    }
    return null;
  }

  private static IntPredicate hasNumberIn(DataPattern pattern, Line line) {
    return column -> pattern.kind(line, column) == Cell.NUMBER;
  }

  /** Tells whether a line above the surest run is a row of data too. */
  private static boolean isData(DataPattern pattern, Line line) {
    DataPattern.Fit fit = pattern.fit(line);
    boolean empty = IntStream.of(pattern.numeric).noneMatch(hasNumberIn(pattern, line));
    // Above the data, a title or a row of dashes is not a row of gaps, and a short line is a
    // setting.
    boolean isRowOfGaps =
        pattern.kind(line, 0) == Cell.MOMENT
            || IntStream.range(0, line.cells())
                .allMatch(
                    column ->
                        line.cell(column).matches("(?i)|nan?|n/a|null")
                            || pattern.missing.has(line.cell(column)));
    return (fit == DataPattern.Fit.DATA
            && (empty ? isRowOfGaps : line.cells() > pattern.numeric[pattern.numeric.length - 1]))
        || (fit == DataPattern.Fit.FLAWED && line.cells() == pattern.surest.kinds().length);
  }

  /**
   * Goes up from the surest run through all that is data: earlier runs, and rows beyond a stray
   * line.
   */
  private static int topOfData(DataPattern pattern, List<Line> rows, int surestStart) {
    int first = surestStart;
    while (true) {
      while (first > 0 && isData(pattern, rows.get(first - 1))) {
        first--;
      }
      int end = first;
      while (end > 0 && !isData(pattern, rows.get(end - 1))) {
        end--;
      }
      int start = end;
      while (start > 0 && isData(pattern, rows.get(start - 1))) {
        start--;
      }
      if (start == end) {
        return first;
      }
      String above = rows.get(first - 1).text().strip();
      boolean repeats = start > 0 && rows.get(start - 1).text().strip().equals(above);
      boolean stray =
          first - end == 1
              && (pattern.surest.kinds().length == 1
                  || pattern.fit(rows.get(end)) != DataPattern.Fit.HEADING)
              && (pattern.numeric[0] == 0
                  || start > 0 && pattern.fit(rows.get(start - 1)) == DataPattern.Fit.HEADING);
      boolean isLongRun = end - start >= 3 && pattern.surest.kinds()[0] != Cell.WORD;
      if (!repeats && !stray && !isLongRun) {
        return first;
      }
      first = start;
    }
  }

  /** Tells whether a first row is 0, 1, 2, …, as pandas writes for columns with no names. */
  private static boolean numbersItsColumns(DataPattern pattern, List<Line> rows, int first) {
    Line line = rows.get(first);
    int corner = line.cell(0).isEmpty() ? 1 : 0;
    if (first > 0 && pattern.fit(rows.get(first - 1)) == DataPattern.Fit.HEADING) {
      return false;
    }
    List<Line> below = rows.subList(first + 1, Math.min(rows.size(), first + 20));
    if (corner == 1) {
      return line.cells() > 1
          && below.stream().noneMatch(row -> row.cell(0).isEmpty())
          && IntStream.range(1, line.cells()).allMatch(column -> line.cell(column).matches("\\d+"));
    }
    return line.cells() > 1
        && IntStream.range(0, line.cells())
            .allMatch(column -> line.cell(column).equals(String.valueOf(column)))
        && below.stream()
            .allMatch(
                row ->
                    !row.cell(0).matches("\\d*")
                        || (line.cells() > 2
                            && !row.cell(1).matches("\\d*")
                            && !row.cell(2).matches("\\d*")));
  }

  /** Names come from the lines just above the data that fit it, and never from prose. */
  private static Heading withNames(
      DataPattern pattern, List<Line> all, List<Line> rows, int first, boolean given) {
    long firstLine = rows.get(first).number();
    int width = pattern.surest.kinds().length;
    Deque<Line> above = new ArrayDeque<>();
    for (int i = first - 1;
        i >= 0
            && above.size() < MOST_LINES
            && mayHead(pattern, rows.get(i), above.isEmpty(), given);
        i--) {
      if (!above.isEmpty()
          && (rows.get(i).number() + 1 < above.peek().number()
              || width == 1
              || rows.get(i).filled() < above.peek().filled() - 1
              || rows.get(i).filled()
                  > Math.max(above.peek().filled(), pattern.surest.rows().get(0).filled()) + 1)) {
        break;
      }
      above.push(rows.get(i));
    }
    Set<String> texts =
        above.stream()
            .filter(line -> pattern.fit(line) != DataPattern.Fit.DATA)
            .map(line -> line.text().strip())
            .collect(Collectors.toSet());
    // Of several, names are words; a line of units, dashes or numbers is not chosen over them.
    List<Line> worded =
        above.stream()
            .dropWhile(line -> above.size() > 1 && pattern.fit(line) != DataPattern.Fit.HEADING)
            .toList();
    Line names = worded.isEmpty() ? above.peekLast() : worded.get(0);
    Line fuller =
        names == null
                || 2
                        * IntStream.range(0, width)
                            .filter(column -> !names.cell(column).isEmpty())
                            .count()
                    <= width
            ? namesFurtherUp(pattern, rows, first)
            : null;
    if (fuller != null) {
      return new Heading(firstLine, fuller, null, Set.of(fuller.text().strip()));
    }
    boolean setting =
        names != null && pattern.fit(names) == DataPattern.Fit.LABELLED && width == 2 && !given;
    if (names != null && !setting && (pattern.delimiter != ' ' || names.cells() == width)) {
      return new Heading(firstLine, names, worded.size() > 1 ? worded.get(1) : null, texts);
    }
    return new Heading(
        firstLine,
        names == null ? namesInComment(pattern, all, firstLine) : null,
        null,
        setting ? Set.of() : texts);
  }

  /**
   * Tells whether a line may belong to the heading; the one nearest the data need only be as wide.
   */
  private static boolean mayHead(DataPattern pattern, Line line, boolean nearest, boolean given) {
    DataPattern.Fit fit = pattern.fit(line);
    return fit == DataPattern.Fit.HEADING
        || (nearest
            && line.cells() >= pattern.surest.kinds().length
            && (given || fit != DataPattern.Fit.PROSE));
  }

  /** Loggers and NumPy write the names as the last comment. */
  private static @Nullable Line namesInComment(
      DataPattern pattern, List<Line> all, long firstLine) {
    Line last =
        all.stream()
            .filter(
                line ->
                    line.number() < firstLine && line.text().chars().anyMatch(Character::isLetter))
            .reduce(null, (before, after) -> after);
    if (last == null || !last.isComment()) {
      return null;
    }
    Line cells =
        new Line(
                last.number(),
                last.text().replaceFirst("^\\s*(#+|%|//)(?![,;\\t])", ""),
                "",
                new int[0])
            .withCells(pattern.delimiter, false);
    int width = pattern.surest.kinds().length;
    return cells != null
            && cells.filled() <= width
            && cells.cells() >= width
            && (width > 1 || !cells.cell(0).contains(" "))
        ? cells
        : null;
  }

  String name(int column) {
    return names == null ? "" : names.cell(column);
  }

  String label(int column) {
    return name(column).isEmpty() ? "column " + (column + 1) : "'" + name(column) + "'";
  }

  String labels(IntStream columns) {
    return Names.some(columns.mapToObj(this::label).toList());
  }

  /** Returns the column with a name, in any letter case, or with a number from one. */
  int find(String name, int width, Text text) throws IOException {
    int[] matches = IntStream.range(0, width).filter(column -> name(column).equals(name)).toArray();
    if (matches.length == 0) {
      matches =
          IntStream.range(0, width)
              .filter(
                  column ->
                      folded(name(column)).equals(folded(name))
                          || String.valueOf(column + 1).equals(name.strip()))
              .toArray();
    }
    if (matches.length != 1) {
      throw new IOException(
          (matches.length == 0 ? "there is no column '" : "more than one column is called '")
              + name
              + "'; they are "
              + labels(IntStream.range(0, width))
              + ", or 1 to "
              + width
              + (text.charset().name().startsWith("UTF")
                  ? ""
                  : " (if the names look wrong, pass --encoding)"));
    }
    return matches[0];
  }

  /** Returns a name in the form in which names are compared. */
  private static String folded(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
  }
}
