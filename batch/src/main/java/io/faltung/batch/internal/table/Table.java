package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.base.TableOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A text table: how its lines are laid out, and a walk through those that are data. */
final class Table {
  private static final int MOST_PENDING = 10_000;

  final Text text;
  final DataPattern pattern;
  final Heading heading;
  final char decimal;
  final int width;
  final Marks marks;

  /** What has been passed over or guessed. */
  final List<String> notes = new ArrayList<>();

  /** Is given the rows of data in turn. */
  interface Visitor {
    /** Takes a row, which may follow a heading, or only a blank line or a comment. */
    void row(Row row, boolean headed, boolean paused) throws IOException;
  }

  /** Finds the layout; a table of signals, unlike a matrix, may have an axis for its first row. */
  Table(Text text, TableOptions options, Marks marks, boolean ofSignals) throws IOException {
    this.text = text;
    this.marks = marks;
    pattern = new DataPattern(text, options, marks.everywhere());
    heading = Heading.of(Opening.of(pattern, options), ofSignals, notes::add);
    Line names = heading.names();
    width = Math.max(pattern.surest.kinds().length, names == null ? 0 : names.filled());
    decimal =
        Dialect.decimal(
            pattern.sample.stream()
                .filter(
                    line ->
                        line.number() >= heading.firstLine()
                            && pattern.fit(line) == DataPattern.Fit.DATA)
                .toList(),
            pattern.delimiter,
            options);
  }

  /** Lines that do not fit wait until it is known whether data follows them. */
  void walk(Visitor visitor) throws IOException {
    List<Row> pending = new ArrayList<>();
    boolean paused = false;
    long empty = 0;
    try (Lines lines = text.lines()) {
      for (Line record = lines.record(pattern.delimiter);
          record != null;
          record = lines.record(pattern.delimiter)) {
        if (record.number() < heading.firstLine()) {
          continue;
        }
        Row row = new Row(pattern.cut(record), width, decimal, marks);
        DataPattern.Fit fit = pattern.fit(row.line, column -> row.kinds[column]);
        boolean repeats =
            row.kinds[pattern.numeric[0]] != Cell.NUMBER
                && heading.lines().contains(record.text().strip());
        if (fit == DataPattern.Fit.NOTHING) {
          paused = true;
          empty = width > 1 && row.line.cells() == width ? record.number() : empty;
        } else if (!repeats
            && (fit == DataPattern.Fit.DATA
                || (fit == DataPattern.Fit.FLAWED
                    && (pending.isEmpty() || row.line.cells() == width)))) {
          boolean headed = !pending.isEmpty() && settlePending(pending, paused, visitor);
          if (paused && width == 1 && !headed && record.number() > heading.firstLine()) {
            note("blank lines in a single column are passed over; write NaN for a gap");
          }
          if (empty > 0 && !headed) {
            noteOnce(
                "line " + empty,
                " has only empty cells and is passed over; write NaN in them for a gap");
          }
          if (record.isComment()) {
            noteOnce(
                "line " + record.number(),
                " starts like a comment, but is taken for data; a space after its first sign makes it a comment");
          }
          checkAndVisit(row, headed, paused, visitor);
          paused = false;
          empty = 0;
        } else if (pending.size() < MOST_PENDING) {
          pending.add(row);
        }
      }
    }
    if (!pending.isEmpty()) {
      note(
          "line "
              + pending.get(0).line.number()
              + (pending.size() == 1 ? " is" : " and those below it are")
              + " taken for a footer, and left as "
              + (pending.size() == 1 ? "it is" : "they are"));
    }
  }

  /** Settles the lines between two rows of data, and tells whether they head a new run. */
  private boolean settlePending(List<Row> pending, boolean paused, Visitor visitor)
      throws IOException {
    boolean headed =
        pending.stream()
            .anyMatch(
                row ->
                    heading.lines().contains(row.line.text().strip())
                        || (width > 1
                            && pattern.fit(row.line) == DataPattern.Fit.HEADING
                            && (paused
                                || pending.size() > 1
                                || row.line.cell(0).equals(heading.name(0)))));
    for (Row row : headed ? List.<Row>of() : pending) {
      if (pattern.fit(row.line) != DataPattern.Fit.PROSE
          && !pattern.isSummary(row.line)
          && !(paused && width > 1)) {
        checkAndVisit(row, false, false, visitor);
      } else if (notes.size() < 3) {
        note(
            "line "
                + row.line.number()
                + " lies within the data but does not fit it, and is left as it is");
      }
    }
    pending.clear();
    return headed;
  }

  private void checkAndVisit(Row row, boolean headed, boolean paused, Visitor visitor)
      throws IOException {
    int filled = row.line.filled();
    // A short row whose cell is several numbers has lost its delimiters.
    boolean merged =
        row.line.cells() < width
            && IntStream.range(0, filled)
                .anyMatch(
                    column ->
                        row.kinds[column].isText()
                            && row.line.cell(column).matches("[-+.\\deE]+( +[-+.\\deE]+){1,50}"));
    if (merged
        || (filled > width && row.kinds[filled - 1] == Cell.NUMBER)
        || (pattern.delimiter == ' '
            && row.line.cells() <= pattern.numeric[pattern.numeric.length - 1])) {
      throw wrongWidth(row.line);
    }
    for (int column = 0; column < filled && pattern.missing.marks().isEmpty(); column++) {
      if (row.kinds[column] == Cell.GAP && row.line.cell(column).startsWith("**")) {
        noteOnce("line " + row.line.number(), " has stars for a number, which are taken for a gap");
      }
    }
    visitor.row(row, headed, paused);
  }

  /** Notes the first line of which something is true. */
  private void noteOnce(String line, String what) {
    if (notes.stream().noneMatch(said -> said.endsWith(what))) {
      notes.add(line + what);
    }
  }

  private void note(String said) {
    if (!notes.contains(said)) {
      notes.add(said);
    }
  }

  IOException wrongWidth(Line line) {
    return new IOException(
        "line "
            + line.number()
            + " has "
            + Names.count(line.filled(), "cell")
            + ", and most have "
            + width
            + "; mend the line, or start it with # to make it a comment");
  }

  /** Returns the refusal of a cell, with the flags that would mend it. */
  IOException notANumber(Line line, int column, boolean filters) {
    String cell = line.cell(column);
    String advice =
        filters && !cell.contains(",")
            ? "; if it marks a gap, pass --missing '" + Line.shorten(cell) + "'"
            : "; mend or empty the cell";
    if (Dialect.isNumber(cell)) {
      advice =
          " with the decimal mark '" + decimal + "' of the other cells; mend it, or see --decimal";
    }
    return new IOException(
        "line "
            + line.number()
            + ", "
            + heading.label(column)
            + ": '"
            + Line.shorten(cell)
            + "' is not a number"
            + advice
            + (line.number() == heading.firstLine()
                ? "; if the line is no data, pass --header-lines " + line.number()
                : ""));
  }
}
