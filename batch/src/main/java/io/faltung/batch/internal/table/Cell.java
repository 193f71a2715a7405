package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Missing;
import io.faltung.batch.internal.base.Spelling;

/** What a cell holds. */
enum Cell {
  NUMBER,
  GAP,
  /** A date or a time of day. */
  MOMENT,
  WORD;

  /** Returns the kind of a cell, whichever the decimal mark is. */
  static Cell of(String cell, Missing missing) {
    // Fortran fills a field with stars where the number does not fit.
    if (Spelling.isGap(cell)
        || missing.has(cell)
        || (cell.startsWith("**") && cell.matches("\\*+"))) {
      return GAP;
    }
    if (cell.indexOf(':') < 0 && Dialect.isNumber(cell)) {
      return NUMBER;
    }
    return isMoment(cell) ? MOMENT : WORD;
  }

  /**
   * It starts with a digit, and has a colon, a year in front, or two of the signs that part a date.
   */
  private static boolean isMoment(String cell) {
    int digits = 0;
    int signs = 0;
    while (digits < cell.length() && Character.isDigit(cell.charAt(digits))) {
      digits++;
    }
    for (int i = digits; i < cell.length(); i++) {
      signs += cell.charAt(i) == ':' ? 2 : "-/.".indexOf(cell.charAt(i)) >= 0 ? 1 : 0;
    }
    return digits > 0
        && (signs >= 2 || (digits == 4 && "-/QWM年".indexOf(cell.charAt(4 % cell.length())) >= 0));
  }

  /** Tells whether this is text of some sort. */
  boolean isText() {
    return this == MOMENT || this == WORD;
  }
}
