package io.faltung.batch.internal.table;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The range of one column's values, and how often they rise, fall and repeat, over all the runs of
 * a table.
 */
final class ColumnStats {
  private static final int FEW = 8;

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

  /** The same for rises, where the newest row comes first. */
  long risesAlone;

  /** The steps of over 300 up or down, such as those of a direction that passes north. */
  long leaps;

  /** Whether some date or time is in a form whose order is not known. */
  boolean unordered;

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

  /** Whether each step between its dates or times is like the one before. */
  private boolean ticks = true;

  private double lastMoment;
  private double lastTick;
  @Nullable Line firstBad;

  /** The range of the values, but for those that may be marks. */
  double leastPlain = Double.POSITIVE_INFINITY;

  double greatestPlain = Double.NEGATIVE_INFINITY;

  /** The usual marks for a gap that lay outside the other values, and how often each did. */
  final Map<Double, Integer> suspects = new HashMap<>();

  /** The first few words, and how often each came. */
  final Map<String, Integer> words = new HashMap<>();

  /**
   * Takes a cell into account, and returns its number; for a date its seconds, and for a word its
   * hash code.
   */
  double add(Row row, int column) {
    double value = row.values[column];
    if (row.kinds[column] == Cell.GAP) {
      return value;
    }
    lastLine = row.line.number();
    if (Double.isNaN(value)) {
      return addText(row, column);
    }
    restarts += value == first ? 1 : 0;
    first = numbers++ == 0 ? value : first;
    whole &= value == Math.rint(value);
    padded |=
        whole
            && value > 0
            && row.line.text().charAt(row.line.start(column)) == '0'
            && row.line.cell(column).matches("0\\d{3,}");
    if (value >= leastPlain && value <= greatestPlain) {
      return value;
    }
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
    if (GapRule.isUsualMark(value) && (suspects.size() < FEW || suspects.containsKey(value))) {
      suspects.merge(value, 1, Integer::sum);
    } else {
      leastPlain = Math.min(leastPlain, value);
      greatestPlain = Math.max(greatestPlain, value);
    }
    return value;
  }

  private double addText(Row row, int column) {
    String text = row.line.cell(column);
    texts++;
    firstBad = firstBad == null ? row.line : firstBad;
    if (row.kinds[column] == Cell.MOMENT) {
      moments++;
      double seconds = Moments.seconds(text);
      unordered |= Double.isNaN(seconds);
      double step = seconds - lastMoment;
      ticks &= moments == 1 || (step != 0 && (moments == 2 || BreakRule.areAlike(step, lastTick)));
      lastMoment = seconds;
      lastTick = step;
      return Double.isNaN(seconds) ? text.hashCode() : seconds;
    }
    if (words.size() < FEW || words.containsKey(text)) {
      words.merge(text, 1, Integer::sum);
    }
    return text.hashCode();
  }

  /** Counts a step from one value to the next. */
  void step(double step, double before, int tiedToTheLeft) {
    rises += step > 0 ? 1 : 0;
    falls += step < 0 ? 1 : 0;
    ties += step == 0 ? 1 : 0;
    evenSteps += step != 0 && Math.abs(step - before) <= 0.02 * Math.abs(step) ? 1 : 0;
    risesAlone += step > 0 && tiedToTheLeft > 0 ? 1 : 0;
    leaps += Math.abs(step) > 300 ? 1 : 0;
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

  /** Tells whether it runs one way and never pauses, so that it is the axis of one signal. */
  boolean isSteady() {
    return moments > 0 ? ticks && !unordered && moments == texts : isEven();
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

  /** Tells whether it only rises, or only falls, while the column to its left stands still. */
  boolean countsOneWay() {
    return fallsAlone == 0 || risesAlone == 0;
  }

  /** Tells whether it holds dates such as 20240131. */
  boolean isDate() {
    return whole
        && (falls == 0 || rises == 0 || restarts > 0)
        && greatest - least < 1_000_000
        && DoubleStream.of(least, greatest)
            .allMatch(
                date ->
                    date > 18_000_000
                        && date < 21_000_000
                        && Math.abs(date % 10_000 - 666) <= 565
                        && Math.abs(date % 100 - 16) <= 15);
  }

  /**
   * Tells whether it lies within a turn, in degrees or radians, and leaps by more than half of one.
   */
  boolean wrapsRound() {
    return (least >= -180 && greatest <= 360 && greatestStep > 180)
        || (least >= -3.15 && greatest <= 6.29 && greatestStep > 4);
  }

  /**
   * Tells whether it leaps more than once between about 0 and about 360, and goes beyond neither.
   */
  boolean circlesNorth() {
    return least >= 0 && least < 15 && greatest > 350 && greatest <= 360 && leaps > 2;
  }
}
