package io.faltung.batch.internal.table;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Tells a table's measurements from its axes and identifiers: from the data first, and from names
 * second.
 */
final class ColumnRoles {
  /** Names that mean an axis wherever they stand. */
  private static final Pattern AXIS =
      Pattern.compile(
          "((unix|utc|elapsed|epoch|date|local|rel|abs) ?)?(time|timestamp|zeit|temps|tiempo)( .*)?|.* timestamp|(date|datum|epoch|elapsed|seconds|millis|micros|wavelength|wavenumber|x value)( .*)?|index|idx|unnamed 0");

  /** Names that may mean an axis, or a measurement. */
  private static final Pattern MAYBE_AXIS =
      Pattern.compile(
          "(t|x|n|i|no|nr|row|samples?|frame|step|tick|ms|s|secs?|ts|freq\\w*|depth|scan|record|channel)( .*)?|.* index");

  private static final Pattern IDENTIFIER =
      Pattern.compile(
          "id( .*)?|.* id|(.* )?#|(serial|station|sensor|device|subject|user)( (no|nr|number))?");
  private static final Pattern CALENDAR =
      Pattern.compile("yy(yy)?|yr|year|jahr|month|monat|day|tag|doy|hour|stunde|minute|second");

  private static final Pattern LABEL =
      Pattern.compile(
          "(.* )?(label|class|category|flags?|status|code|type|group|run|trial|cycle|sweep|state|mode|qc|qa|quality)");
  private static final Pattern ANGLE =
      Pattern.compile(
          "(.* )?(w?dir|direction|wd|drct|mwd|azimuth|bearing|heading|course|cog|yaw|phase|angle|theta|phi|lon|longitude|lat|latitude)\\d*( .*)?");
  private static final Pattern FREQUENCY = Pattern.compile("freq\\w*( .*)?");

  /** Fewer rows than this may rise throughout by chance. */
  private static final int CONVINCING = 8;

  private final Table table;
  private final ColumnStats[] stats;
  private final ColumnWarnings warnings;
  private final boolean[] unfiltered;
  private final boolean[] inCalendar;
  private final int[] numeric;

  /** The first column that was taken for an axis, or −1. */
  private int axis = -1;

  ColumnRoles(Table table, ColumnStats[] stats) {
    this.table = table;
    this.stats = stats;
    warnings = new ColumnWarnings(table.heading);
    unfiltered = new boolean[stats.length];
    inCalendar = new boolean[stats.length];
    numeric =
        IntStream.range(0, stats.length)
            .filter(column -> stats[column].isNumeric() && !isSetting(column))
            .toArray();
    for (int column : numeric) {
      unfiltered[column] =
          stats[column].whole && (stats[column].padded || isNamed(IDENTIFIER, column));
    }
    findCalendar();
    findLeadingConstants();
    for (int column : numeric) {
      if (!unfiltered[column]) {
        judgeAsAxis(column);
      }
    }
    for (int column : measurements()) {
      judgeAsLabelOrAngle(column);
    }
  }

  /** Says what was guessed. */
  void warn(Consumer<String> warn) {
    warnings.sayTo(warn);
  }

  /**
   * Returns the axis that runs through several sweeps, or −1. A clock's fields start again too, and
   * so may a measurement beside a true axis.
   */
  int swept() {
    boolean dated =
        IntStream.range(0, stats.length)
            .anyMatch(column -> stats[column].moments > 0 || inCalendar[column]);
    for (int i = 0; i < numeric.length - 1 && !dated && !stats[numeric[i]].isStrict(); i++) {
      ColumnStats seen = stats[numeric[i]];
      boolean clock =
          seen.whole
              && seen.least <= 1
              && DoubleStream.of(7, 12, 23, 24, 31, 59, 365, 366)
                  .anyMatch(end -> end == seen.greatest)
              && !isNamed(AXIS, numeric[i])
              && !isNamed(MAYBE_AXIS, numeric[i]);
      if (seen.isSwept() && !clock && !isNamed(ANGLE, numeric[i])) {
        return numeric[i];
      }
      if (!seen.isMonotonic() && seen.travelled > 0) {
        break;
      }
    }
    return -1;
  }

