package io.faltung.batch.internal.base;

import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The ways in which people and spreadsheets write a number. */
public final class Spelling {
  private static final Set<String> GAPS =
      Set.of("", "nan", "-nan", "na", "n/a", "#n/a", "<na>", "null", "none", "-", "--", "–", "—");
  private static final String OTHER_GROUPS = " \u00a0\u202f\u2009'’";

  private Spelling() {}

  /** Returns a cell without the white space around it, no-break spaces included. */
  public static String trim(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isSpace(cell.charAt(from))) {
      from++;
    }
    while (to > from && isSpace(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  /** Tells whether a character shows nothing. */
  public static boolean isSpace(char c) {
    return c <= ' ' || (c >= 0xa0 && (Character.isSpaceChar(c) || c == '\u200b' || c == '\ufeff'));
  }

  /** Tells whether a trimmed cell marks a missing value. */
  public static boolean isGap(String cell) {
    return cell.length() < 5 && GAPS.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Tells whether a canonical number has digits only. */
  public static boolean isWhole(String canonical) {
    for (int i = canonical.startsWith("-") ? 1 : 0; i < canonical.length(); i++) {
      if (canonical.charAt(i) < '0' || canonical.charAt(i) > '9') {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns a trimmed cell as Java would write the number, or null if it is none with this decimal
   * mark.
   */
  public static @Nullable String canonical(String cell, char decimal) {
    if (cell.length() > 1 && cell.endsWith("-") && Character.isDigit(cell.charAt(0))) {
      return plain("-" + cell.substring(0, cell.length() - 1), decimal);
    }
    return cell.isEmpty() || cell.endsWith(",")
        ? null
        : plain(cell.replace('．', '.').replace('，', ',').replace('－', '-'), decimal);
  }

  private static @Nullable String plain(String cell, char decimal) {
    boolean bracketed = cell.charAt(0) == '(' && cell.endsWith(")");
    boolean negative = bracketed || "-−–".indexOf(cell.charAt(0)) >= 0;
    String body =
        cell.substring(
            negative || cell.charAt(0) == '+' ? 1 : 0, cell.length() - (bracketed ? 1 : 0));
    StringBuilder out = new StringBuilder(negative ? "-" : "");
    if (body.equalsIgnoreCase("inf") || body.equalsIgnoreCase("infinity") || body.equals("∞")) {
      return out + "Infinity";
    }
    if (body.equalsIgnoreCase("nan")) {
      return "NaN";
    }
    int at = digits(body, 0, out);
    int count = at;
    boolean groupable = at >= 1 && at <= 3 && body.charAt(0) != '0';
    while (groupable
        && at < body.length()
        && (body.charAt(at) == (decimal == '.' ? ',' : '.')
            || OTHER_GROUPS.indexOf(body.charAt(at)) >= 0)) {
      if (digits(body, at + 1, out) != at + 4) {
        return null;
      }
      at += 4;
    }
    if (at < body.length() && body.charAt(at) == decimal) {
      int end = digits(body, at + 1, out.append('.'));
      count += end - at - 1;
      at = end;
    }
    if (at < body.length() - 1 && "eEdD".indexOf(body.charAt(at)) >= 0) {
      int sign = "+-−".indexOf(body.charAt(at + 1));
      int first = at + (sign < 0 ? 1 : 2);
      at = digits(body, first, out.append(sign > 0 ? "e-" : "e"));
      count = at == first ? 0 : count;
    }
    return count > 0 && at == body.length() ? out.toString() : null;
  }

  private static int digits(String text, int from, StringBuilder out) {
    int at = from;
    for (; at < text.length() && Character.isDigit(text.charAt(at)); at++) {
      out.append((char) ('0' + Character.digit(text.charAt(at), 10)));
    }
    return at;
  }

  /** Returns the number that a file's metadata spells, with a point, or NaN. */
  public static double parse(String text) {
    String number = canonical(text.strip(), '.');
    return number == null ? Double.NaN : Double.parseDouble(number);
  }
}
