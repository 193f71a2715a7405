package io.faltung.batch.internal.table;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;

/**
 * Reads the dates and times whose order is plain: those with the year first, those such as
 * 31.01.2024, and times of day.
 */
final class Moments {
  private Moments() {}

  /**
   * Returns a cell's seconds since 1970, or for a time of day since midnight; NaN for any other
   * form.
   */
  static double seconds(String cell) {
    double[] fields = new double[9];
    char[] after = new char[fields.length];
    int count = 0;
    for (int at = 0; at < cell.length() && count < fields.length; at++) {
      int start = at;
      double number = 0;
      for (; at < cell.length() && cell.charAt(at) >= '0' && cell.charAt(at) <= '9'; at++) {
        number = 10 * number + cell.charAt(at) - '0';
      }
      if (at > start
          && count > 1
          && after[count - 2] == ':'
          && (after[count - 1] == '.' || after[count - 1] == ',')) {
        fields[count - 1] += number / Math.pow(10, at - start);
        after[count - 1] = at < cell.length() ? cell.charAt(at) : 0;
      } else if (at > start) {
        fields[count] = number;
        after[count++] = at < cell.length() ? cell.charAt(at) : 0;
      }
    }
    if (after[0] == ':') {
      return timeOfDay(cell, fields, after, 0);
    }
    if (fields[0] > 999) {
      return Clock.DAY * day(fields[0], fields[1], count > 2 ? fields[2] : 1)
          + timeOfDay(cell, fields, after, 3);
    }
    return after[0] == '.' && fields[2] > 999
        ? Clock.DAY * day(fields[2], fields[1], fields[0]) + timeOfDay(cell, fields, after, 3)
        : Double.NaN;
  }

  private static double timeOfDay(String cell, double[] fields, char[] after, int hour) {
    int last = after[hour + 1] == ':' ? hour + 2 : hour + 1;
    boolean twelve = cell.endsWith("M") || cell.endsWith("m");
    double hours =
        twelve
            ? fields[hour] % 12 + ("Pp".indexOf(cell.charAt(cell.length() - 2)) >= 0 ? 12 : 0)
            : fields[hour];
    double zone =
        fields[last + 1] > 99
            ? Math.floor(fields[last + 1] / 100) * 60 + fields[last + 1] % 100
            : fields[last + 1] * 60 + fields[last + 2];
    return 3600 * hours
        + 60 * fields[hour + 1]
        + (last > hour + 1 ? fields[last] : 0)
        + 60 * zone * (after[last] == '+' ? -1 : after[last] == '-' ? 1 : 0);
  }

  /** Returns the days since 1970, or NaN if there is no such date. */
  static double day(double year, double month, double day) {
    boolean valid =
        year >= 0
            && year < 10_000
            && month >= 1
            && month <= 12
            && day >= 1
            && day <= Month.of((int) month).length(Year.isLeap((long) year));
    return valid
        ? (double) LocalDate.of((int) year, (int) month, (int) day).toEpochDay()
        : Double.NaN;
  }
}
