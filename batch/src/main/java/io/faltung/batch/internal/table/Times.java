package io.faltung.batch.internal.table;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes the time of a resampled row, in the form of the nearest row of the input. */
final class Times {
  private static final Pattern STAMP =
      Pattern.compile(
          "(?:(\\d{4}-\\d\\d-\\d\\d)([T ]))?(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:([.,])(\\d{1,9}))?)?(Z|[+-]\\d\\d:?\\d\\d)?");

  private Times() {}

  /** Returns a number, with no more digits than a step between rows has to a billionth. */
  static String number(double time, double step) {
    int decimals = 9 - (int) Math.floor(Math.log10(Math.abs(step)));
    return BigDecimal.valueOf(time)
        .setScale(decimals, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }

  /** Returns an ISO date and time, or a time of day, so many seconds later. */
  static String later(String cell, double seconds, double step) throws IOException {
    Matcher stamp = STAMP.matcher(cell);
    if (!stamp.matches()) {
      throw new IOException(
          "--resample writes times as numbers, or like 2024-01-31 12:00:00, but the table has '"
              + Line.shorten(cell)
              + "'");
    }
    boolean dated = stamp.group(1) != null;
    int digits =
        Math.max(
            stamp.group(7) == null ? 0 : stamp.group(7).length(),
            isWhole(step) ? 0 : isWhole(1e3 * step) ? 3 : 6);
    long unit = (long) Math.pow(10, 9 - digits);
    LocalDateTime moved =
        (dated ? LocalDate.parse(stamp.group(1)) : LocalDate.EPOCH)
            .atStartOfDay()
            .plusNanos(Math.round((Clock.seconds(cell) + seconds) * 1e9 / unit) * unit);
    return (dated ? moved.toLocalDate() + stamp.group(2) : "")
        + String.format(
            Locale.ROOT, "%02d:%02d:%02d", moved.getHour(), moved.getMinute(), moved.getSecond())
        + (digits == 0
            ? ""
            : Objects.requireNonNullElse(stamp.group(6), ".")
                + String.format(Locale.ROOT, "%09d", moved.getNano()).substring(0, digits))
        + Objects.requireNonNullElse(stamp.group(8), "");
  }

  private static boolean isWhole(double value) {
    return Math.abs(value - Math.rint(value)) < 1e-6 * value;
  }
}
