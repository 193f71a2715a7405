package io.faltung.batch.internal.base;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The values and words that a user says mark a gap. Gaps are written back as the first.
 *
 * @param marks as they were given
 * @param values those that are numbers
 */
public record Missing(List<String> marks, double[] values) implements Serializable {
  /** No mark but NaN and what a file declares. */
  public static final Missing NONE = of(List.of());

  /** Reads marks. */
  public static Missing of(List<String> marks) {
    double[] values = new double[marks.size()];
    int count = 0;
    for (String mark : marks) {
      String number = Spelling.canonical(mark.strip(), '.');
      if (number != null) {
        values[count++] = Double.parseDouble(number);
      }
    }
    return new Missing(List.copyOf(marks), Arrays.copyOf(values, count));
  }

  /** Tells whether a number is a mark. */
  public boolean has(double value) {
    for (double mark : values) {
      if (mark == value) {
        return true;
      }
    }
    return false;
  }

  /**
   * Tells whether a cell is a mark. A run of one sign, as in {@code ***}, fills a field of any
   * width.
   */
  public boolean has(String cell) {
    for (String mark : marks) {
      if (mark.strip().equalsIgnoreCase(cell)
          || (isRun(mark) && isRun(cell) && mark.charAt(0) == cell.charAt(0))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isRun(String text) {
    return text.matches("(\\p{Punct})\\1*");
  }
}
