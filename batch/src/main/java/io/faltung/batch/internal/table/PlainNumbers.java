package io.faltung.batch.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Spelling;
import java.math.BigDecimal;
import java.math.MathContext;

/**
 * Reads and writes the usual spelling of a number, quickly. {@link Spelling} reads all the others.
 */
final class PlainNumbers {
  private static final double[] POWERS = new double[23];
  private static final int DIGITS = 15;

  static {
    for (int i = 0; i < POWERS.length; i++) {
      POWERS[i] = i == 0 ? 1 : 10 * POWERS[i - 1];
    }
  }

  private PlainNumbers() {}

  /**
   * Returns a cell's value if it is digits with at most a sign, a decimal mark and an exponent, and
   * otherwise NaN.
   */
  static double parse(Line line, int column, char decimal) {
    String text = line.text();
    int start = line.start(column);
    int end = line.end(column);
    int at = start < end && text.charAt(start) == '-' ? start + 1 : start;
    long whole = 0;
    int digits = 0;
    int point = -1;
    for (; at < end; at++) {
      char c = text.charAt(at);
      if (c >= '0' && c <= '9') {
        whole = 10 * whole + c - '0';
        digits++;
      } else if (c == decimal && point < 0) {
        point = digits;
      } else {
        break;
      }
    }
    if (digits == 0 || point == digits || (at < end && !isExponent(text, at, end))) {
      return Double.NaN;
    }
    if (at == end && digits <= DIGITS) {
      // Both numbers are exact, so their quotient is rounded once.
      return (text.charAt(start) == '-' ? -1.0 : 1.0)
          * whole
          / POWERS[point < 0 ? 0 : digits - point];
    }
    return decimal == '.'
        ? JavaDoubleParser.parseDouble(text, start, end - start)
        : JavaDoubleParser.parseDouble(text.substring(start, end).replace(',', '.'));
  }

  private static boolean isExponent(String text, int from, int end) {
    int at =
        from + 1 < end && (text.charAt(from + 1) == '-' || text.charAt(from + 1) == '+')
            ? from + 2
            : from + 1;
    boolean valid = (text.charAt(from) | 0x20) == 'e' && at < end;
    for (; at < end; at++) {
      valid &= text.charAt(at) >= '0' && text.charAt(at) <= '9';
    }
    return valid;
  }

  /**
   * Returns a result to 15 digits, which is all that a sum of doubles has. One within a few
   * roundings of a number of at most 8 digits is that number. A whole number is exact.
   */
  static String format(double value) {
    double magnitude = Math.abs(value);
    if (!Double.isFinite(value) || value == Math.rint(value)) {
      return Decimals.format(value);
    }
    if (magnitude < 1e-5 || magnitude >= 1e14) {
      double brief = new BigDecimal(value).round(new MathContext(8)).doubleValue();
      return Decimals.format(
          Math.abs(brief - value) < 2e-14 * magnitude
              ? brief
              : new BigDecimal(value).round(new MathContext(DIGITS)).doubleValue());
    }
    // 1233 / 4096 is log10(2), which turns the binary exponent into a decimal one.
    int places = DIGITS - 1 - (Math.getExponent(magnitude) * 1233 >> 12);
    places -= magnitude * POWERS[places] >= 1e15 ? 1 : 0;
    long digits = (long) (magnitude * POWERS[places] + 0.5);
    long brief = (digits + 5_000_000) / 10_000_000 * 10_000_000;
    return spell(Math.abs(brief - digits) < 2e-14 * digits ? brief : digits, places, value < 0);
  }

  private static String spell(long digits, int places, boolean negative) {
    byte[] text = new byte[24];
    int at = text.length;
    long rest = digits;
    int left = places;
    for (; left > 0 && rest % 10 == 0; left--) {
      rest /= 10;
    }
    for (int place = 0; rest > 0 || place <= left; place++, rest /= 10) {
      if (place == left && left > 0) {
        text[--at] = '.';
      }
      text[--at] = (byte) ('0' + rest % 10);
    }
    if (negative) {
      text[--at] = '-';
    }
    return new String(text, at, text.length - at, ISO_8859_1);
  }
}
