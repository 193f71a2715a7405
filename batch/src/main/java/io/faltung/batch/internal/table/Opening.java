package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Spelling;
import io.faltung.batch.internal.base.TableOptions;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A table's first lines, and the questions that the rules ask of them.
 *
 * @param all every record
 * @param rows those that have cells, which the rules count from zero
 */
record Opening(DataPattern pattern, List<Line> all, List<Line> rows, TableOptions options) {
  static Opening of(DataPattern pattern, TableOptions options) {
    List<Line> all = pattern.sample.stream().map(pattern::cut).toList();
    return new Opening(
        pattern, all, all.stream().filter(line -> line.filled() > 0).toList(), options);
  }

  int width() {
    return pattern.surest.kinds().length;
  }

  /** Returns how many rows start before a line. */
  int rowsBefore(long line) {
    return (int) rows.stream().filter(row -> row.number() < line).count();
  }

  /** Tells whether there is such a row, and it fits the data in this way. */
  boolean fits(int row, DataPattern.Fit fit) {
    return row >= 0 && row < rows.size() && pattern.fit(rows.get(row)) == fit;
  }

  /** Tells whether a row above the surest run is data too. */
  boolean isData(int row) {
    Line line = rows.get(row);
    DataPattern.Fit fit = pattern.fit(line);
    boolean empty =
        IntStream.of(pattern.numeric)
            .noneMatch(column -> pattern.kind(line, column) == Cell.NUMBER);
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
        || (fit == DataPattern.Fit.FLAWED && line.cells() == width());
  }

  /** Returns the top of the stretch above a row in which every row is data, or none is. */
  int topOf(int row, boolean data) {
    int top = row;
    while (top > 0 && isData(top - 1) == data) {
      top--;
    }
    return top;
  }

  /** Returns up to twenty rows below one. */
  List<Line> below(int row) {
    return rows.subList(row + 1, Math.min(rows.size(), row + 21));
  }

  /**
   * Tells whether a row has a number's place in a first row: no words head it, and data follows.
   */
  boolean mayBeNames(int row) {
    return row + 1 < rows.size()
        && rows.get(row).cells() > 1
        && !fits(row - 1, DataPattern.Fit.HEADING);
  }

  /** Tells whether each step between a line's numbers is within 30% of the one before. */
  boolean runsEvenly(Line line) {
    double[] values =
        IntStream.of(pattern.numeric)
            .skip(pattern.numeric[0] == 0 ? 1 : 0)
            .mapToDouble(column -> number(line, column))
            .toArray();
    return IntStream.range(2, values.length)
        .allMatch(
            i -> Math.abs((values[i] - values[i - 1]) / (values[i - 1] - values[i - 2]) - 1) < 0.3);
  }

  static double number(Line line, int column) {
    return Spelling.parse(line.cell(column).replace(',', '.'));
  }
}
