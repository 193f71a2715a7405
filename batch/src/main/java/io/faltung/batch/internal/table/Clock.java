package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.spec.Task;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A table's sample rate, as its time column gives it. */
final class Clock {
  static final double DAY = 86_400;
  private static final Pattern TIME =
      Pattern.compile(
          "(\\d{1,2}):(\\d\\d)(?::(\\d\\d(?:[.,]\\d+)?))?(?!\\d)\\s*([ap]m)?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern NAME =
      Pattern.compile(
          "(t|x value|.*\\b(time|timestamp|zeit|temps|tiempo|elapsed|epoch|seconds?|millis|micros))( .*)?|s|ms|secs?");

  private Clock() {}

  /** Returns the seconds since midnight in a date or time, or NaN. */
  static double seconds(String cell) {
    Matcher time = TIME.matcher(cell);
    if (!time.find() || (time.start() > 0 && Character.isDigit(cell.charAt(time.start() - 1)))) {
      return Double.NaN;
    }
    int hour = Integer.parseInt(time.group(1));
    if (time.group(4) != null) {
      hour = hour % 12 + (time.group(4).equalsIgnoreCase("pm") ? 12 : 0);
    }
    return 3600.0 * hour
        + 60.0 * Integer.parseInt(time.group(2))
        + (time.group(3) == null ? 0 : Double.parseDouble(time.group(3).replace(',', '.')));
  }

  /**
   * Returns the seconds in a unit of a column of numbers, or NaN unless it is named like a time.
   */
  static double unit(Heading heading, int column) {
    String name = ColumnName.words(heading.name(column));
    Line units = heading.units();
    if (!NAME.matcher(name).matches()) {
      return Double.NaN;
    }
    for (String word :
        (name + " " + (units == null ? "" : ColumnName.words(units.cell(column)))).split(" ", -1)) {
      double seconds =
          switch (word) {
            case "ms", "msec", "millis", "milliseconds" -> 1e-3;
            case "us", "µs", "μs", "usec", "micros", "microseconds" -> 1e-6;
            case "ns", "nanoseconds" -> 1e-9;
            case "min", "minutes" -> 60;
            case "h", "hr", "hours" -> 3600;
            case "d", "days" -> DAY;
            default -> 1;
          };
      if (seconds != 1) {
        return seconds;
      }
    }
    return 1;
  }

  /**
   * Returns the rate to filter at, or 0, and says how the time column stands to the one that was
   * given.
   */
  static double rate(Heading heading, int column, ColumnStats seen, Task task) {
    double given = task.settings().sampleRate();
    if (seen.steps() == 0 || (given == 0 && !task.settings().needsRate())) {
      return given;
    }
    String label = heading.label(column);
    double unit = seen.moments > 0 ? 1 : unit(heading, column);
    // Since 1973, a count from the epoch has had more digits in milliseconds than it will have in
    // seconds.
    for (double size = seen.least; unit <= 1 && seen.moments == 0 && size * unit > 1e11; ) {
      unit /= 1000;
    }
    double own =
        new BigDecimal(seen.steps() / Math.max(Double.MIN_NORMAL * 1e20, seen.travelled * unit))
            .round(new MathContext(7))
            .doubleValue();
    if (!seen.isEven()) {
      task.note(
          "the steps of "
              + label
              + " are uneven, from "
              + Decimals.format((float) seen.leastStep)
              + " to "
              + Decimals.format((float) seen.greatestStep)
              + ", but the filter takes the rows to be evenly spaced");
    } else if (given == 0) {
      task.note(
          label
              + " gives a sample rate of "
              + Decimals.format(own)
              + " Hz; --sample-rate gives another");
      return own;
    } else if (Math.abs(own / given - 1) > 0.01) {
      task.note(
          label
              + " gives a sample rate of "
              + Decimals.format(own)
              + " Hz, but --sample-rate says "
              + Decimals.format(given)
              + ", which is used");
    }
    return given;
  }
}
