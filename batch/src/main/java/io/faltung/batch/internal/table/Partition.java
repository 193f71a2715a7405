package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.TableOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which of a table's rows make one signal.
 *
 * @param keys the columns whose values keep rows apart
 * @param breaks the rows that start a new run of their group
 */
record Partition(int[] keys, BitSet breaks) {
  private static final int MOST_CANDIDATES = 6;
  private static final Pattern SEASON =
      Pattern.compile(
          "(?i)(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)([a-z]*(ary|ch|il|e|y|ust|ber))?|(mon|tue|wed|thu|fri|sat|sun)([a-z]*day)?|[QH][1-4]|[ap]m");

  /** Returns what a user has asked for. */
  static Partition given(Table table, TableOptions options) throws IOException {
    String name = options.groupBy();
    return new Partition(
        name == null || isNone(table, name)
            ? new int[0]
            : new int[] {table.heading.find(name, table.width, table.text)},
        new BitSet());
  }

  private static boolean isNone(Table table, String name) {
    return name.equals("none")
        && IntStream.range(0, table.width)
            .noneMatch(column -> table.heading.name(column).equalsIgnoreCase(name));
  }

  /**
   * Applies each {@link GroupRule} and {@link BreakRule} to a scan; returns null if they part it no
   * further.
   */
  static @Nullable Partition found(TableScan scan, TableOptions options, Consumer<String> note)
      throws IOException {
    Table table = scan.table;
    String name = options.groupBy();
    if (options.alongRows()
        || (name != null && isNone(table, name))
        || scan.rows > Integer.MAX_VALUE) {
      return null;
    }
    ColumnRoles roles = new ColumnRoles(table.heading, scan.stats);
    Axis axis = Axis.of(roles);
    int[] keys = name != null ? scan.partition.keys : groups(scan, roles, axis, note);
    int swept = keys.length > 0 ? -1 : BreakRule.swept(roles);
    BitSet breaks = new BitSet();
    BreakRule rule = null;
    if (swept >= 0
        && options.columns().stream()
            .noneMatch(
                wanted ->
                    wanted.strip().equalsIgnoreCase(table.heading.name(swept))
                        || wanted.equals(String.valueOf(swept + 1)))) {
      double[] record = scan.newRecord();
      for (int row = 1; row < scan.rows; row++) {
        scan.read(row, record);
        breaks.set(row, record[TableScan.HEAD + swept] == scan.stats[swept].first);
      }
      rule = BreakRule.SWEEP;
    } else if (axis.isOrdered()
        && !(axis.columns().length == 1 && scan.stats[axis.columns()[0]].isEven())) {
      rule = pauses(scan, axis, keys, breaks);
    }
    if (rule != null) {
      note.accept(
          table.heading.label(rule == BreakRule.SWEEP ? swept : axis.columns()[0])
              + " "
              + rule.evidence
              + ", so each run is filtered by itself; --group-by none keeps the rows together");
    }
    return rule == null && Arrays.equals(keys, scan.partition.keys)
        ? null
        : new Partition(keys, rule == null ? new BitSet() : breaks);
  }

  private static int[] groups(TableScan scan, ColumnRoles roles, Axis axis, Consumer<String> note)
      throws IOException {
    int[] labels =
        IntStream.range(0, scan.stats.length)
            .filter(column -> mayGroup(roles, column))
            .limit(MOST_CANDIDATES)
            .toArray();
    if (labels.length == 0) {
      return labels;
    }
    Grouping together = new Grouping(scan, axis);
    List<Grouping> trials = new ArrayList<>();
    for (int label : labels) {
      trials.add(new Grouping(scan, axis, label));
    }
    trials.removeIf(trial -> !trial.isUseful());
    // Long tables may need two labels, such as a station and a quantity.
    int singles = trials.stream().anyMatch(trial -> trial.disorder() == 0) ? 0 : trials.size();
    for (int i = 0; i < singles; i++) {
      for (int j = i + 1; j < singles; j++) {
        trials.add(new Grouping(scan, axis, trials.get(i).keys[0], trials.get(j).keys[0]));
      }
    }
    trials.sort(Comparator.comparingInt(trial -> trial.groups));
    for (GroupRule rule : GroupRule.values()) {
      for (Grouping trial : trials) {
        if (trial.isUseful() && rule.holds(trial, together, axis, roles.heading)) {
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

  /**
   * Marks the breaks of an axis whose steps are mostly alike, and returns the rule of the last, or
   * null.
   */
  private static @Nullable BreakRule pauses(TableScan scan, Axis axis, int[] keys, BitSet breaks)
      throws IOException {
    // Each group's last place, last step and usual step
    Map<Long, double[]> states = new HashMap<>();
    double[] record = scan.newRecord();
    boolean clock = scan.stats[axis.columns()[0]].moments > 0;
    BreakRule last = null;
    long steps = 0;
    long alike = 0;
    double line = 0;
    for (int row = 0; row < scan.rows; row++) {
      scan.read(row, record);
      double place = axis.place(record);
      double[] state =
          states.computeIfAbsent(
              Grouping.key(record, keys), key -> new double[] {Double.NaN, Double.NaN, Double.NaN});
      double step = place - state[0];
      step +=
          clock && place < Clock.DAY && place >= 0 && step < -Clock.DAY / 2 && step > -Clock.DAY
              ? Clock.DAY
              : 0;
      if (step != 0
          && !Double.isNaN(step)
          && !(axis.form() == Axis.Form.FIELD && step * state[2] < 0)) {
        boolean usual = BreakRule.areAlike(step, state[1]);
        BreakRule rule = usual ? null : BreakRule.of(step, state[2], record[0] > line + 1);
        breaks.set(row, rule != null);
        last = rule != null ? rule : last;
        steps += Double.isNaN(state[1]) || rule != null ? 0 : 1;
        alike += usual ? 1 : 0;
        state[2] = usual ? step : state[2];
        state[1] = step;
      }
      state[0] = Double.isNaN(place) ? state[0] : place;
      line = record[0];
    }
    return 2 * alike > steps ? last : null;
  }

  boolean groups() {
    return keys.length > 0;
  }

  boolean isKey(int column) {
    return Arrays.stream(keys).anyMatch(key -> key == column);
  }

  /** Returns the name of a row's group. */
  String groupOf(Line line) {
    return keys.length == 0
        ? ""
        : keys.length == 1 ? line.cell(keys[0]) : line.cell(keys[0]) + '\0' + line.cell(keys[1]);
  }
}
