package io.faltung.batch.internal.table;

import java.io.IOException;
import java.util.stream.IntStream;

/**
 * The rules that say where a table's data starts. Each in turn may move the start, from that of the
 * surest run.
 */
enum StartRule {
  EARLIER_RUNS("rows like those of the data stand above a stray line or a repeated header") {
    @Override
    int start(Opening table, int from) {
      int first = table.topOf(from, true);
      while (table.topOf(first, false) > 0 && continuesAbove(table, first)) {
        first = table.topOf(table.topOf(first, false), true);
      }
      return first;
    }

    private boolean continuesAbove(Opening table, int first) {
      int end = table.topOf(first, false);
      int start = table.topOf(end, true);
      boolean repeats =
          start > 0
              && table
                  .rows()
                  .get(start - 1)
                  .text()
                  .strip()
                  .equals(table.rows().get(first - 1).text().strip());
      boolean stray =
          first - end == 1
              && (table.width() == 1 || !table.fits(end, DataPattern.Fit.HEADING))
              && (table.pattern().numeric[0] == 0
                  || table.fits(start - 1, DataPattern.Fit.HEADING));
      return repeats
          || stray
          || (end - start >= 3 && table.pattern().surest.kinds()[0] != Cell.WORD);
    }
  },

  SUMMARIES("the lines above it sum it up") {
    @Override
    int start(Opening table, int from) {
      int first = from;
      while (table.pattern().numeric[0] > 0 && table.fits(first, DataPattern.Fit.LABELLED)) {
        first++;
      }
      return table.rows().size() - first > first - from ? first : from;
    }
  },

  COLUMN_NUMBERS("the line above it counts the columns from 0") {
    @Override
    int start(Opening table, int first) {
      Line line = table.rows().get(first);
      int corner = line.cell(0).isEmpty() ? 1 : 0;
      boolean counts =
          table.mayBeNames(first)
              && IntStream.range(corner, line.cells())
                  .allMatch(column -> line.cell(column).equals(String.valueOf(column - corner)));
      boolean unlikeData =
          table.below(first).stream()
              .allMatch(
                  row ->
                      corner == 1
                          ? !row.cell(0).isEmpty()
                          : !row.cell(0).matches("\\d*")
                              || (line.cells() > 2
                                  && !row.cell(1).matches("\\d*")
                                  && !row.cell(2).matches("\\d*")));
      return counts && unlikeData ? first + 1 : first;
    }
  },

  AXIS_ROW("the line above it runs evenly, like an axis") {
    @Override
    int start(Opening table, int first) throws IOException {
      Line line = table.rows().get(first);
      if (!table.mayBeNames(first)
          || table.pattern().numeric.length < 6
          || !table.runsEvenly(line)
          || table.below(first).stream().limit(3).anyMatch(table::runsEvenly)) {
        return first;
      }
      boolean headsColumns =
          line.cell(0).isEmpty() && table.pattern().surest.kinds()[0] != Cell.WORD;
      if (table.options().along() == null && table.options().columns().isEmpty() && !headsColumns) {
        throw new IOException(
            "line "
                + line.number()
                + " runs evenly like an axis; if each row below it is a signal, pass --along rows; if each column is, --along columns; if the line is data, --header-lines "
                + (line.number() - 1));
      }
      return first + 1;
    }
  },

  EMPTY_CORNER("the line above it has an empty corner, over labels or an axis") {
    @Override
    int start(Opening table, int first) {
      Line line = table.rows().get(first);
      if (!table.mayBeNames(first)
          || !line.cell(0).isEmpty()
          || table.below(first).stream().anyMatch(row -> row.cell(0).isEmpty())) {
        return first;
      }
      double[] down =
          table.below(first).stream().mapToDouble(row -> Opening.number(row, 0)).toArray();
      boolean axis =
          down.length >= 4
              && IntStream.range(2, down.length)
                  .allMatch(i -> (down[i] - down[i - 1]) * (down[1] - down[0]) > 0);
      boolean named =
          IntStream.range(1, line.cells()).allMatch(column -> line.cell(column).matches("\\d+"));
      return axis || named || table.pattern().surest.kinds()[0].isText() ? first + 1 : first;
    }
  };

  /** Why the data starts where it does. */
  final String evidence;

  StartRule(String evidence) {
    this.evidence = evidence;
  }

  /** Returns the first row of data, given the first so far. */
  abstract int start(Opening table, int first) throws IOException;

  /** Tells whether the row that this passes over names the columns. */
  boolean findsNames() {
    return this != EARLIER_RUNS && this != SUMMARIES;
  }
}
