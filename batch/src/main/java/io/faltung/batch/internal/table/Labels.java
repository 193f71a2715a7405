package io.faltung.batch.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the columns whose values keep a table's rows apart, by trying each {@link GroupRule}. */
record Labels(TableScan scan, ColumnRoles roles, Axis axis) {
  private static final int MOST_CANDIDATES = 6;
  private static final Pattern SEASON =
      Pattern.compile(
          "(?i)(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)([a-z]*(ary|ch|il|e|y|ust|ber))?|(mon|tue|wed|thu|fri|sat|sun)([a-z]*day)?|[QH][1-4]|[ap]m");

  private static final int MOST_KEYS = 4;
  private static final int FEW_LEVELS = 64;
  private static final int SAMPLE = 4096;

  /**
   * Returns those columns, or refuses a table whose rows make no signals as they stand.
   *
   * @param guessesColumns whether the columns to filter are left to the rules, so that one of them
   *     may be a label
   */
  int[] keys(boolean guessesColumns, Consumer<String> note) throws IOException {
    boolean steady = axis.columns().length > 0 && scan.stats[axis.columns()[0]].isSteady();
    int[] labels =
        IntStream.range(0, scan.stats.length)
            .filter(
                column ->
                    mayGroup(roles, column)
                        && (!steady || ColumnName.SOURCE.fits(roles.heading.name(column))))
            .limit(MOST_CANDIDATES)
            .toArray();
    if (labels.length == 0
        && (steady || axis.columns().length == 0 || scan.stats[axis.columns()[0]].isStrict())) {
      return labels;
    }
    Grouping together = new Grouping(scan, axis);
    int[] levels =
        together.disorder() == 0 || !guessesColumns || roles.remaining() < 2
            ? new int[0]
            : levels();

    List<Grouping> trials = trials(together, labels);
    boolean labelled = !trials.isEmpty();
    Grouping best =
        labelled && trials.get(0).disorder() < together.disorder()
            ? extended(trials.get(0), labels)
            : together;
    if (best.keys.length > 1) {
      trials.add(best);
    }
    for (Grouping level : best.disorder() == 0 ? List.<Grouping>of() : trials(together, levels)) {
      Grouping full = extended(level, labels);
      if (full.disorder() == 0 && full.keys.length > 1) {
        trials.add(full);
      } else if (full.disorder() == 0 && 3 * together.ties >= scan.rows) {
        throw new IOException(
            roles.heading.label(axis.columns()[0])
                + " repeats, but not within one value of "
                + roles.heading.label(level.keys[0])
                + "; if that names the signals, pass --group-by "
                + (level.keys[0] + 1)
                + "; if the rows are one signal, --group-by none");
      }
    }
    if (labelled
        && axis.isOrdered()
        && 5 * best.reversals > scan.rows
        && trials.stream().allMatch(trial -> trial.disorder() > 0)) {
      throw new IOException(
          "its rows are not in the order of "
              + roles.heading.label(axis.columns()[0])
              + ", even within its labels; sort them, or pass --group-by none to filter them as they stand");
    }
    for (GroupRule rule : GroupRule.values()) {
      for (Grouping trial : trials) {
        if (rule.holds(trial, together, axis, roles.heading)) {
          note.accept(
              "the rows are kept apart by "
                  + roles.heading.labels(Arrays.stream(trial.keys))
                  + ", because "
                  + rule.evidence
                  + "; --group-by names another column, or none");
          return trial.keys;
        }
      }
    }
    return new int[0];
  }

  /**
   * Returns the useful groupings that have one more key than this, with the least disorder first.
   */
  private List<Grouping> trials(Grouping base, int[] columns) throws IOException {
    List<Grouping> trials = new ArrayList<>();
    for (int column : columns) {
      Grouping trial =
          new Grouping(
              scan,
              axis,
              IntStream.concat(Arrays.stream(base.keys), IntStream.of(column)).toArray());
      if (trial.isUseful() && trial.groups > base.groups) {
        trials.add(trial);
      }
    }
    trials.sort(
        Comparator.comparingLong(Grouping::disorder).thenComparingInt(trial -> trial.groups));
    return trials;
  }

  /**
   * Adds labels for as long as they bring the axis into order. A long table may need several, such
   * as a station and a quantity.
   */
  private Grouping extended(Grouping start, int[] labels) throws IOException {
    Grouping best = start;
    while (best.disorder() > 0 && best.keys.length < MOST_KEYS) {
      List<Grouping> next = trials(best, labels);
      if (next.isEmpty() || next.get(0).disorder() >= best.disorder()) {
        break;
      }
      best = next.get(0);
    }
    return best;
  }

  /** Returns the measurements that take only a few values, as the settings of an experiment do. */
  private int[] levels() throws IOException {
    int[] columns = roles.measurements();
    List<Set<Double>> seen =
        Stream.<Set<Double>>generate(HashSet::new).limit(columns.length).toList();
    double[] record = scan.newRecord();
    for (long row = 0; row < Math.min(scan.rows, SAMPLE); row++) {
      scan.read(row, record);
      for (int i = 0; i < columns.length; i++) {
        if (seen.get(i).size() <= FEW_LEVELS) {
          seen.get(i).add(record[TableScan.HEAD + columns[i]]);
        }
      }
    }
    return IntStream.range(0, columns.length)
        .filter(i -> seen.get(i).size() > 1 && seen.get(i).size() <= FEW_LEVELS)
        .map(i -> columns[i])
        .limit(MOST_CANDIDATES)
        .toArray();
  }

  /**
   * A label is a column of words that name no part of the year, or one of numbers that is named
   * like a label.
   */
  private static boolean mayGroup(ColumnRoles roles, int column) {
    ColumnStats seen = roles.stats[column];
    if (seen.isNumeric()) {
      return seen.least < seen.greatest
          && (roles.rule(column) == ColumnRule.IDENTIFIER
              || (roles.rule(column) == ColumnRule.NAMED_LABEL
                  && !roles
                      .heading
                      .name(column)
                      .matches("(?i).*(flag|status|code|cd|qc|qa|quality).*")));
    }
    return seen.words.size() > 1
        && seen.moments == 0
        && !ColumnName.SEASON.fits(roles.heading.name(column))
        && !seen.words.keySet().stream().allMatch(word -> SEASON.matcher(word).matches());
  }
}