  /**
   * Leaves a column unfiltered if averaging it would mean nothing, and warns if that is in doubt.
   */
  private void judgeAsLabelOrAngle(int column) {
    ColumnStats seen = stats[column];
    boolean lastMeasurement = measurements().length == 1;
    boolean degrees = seen.least >= -180 && seen.greatest <= 360 && seen.greatestStep > 180;
    boolean radians = seen.least >= -3.15 && seen.greatest <= 6.29 && seen.greatestStep > 4;
    if (seen.travelled == 0 && seen.least < seen.greatest && seen.ties > 0 && !lastMeasurement) {
      // It names the run that a row is in.
      unfiltered[column] = true;
    } else if (isNamed(ANGLE, column) && (degrees || radians)) {
      unfiltered[column] = true;
      warnings.add(
          column,
          " is an angle that wraps round, and is left as it is; --columns filters it as plain numbers");
    } else if (isNamed(ANGLE, column)) {
      warnings.add(
          column,
          " is named like an angle, and is filtered as plain numbers; --columns says what to filter");
    } else if (degrees && seen.least >= 0 && seen.greatestStep > 330 && seen.least < 15) {
      warnings.add(
          column,
          " is filtered, though it jumps between 0 and 360 like an angle; --columns says what to filter");
    } else if (isNamed(LABEL, column) && seen.whole && !lastMeasurement) {
      unfiltered[column] = true;
      warnings.add(
          column, " is named like a label, and is left as it is; --columns says what to filter");
    } else if (isNamed(FREQUENCY, column)
        && !lastMeasurement
        && Math.min(seen.rises, seen.falls) <= 1
        && seen.travelled > 0) {
      warnOfGuess(column, "it is named like one, and runs one way");
      unfiltered[column] = true;
    }
  }

  /** Returns the columns to filter. */
  int[] measurements() {
    return Arrays.stream(numeric).filter(column -> !unfiltered[column]).toArray();
  }

  /** Returns the column that is the time, or −1. */
  int time() {
    return IntStream.range(0, stats.length)
        .filter(
            column ->
                stats[column].moments > 0 && stats[column].travelled > 0
                    || (unfiltered[column] && !Double.isNaN(Clock.unit(table.heading, column))))
        .findFirst()
        .orElse(-1);
  }

  /** Returns a name as words in lower case. */
  static String words(String name) {
    return name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ")
        .toLowerCase(Locale.ROOT)
        .replace("#", " # ")
        .replaceAll("[^\\p{L}\\d#]+", " ")
        .strip();
  }

  private boolean isNamed(Pattern pattern, int column) {
    return pattern.matcher(words(table.heading.name(column))).matches();
  }

  /** An oscilloscope writes its settings beside the first rows, each after its name. */
  private boolean isSetting(int column) {
    long last = Arrays.stream(stats).mapToLong(seen -> seen.lastLine).max().orElseThrow();
    return column > 0
        && table.heading.name(column).isEmpty()
        && stats[column - 1].numbers == 0
        && stats[column - 1].texts > 0
        && stats[column].lastLine <= stats[column - 1].lastLine
        && stats[column - 1].lastLine < last
        && stats[column - 1].texts <= 50;
  }

  /**
   * A run of calendar fields counts like an odometer: a field falls only when the one before it
   * moves.
   */
  private void findCalendar() {
    int start = -1;
    for (int column : numeric) {
      ColumnStats seen = stats[column];
      boolean small = seen.whole && seen.least >= 0 && seen.greatest <= 2400;
      boolean named =
          isNamed(CALENDAR, column) && (small || seen.isMonotonic() || seen.fallsAlone == 0);
      boolean year =
          small
              && seen.least >= 1600
              && seen.greatest <= 2200
              && seen.falls == 0
              && (column == numeric[0] || (start < 0 && unfiltered[column - 1]));
      boolean inRun =
          start >= 0 && unfiltered[column - 1] && stats[column - 1].longestTie >= column - start;
      boolean follows =
          inRun
              && seen.least >= 0
              && seen.fallsAlone == 0
              && (small
                  || seen.greatest < 61
                  || (isDate(stats[column - 1]) && seen.whole && seen.greatest < 240_000));
      boolean starts =
          year
              && (seen.rises > 0
                  || (column + 1 < stats.length
                      && stats[column + 1].whole
                      && stats[column + 1].greatest <= 366
                      && stats[column + 1].fallsAlone == 0));
      if (named || follows || starts || isDate(seen)) {
        start = follows ? start : column;
        inCalendar[column] = true;
        unfiltered[column] = true;
        axis = axis < 0 ? column : axis;
      }
    }
  }

  /** Tells whether a column holds dates such as 20240131. */
  private static boolean isDate(ColumnStats seen) {
    return seen.whole
        && seen.falls == 0
        && seen.greatest - seen.least < 1_000_000
        && DoubleStream.of(seen.least, seen.greatest)
            .allMatch(
                date ->
                    date > 18_000_000
                        && date < 21_000_000
                        && Math.abs(date % 10_000 - 666) <= 565
                        && Math.abs(date % 100 - 16) <= 15);
  }

