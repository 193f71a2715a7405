package io.faltung.batch.internal.table;

import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The rules that start a new run of a table where its axis breaks off. */
enum BreakRule {
  SWEEP("starts again"),
  PAUSE("jumps by over ten of its steps"),
  SECTION("jumps after a comment or a blank line");

  private static final double LONG = 10;
  private static final double UNLIKE = 1.5;

  /** What the axis does there. */
  final String evidence;

  BreakRule(String evidence) {
    this.evidence = evidence;
  }

  /**
   * Returns the column that runs through several sweeps, or −1. A clock's fields start again too,
   * and so may a measurement beside a true axis.
   */
  static int swept(ColumnRoles roles) {
    boolean dated = roles.firstMoments >= 0 || roles.has(roles.axis, ColumnRule.Role.CALENDAR);
    for (int i = 0; i < roles.numeric.length - 1 && !dated; i++) {
      Column column = new Column(roles, roles.numeric[i]);
      ColumnStats seen = column.seen();
      boolean clock =
          seen.whole
              && seen.least <= 1
              && DoubleStream.of(7, 12, 23, 24, 31, 59, 365, 366)
                  .anyMatch(end -> end == seen.greatest)
              && !column.isNamed(ColumnName.AXIS)
              && !column.hintsAxis();
      if (seen.isSwept() && !clock && !column.isAngle()) {
        return column.index();
      }
      if (seen.isStrict() || (!seen.isMonotonic() && seen.travelled > 0)) {
        break;
      }
    }
    return -1;
  }

  /** Tells whether two steps are of one size, but for jitter. */
  static boolean areAlike(double step, double other) {
    return step / other < UNLIKE && other / step < UNLIKE && step * other > 0;
  }

  /** Returns the rule by which a step is a break, given the usual step, or null. */
  static @Nullable BreakRule of(double step, double usual, boolean interrupted) {
    if (Math.abs(step) > LONG * Math.abs(usual)) {
      return PAUSE;
    }
    return interrupted && !Double.isNaN(usual) && !areAlike(step, usual) ? SECTION : null;
  }
}
