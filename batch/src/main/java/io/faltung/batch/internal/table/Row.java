package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Spelling;

/** A line with each cell read. */
final class Row {
  final Line line;
  final Cell[] kinds;

  /** NaN where there is no number, or one with the other decimal mark. */
  final double[] values;

  Row(Line line, int width, char decimal, Marks marks) {
    this.line = line;
    kinds = new Cell[Math.max(width, line.cells())];
    values = new double[kinds.length];
    for (int column = 0; column < kinds.length; column++) {
      double value = column < line.cells() ? PlainNumbers.parse(line, column, decimal) : Double.NaN;
      Cell kind =
          Double.isNaN(value) ? Cell.of(line.cell(column), marks.everywhere()) : Cell.NUMBER;
      if (Double.isNaN(value) && kind == Cell.NUMBER) {
        String number = Spelling.canonical(line.cell(column), decimal);
        value = number == null ? Double.NaN : Double.parseDouble(number);
      }
      boolean marked = marks.has(column, value);
      kinds[column] = marked ? Cell.GAP : kind;
      values[column] = marked ? Double.NaN : value;
    }
  }

  /** Tells whether a cell is neither a number nor a gap. */
  boolean isBad(int column) {
    return kinds[column] != Cell.GAP && Double.isNaN(values[column]);
  }
}