  /** A whole number that never changes, to the left of the axis, names a station or a logger. */
  private void findLeadingConstants() {
    int[] leading =
        Arrays.stream(numeric)
            .takeWhile(
                column ->
                    stats[column].whole && stats[column].ties >= 2 && stats[column].travelled == 0)
            .toArray();
    int next = leading.length;
    if (next + 1 < numeric.length
        && (unfiltered[numeric[next]] || stats[numeric[next]].isStrict())) {
      Arrays.stream(leading).forEach(column -> unfiltered[column] = true);
    }
  }

  /**
   * Leaves a column unfiltered if it is an axis. A plain name decides by itself. Otherwise the
   * column must run one way or in even steps, and needs less evidence if it is the first
   * measurement, if no axis has been found, or if its name hints at one. Each doubtful case is
   * warned of.
   */
  private void judgeAsAxis(int column) {
    ColumnStats seen = stats[column];

    boolean lastMeasurement = measurements().length == 1;
    boolean sharesAxisName =
        axis >= 0
            && !table.heading.name(column).isEmpty()
            && table.heading.name(column).equals(table.heading.name(axis));
    if (isNamed(AXIS, column) || sharesAxisName) {
      if (seen.rises > 0 && seen.falls > 0 || 3 * seen.ties > seen.steps() && seen.isMonotonic()) {
        warnings.add(
            column,
            " is named like an axis and left as it is, but "
                + (seen.isMonotonic() ? "its values repeat" : "it does not rise or fall throughout")
                + "; --columns says what to filter, and --group-by keeps sensors apart");
      }
      takeForAxis(column);
      return;
    }
    boolean dated = IntStream.range(0, column).anyMatch(left -> stats[left].moments > 0);
    boolean first = Arrays.stream(measurements()).allMatch(other -> other >= column);
    boolean axisCountsRows =
        axis >= 0
            && stats[axis].whole
            && stats[axis].isStrict()
            && stats[axis].greatestStep == 1
            && Double.isNaN(Clock.unit(table.heading, axis))
            && !isNamed(CALENDAR, axis);
    boolean axisWanted = axis < 0 && !dated;
    boolean namedLikeAxis = isNamed(MAYBE_AXIS, column);
    long rows = seen.steps() + 1;
    if (lastMeasurement) {
      if (axisWanted && namedLikeAxis && seen.isStrict() && numeric.length > 1) {
        warnings.add(
            column, " rises or falls throughout, but is the only measurement; see --columns");
      }
    } else if (axisWanted
        && first
        && seen.isMonotonic()
        && (rows >= 3 || namedLikeAxis)
        && (seen.isStrict() || namedLikeAxis || seen.rises + seen.falls >= CONVINCING)) {
      if (!namedLikeAxis && (!seen.isStrict() || (rows < CONVINCING && !seen.isEven()))) {
        warnOfGuess(column, "it rises or falls throughout");
      }
      takeForAxis(column);
    } else if (first && column < axis && seen.isEven()) {
      takeForAxis(column);
    } else if (axisWanted
        && !seen.isStrict()
        && rows >= 2 * CONVINCING
        && seen.evenSteps > (first ? 0.7 : 0.95) * rows) {
      warnOfGuess(column, "it moves in even steps, though not one way throughout");
      takeForAxis(column);
    } else if (seen.isStrict()
        && (rows >= CONVINCING || (namedLikeAxis && rows >= 3))
        && (axisWanted
            || (first
                && (axisCountsRows
                    || (((dated && axis < 0) || (column > 0 && inCalendar[column - 1]))
                        && seen.isEven()))))) {
      if (!namedLikeAxis) {
        warnOfGuess(column, "it rises or falls throughout");
      }
      takeForAxis(column);
    } else if (seen.isStrict() && rows >= CONVINCING && first && namedLikeAxis) {
      takeForAxis(column);
    } else if (seen.isStrict() && rows >= CONVINCING) {
      warnings.add(
          column,
          " is filtered, though it rises or falls throughout; if it is an axis, say what to filter with --columns");
    } else if (axisWanted && first && namedLikeAxis) {
      warnings.add(
          column,
          " is filtered, because it does not rise or fall throughout; if it is an axis, say what to filter with --columns");
    }
  }

  private void warnOfGuess(int column, String why) {
    warnings.add(
        column,
        " is taken for an axis and left as it is, because "
            + why
            + "; --columns says what to filter");
  }

  private void takeForAxis(int column) {
    unfiltered[column] = true;
    axis = axis < 0 ? column : axis;
  }
}
