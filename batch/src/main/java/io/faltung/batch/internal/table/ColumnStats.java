package io.faltung.batch.internal.table;

import org.jspecify.annotations.Nullable;

/**
 * The range of one column's values, and how often they rise, fall and repeat, over all the runs of
 * a table.
 */
final class ColumnStats {
  private static final double[] USUAL_MARKS = {
    -99, -99.9, -99.99, 99.99, -999, -999.9, -999.99, -999.25, 999, 999.9, 999.99, -9999, -9999.9,
    9999, 9999.9, -6999, -7999, -99999, 99999, -32768, 32767, 65535
  };

  long numbers;
  long texts;
  long moments;
  long rises;
  long falls;
  long ties;

  /** The steps that are the same as the one before. */
  long evenSteps;

  /** The falls while the column to the left stood still, which no calendar field has. */
  long fallsAlone;

  /** The most columns, this and those to its left, that two rows in turn had all the same. */
  int longestTie;

  /** How often the column's first value comes again. */
  long restarts;

  double first = Double.NaN;
  boolean whole = true;

  /** Whether some number has leading zeros, as a code does. */
  boolean padded;

  double least = Double.POSITIVE_INFINITY;
  double greatest = Double.NEGATIVE_INFINITY;
  double leastStep = Double.POSITIVE_INFINITY;
  double greatestStep;

  /** The sum of the steps' magnitudes. */
  double travelled;

  long lastLine;
  @Nullable Line firstBad;
  private String lastText = "";

  /** How often a word differs from the word above it. */
  private long labelChanges;

  /** A usual mark for a missing value that lies outside the other values, or NaN. */
  private double mark = Double.NaN;

  void add(Row row, int column) {
    double value = row.values[column];
    if (row.kinds[column] == Cell.GAP) {
      return;
    }
    lastLine = row.line.number();
    if (Double.isNaN(value)) {
      String text = row.kinds[column] == Cell.WORD ? row.line.cell(column) : "";
      labelChanges += text.equals(lastText) ? 0 : 1;
      lastText = text;
      texts++;
      moments += row.kinds[column] == Cell.MOMENT ? 1 : 0;
      firstBad = firstBad == null ? row.line : firstBad;
      return;
    }
    restarts += value == first ? 1 : 0;
    first = numbers++ == 0 ? value : first;
    whole &= value == Math.rint(value);
    padded |=
        whole
            && value > 0
            && row.line.text().charAt(row.line.start(column)) == '0'
            && row.line.cell(column).matches("0\\d{3,}");
    if ((value < least || value > greatest) && isUsualMark(value)) {
      mark = value;
    } else {
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
    }
  }

  private static boolean isUsualMark(double value) {
    for (double usual : USUAL_MARKS) {
      if (value == usual) {
        return true;
      }
    }
    return Math.abs(value) >= 1e20 && Double.isFinite(value);
  }

  /** Counts a step from one value to the next. */
  void step(double step, double before, int tiedToTheLeft) {
    rises += step > 0 ? 1 : 0;
    falls += step < 0 ? 1 : 0;
    ties += step == 0 ? 1 : 0;
    evenSteps += step != 0 && Math.abs(step - before) <= 0.02 * Math.abs(step) ? 1 : 0;
    fallsAlone += step < 0 && tiedToTheLeft > 0 ? 1 : 0;
    longestTie = Math.max(longestTie, step == 0 ? tiedToTheLeft + 1 : 0);
    leastStep = Math.min(leastStep, Math.abs(step));
    greatestStep = Math.max(greatestStep, Math.abs(step));
    travelled += Math.abs(step);
  }

  long steps() {
    return rises + falls + ties;
  }

  boolean isNumeric() {
    return numbers > 0 && numbers >= texts;
  }

  /** Tells whether it rises or falls throughout, and may stand still on the way. */
  boolean isMonotonic() {
    return (rises == 0) != (falls == 0);
  }

  boolean isStrict() {
    return isMonotonic() && ties == 0;
  }

  /**
   * Tells whether no step is off the mean by half, which allows a clock its jitter and its
   * rounding.
   */
  boolean isEven() {
    return isStrict()
        && leastStep > 0.5 * travelled / steps()
        && greatestStep < 1.5 * travelled / steps();
  }

  /**
   * Tells whether it runs one way for a while, starts again at its first value, and does nothing
   * else.
   */
  boolean isSwept() {
    return restarts > 0
        && ties == 0
        && Math.min(rises, falls) == restarts
        && numbers >= 4 * (restarts + 1);
  }

  /**
   * Tells whether it is a label that holds for long stretches of rows, as a station's name does.
   */
  boolean namesBlocks() {
    return numbers == 0 && moments == 0 && labelChanges > 1 && texts >= 8 * labelChanges;
  }

  /** Returns a usual mark for a missing value that stands far from the other values, or NaN. */
  double farMark() {
    double apart = Math.max(least - mark, mark - greatest);
    return least <= greatest && apart > (greatest - least) / 2 && apart > 0.2 * Math.abs(mark)
        ? mark
        : Double.NaN;
  }
}
