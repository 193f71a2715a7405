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

  static Heading of(Block block, TableOptions options, boolean ofSignals, Consumer<String> warn)
      throws IOException {
    List<Line> all = block.sample.stream().map(block::cut).toList();
    List<Line> rows = all.stream().filter(line -> line.filled() > 0).toList();
    Integer given = options.headerLines();
    long anchored = block.anchor.rows().get(0).number();
    int first =
        (int)
            rows.stream()
                .filter(line -> given == null ? line.number() < anchored : line.number() <= given)
                .count();
    first = given == null ? belowSummaries(block, rows, top(block, rows, first), warn) : first;
    if (ofSignals && first + 1 < rows.size() && given == null && isAxisOfRows(block, rows, first)) {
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
    if (given == null && first + 1 < rows.size() && numbersItsColumns(block, rows, first)) {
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
      if (block.core[0] == 0
          && block.core.length > 1
          && isData(block, rows.get(i))
          && IntStream.of(block.core).allMatch(kindIn(block, rows.get(i)))) {
        warn.accept(
            "line "
                + rows.get(i).number()
                + " looks like data, but stands above the header and is left as it is; see --header-lines");
        break;
      }
    }
    if (given == null
        && first > 1
        && block.fit(rows.get(first - 1)) == Block.Fit.LABELLED
        && block.fit(rows.get(first - 2)) == Block.Fit.HEADING
        && rows.get(first - 1).cells() == block.anchor.kinds().length
        && rows.get(first - 2).number() + 2 == rows.get(first).number()) {
      long line = rows.get(first - 1).number();
      warn.accept(
          "line "
              + line
              + " has numbers, but is taken for part of the header and left as it is; if it is data, pass --header-lines "
              + (line - 1));
    }
    return named(block, all, rows, first, given != null);
  }

  /**
   * Returns the first row that is not a statistic above the data, though it has the data's pattern.
   */
  private static int belowSummaries(Block block, List<Line> rows, int top, Consumer<String> warn) {
    int first = top;
    while (first < rows.size()
        && block.core[0] > 0
        && block.fit(rows.get(first)) == Block.Fit.LABELLED) {
      first++;
    }
    if (first == top || rows.size() - first <= first - top) {
      return top;
    }
    warn.accept(
        "the data is taken to start on line "
            + rows.get(first).number()
            + ", below lines that sum it up; see --header-lines");
    return first;
  }

  /** Tells whether the first row gives each column's place on an axis, such as its wavelength. */
  private static boolean isAxisOfRows(Block block, List<Line> rows, int first) {
    boolean headed = first > 0 && block.fit(rows.get(first - 1)) == Block.Fit.HEADING;
    return !headed
        && block.core.length >= 6
        && !numbersItsColumns(block, rows, first)
        && runsEvenly(block, rows.get(first))
        && rows.stream().skip(first + 1L).limit(3).noneMatch(row -> runsEvenly(block, row));
  }

  private static boolean runsEvenly(Block block, Line line) {
    double[] values =
        IntStream.of(block.core)
            .skip(block.core[0] == 0 ? 1 : 0)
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
  private static @Nullable Line further(Block block, List<Line> rows, int first) {
    int width = block.anchor.kinds().length;
    Line nearest = first == 0 ? null : rows.get(first - 1);
    if (nearest != null
        && width > 1
        && nearest.cells() == width - 1
        && (rows.get(first).isQuoted(0) || rows.get(first).cell(0).equals("1") || block.core[0] > 0)
        && IntStream.range(0, width - 1)
            .allMatch(
                column ->
                    block.kind(nearest, column) == Cell.WORD
                        && (nearest.isQuoted(column) || (block.delimiter != ' ' && width > 2)))) {
      return new Line(
          nearest.number(),
          nearest.text(),
          nearest.ending(),
          IntStream.concat(IntStream.of(0, 0), IntStream.of(nearest.spans())).toArray());
    }
    for (int i = first - 1;
        i >= Math.max(0, first - 2 * MOST_LINES)
            && block.delimiter != ' '
            && width > 2
            && rows.get(i).cells() == width;
        i--) {
      Line line = rows.get(i);
      if (IntStream.range(0, width).allMatch(column -> block.kind(line, column) == Cell.WORD)) {
        return line;
      }
    }
    return null;
  }

  private static IntPredicate kindIn(Block block, Line line) {
    return column -> block.kind(line, column) == Cell.NUMBER;
  }

  private static boolean isData(Block block, Line line) {
    Block.Fit fit = block.fit(line);
    boolean empty = IntStream.of(block.core).noneMatch(kindIn(block, line));
    // Above the data, a title or a row of dashes is not a row of gaps, and a short line is a
    // setting.
    boolean keyed =
        block.kind(line, 0) == Cell.MOMENT
            || IntStream.range(0, line.cells())
                .allMatch(
                    column ->
                        line.cell(column).matches("(?i)|nan?|n/a|null")
                            || block.missing.has(line.cell(column)));
    return (fit == Block.Fit.DATA
            && (empty ? keyed : line.cells() > block.core[block.core.length - 1]))
        || (fit == Block.Fit.FLAWED && line.cells() == block.anchor.kinds().length);
  }

  /**
   * Goes up from the anchor through all that is data: earlier runs, and rows beyond a stray line.
   */
  private static int top(Block block, List<Line> rows, int anchored) {
    int first = anchored;
    while (true) {
      while (first > 0 && isData(block, rows.get(first - 1))) {
        first--;
      }
      int end = first;
      while (end > 0 && !isData(block, rows.get(end - 1))) {
        end--;
      }
      int start = end;
      while (start > 0 && isData(block, rows.get(start - 1))) {
        start--;
      }
      if (start == end) {
        return first;
      }
      String above = rows.get(first - 1).text().strip();
      boolean repeats = start > 0 && rows.get(start - 1).text().strip().equals(above);
      boolean stray =
          first - end == 1
              && (block.anchor.kinds().length == 1 || block.fit(rows.get(end)) != Block.Fit.HEADING)
              && (block.core[0] == 0
                  || start > 0 && block.fit(rows.get(start - 1)) == Block.Fit.HEADING);
      boolean lengthy = end - start >= 3 && block.anchor.kinds()[0] != Cell.WORD;
      if (!repeats && !stray && !lengthy) {
        return first;
      }
      first = start;
    }
  }

  /** Tells whether a first row is 0, 1, 2, …, as pandas writes for columns with no names. */
  private static boolean numbersItsColumns(Block block, List<Line> rows, int first) {
    Line line = rows.get(first);
    int corner = line.cell(0).isEmpty() ? 1 : 0;
    if (first > 0 && block.fit(rows.get(first - 1)) == Block.Fit.HEADING) {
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
  private static Heading named(
      Block block, List<Line> all, List<Line> rows, int first, boolean given) {
    long firstLine = rows.get(first).number();
    int width = block.anchor.kinds().length;
    Deque<Line> above = new ArrayDeque<>();
    for (int i = first - 1;
        i >= 0 && above.size() < MOST_LINES && fits(block, rows.get(i), above.isEmpty(), given);
        i--) {
      if (!above.isEmpty()
          && (rows.get(i).number() + 1 < above.peek().number()
              || width == 1
              || rows.get(i).filled() < above.peek().filled() - 1
              || rows.get(i).filled()
                  > Math.max(above.peek().filled(), block.anchor.rows().get(0).filled()) + 1)) {
        break;
      }
      above.push(rows.get(i));
    }
    Set<String> texts =
        above.stream()
            .filter(line -> block.fit(line) != Block.Fit.DATA)
            .map(line -> line.text().strip())
            .collect(Collectors.toSet());
    // Of several, names are words; a line of units, dashes or numbers is not chosen over them.
    List<Line> worded =
        above.stream()
            .dropWhile(line -> above.size() > 1 && block.fit(line) != Block.Fit.HEADING)
            .toList();
    Line names = worded.isEmpty() ? above.peekLast() : worded.get(0);
    Line fuller =
        names == null
                || 2
                        * IntStream.range(0, width)
                            .filter(column -> !names.cell(column).isEmpty())
                            .count()
                    <= width
            ? further(block, rows, first)
            : null;
    if (fuller != null) {
      return new Heading(firstLine, fuller, null, Set.of(fuller.text().strip()));
    }
    boolean setting =
        names != null && block.fit(names) == Block.Fit.LABELLED && width == 2 && !given;
    if (names != null && !setting && (block.delimiter != ' ' || names.cells() == width)) {
      return new Heading(firstLine, names, worded.size() > 1 ? worded.get(1) : null, texts);
    }
    return new Heading(
        firstLine,
        names == null ? commented(block, all, firstLine) : null,
        null,
        setting ? Set.of() : texts);
  }

  private static boolean fits(Block block, Line line, boolean nearest, boolean given) {
    Block.Fit fit = block.fit(line);
    return fit == Block.Fit.HEADING
        || (nearest
            && line.cells() >= block.anchor.kinds().length
            && (given || fit != Block.Fit.PROSE));
  }

  /** Loggers and NumPy write the names as the last comment. */
  private static @Nullable Line commented(Block block, List<Line> all, long firstLine) {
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
            .withCells(block.delimiter, false);
    int width = block.anchor.kinds().length;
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
                      loose(name(column)).equals(loose(name))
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

  private static String loose(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
  }
}
