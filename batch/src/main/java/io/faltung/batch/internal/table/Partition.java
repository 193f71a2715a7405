package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.TableOptions;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which of a table's rows make one signal.
 *
 * @param keys the columns whose values keep rows apart
 * @param breaks the rows that start a new run of their group
 */
record Partition(int[] keys, BitSet breaks) {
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
    int[] keys =
        name != null
            ? scan.partition.keys
            : new Labels(scan, roles, axis).keys(options.columns().isEmpty(), note);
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
    } else if (axis.isOrdered() && !scan.stats[axis.columns()[0]].isSteady()) {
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
    return 3 * alike > 2 * steps ? last : null;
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
        : keys.length == 1
            ? line.cell(keys[0])
            : Arrays.stream(keys).mapToObj(line::cell).collect(Collectors.joining("\0"));
  }
}
