package io.faltung.batch.internal.table;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Each row's place on a table's axis, from one column or from the several that make a date.
 *
 * @param columns those that it is read from; none if the table has no axis
 * @param form how they make a place
 */
record Axis(int[] columns, Form form) {
  /** How columns make a place. */
  enum Form {
    /** One number, or a date and perhaps a time of day, which are added. */
    SUM,
    /** One field of a date, which may start again. */
    FIELD,
    /** A date such as 20240131. */
    PACKED,
    /** A year, a month, and so on. */
    CALENDAR,
    /** Places can be told apart, but not put in order. */
    UNORDERED
  }

  private static final double[] GREATEST = {9999, 12, 31, 24, 59, 61};

  static Axis of(ColumnRoles roles) {
    ColumnStats[] stats = roles.stats;
    int moments = roles.firstMoments;
    if (moments >= 0) {
      Line next =
          moments + 1 < stats.length && stats[moments + 1].moments > 0
              ? stats[moments + 1].firstBad
              : null;
      int[] columns =
          next != null && next.cell(moments + 1).matches("\\d\\d?:.*")
              ? new int[] {moments, moments + 1}
              : new int[] {moments};
      return new Axis(
          columns,
          stats[moments].unordered || !stats[moments].words.isEmpty() ? Form.UNORDERED : Form.SUM);
    }
    int[] fields =
        Arrays.stream(roles.numeric)
            .filter(column -> roles.has(column, ColumnRule.Role.CALENDAR))
            .toArray();
    if (fields.length > 0) {
      boolean dated =
          fields.length <= GREATEST.length
              && stats[fields[0]].least > 12
              && IntStream.range(0, fields.length)
                  .allMatch(i -> stats[fields[i]].greatest <= GREATEST[i]);
      return new Axis(
          fields,
          fields.length > 1
              ? (dated ? Form.CALENDAR : Form.UNORDERED)
              : stats[fields[0]].isDate() ? Form.PACKED : Form.FIELD);
    }
    int time = roles.time() >= 0 ? roles.time() : roles.axis;
    return new Axis(time < 0 ? new int[0] : new int[] {time}, Form.SUM);
  }

  boolean isOrdered() {
    return columns.length > 0 && form != Form.UNORDERED;
  }

  /** Returns the place of a spilled row, or NaN. */
  double place(double[] record) {
    double first = field(record, 0, Double.NaN);
    return switch (form) {
      case SUM, FIELD -> first + field(record, 1, 0);
      case PACKED ->
          Moments.day(Math.floor(first / 10_000), Math.floor(first / 100) % 100, first % 100);
      case CALENDAR ->
          Clock.DAY * Moments.day(first, field(record, 1, 1), field(record, 2, 1))
              + 3600 * field(record, 3, 0)
              + 60 * field(record, 4, 0)
              + field(record, 5, 0);
      case UNORDERED ->
          Arrays.stream(columns)
              .mapToDouble(column -> record[TableScan.HEAD + column])
              .reduce(0, (hash, next) -> (hash * 1009 + next) % 0x1p42);
    };
  }

  private double field(double[] record, int index, double otherwise) {
    return index < columns.length ? record[TableScan.HEAD + columns[index]] : otherwise;
  }
}
