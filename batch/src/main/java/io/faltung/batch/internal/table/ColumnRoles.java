package io.faltung.batch.internal.table;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells a table's measurements from its axes and labels, by applying each {@link ColumnRule}. */
final class ColumnRoles {
  final Heading heading;
  final ColumnStats[] stats;
  final int[] numeric;

  /** The first column of dates or times of day, or −1. */
  final int firstMoments;

  /** The first column of numbers that was taken for an axis, or −1. */
  int axis = -1;

  private final @Nullable ColumnRule[] rules;
  private final BitSet measurements = new BitSet();
  private int remaining;

  ColumnRoles(Heading heading, ColumnStats[] stats) {
    this.heading = heading;
    this.stats = stats;
    rules = new ColumnRule[stats.length];
    firstMoments =
        IntStream.range(0, stats.length)
            .filter(column -> stats[column].moments > 0)
            .findFirst()
            .orElse(-1);
    long lastLine = Arrays.stream(stats).mapToLong(seen -> seen.lastLine).max().orElse(0);
    numeric =
        IntStream.range(0, stats.length)
            .filter(
                column -> stats[column].isNumeric() && !isSetting(heading, stats, column, lastLine))
            .toArray();
    Arrays.stream(numeric).forEach(measurements::set);
    remaining = numeric.length;
    for (ColumnRule.Role role : ColumnRule.Role.values()) {
      for (int column : numeric) {
        judge(column, role);
      }
    }
  }

  /** An oscilloscope writes its settings beside the first rows, each after its name. */
  private static boolean isSetting(
      Heading heading, ColumnStats[] stats, int column, long lastLine) {
    return column > 0
        && heading.name(column).isEmpty()
        && stats[column - 1].numbers == 0
        && stats[column - 1].texts > 0
        && stats[column].lastLine <= stats[column - 1].lastLine
        && stats[column - 1].lastLine < lastLine
        && stats[column - 1].texts <= 50;
  }

  private void judge(int column, ColumnRule.Role role) {
    for (ColumnRule rule : ColumnRule.values()) {
      if (rule.role == role && rules[column] == null && rule.holds(new Column(this, column))) {
        rules[column] = rule;
        measurements.clear(column);
        remaining--;
        axis =
            axis < 0 && (role == ColumnRule.Role.AXIS || role == ColumnRule.Role.CALENDAR)
                ? column
                : axis;
      }
    }
  }

  /** Returns the rule that leaves a column as it is, or null. */
  @Nullable ColumnRule rule(int column) {
    return column < 0 ? null : rules[column];
  }

  boolean has(int column, ColumnRule.Role role) {
    ColumnRule rule = rule(column);
    return rule != null && rule.role == role;
  }

  /** Returns the columns to filter. */
  int[] measurements() {
    return measurements.stream().toArray();
  }

  int remaining() {
    return remaining;
  }

  int firstMeasurement() {
    return measurements.nextSetBit(0);
  }

  /**
   * Notes the evidence for each column that is left, and refuses one that is as likely an angle as
   * a measurement.
   */
  void explain(Consumer<String> note) throws IOException {
    for (ColumnRule rule : ColumnRule.values()) {
      int[] left = Arrays.stream(numeric).filter(column -> rules[column] == rule).toArray();
      if (left.length > 0 && !rule.evidence.isEmpty()) {
        note.accept(
            heading.label(left[0])
                + " is left as it is, because "
                + rule.evidence
                + (left.length == 1
                    ? ""
                    : " (likewise " + heading.labels(Arrays.stream(left).skip(1)) + ")")
                + (rule.isArguable() ? "; --columns says what to filter" : ""));
      }
    }
    for (int column : measurements()) {
      if (stats[column].circlesNorth()) {
        String others = list(Arrays.stream(measurements()).filter(other -> other != column));
        throw new IOException(
            heading.label(column)
                + " jumps between 0 and 360 like an angle; if it is a plain number, pass --columns "
                + list(Arrays.stream(measurements()))
                + (others.isEmpty() ? "" : "; if it is an angle, --columns " + others));
      }
    }
  }

  private static String list(IntStream columns) {
    return columns.mapToObj(column -> String.valueOf(column + 1)).collect(Collectors.joining(","));
  }

  /** Returns the column that is the time, or −1. */
  int time() {
    return IntStream.range(0, stats.length)
        .filter(
            column ->
                (stats[column].moments > 0 && stats[column].travelled > 0)
                    || (rules[column] != null && !Double.isNaN(Clock.unit(heading, column))))
        .findFirst()
        .orElse(-1);
  }
}
