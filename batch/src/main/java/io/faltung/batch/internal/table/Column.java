package io.faltung.batch.internal.table;

import java.util.Arrays;

/**
 * A column of numbers, and the questions that a {@link ColumnRule} asks of it, given the roles that
 * are known so far.
 */
record Column(ColumnRoles roles, int index) {
  /** Fewer rows than this may rise throughout by chance. */
  static final int CONVINCING = 8;

  ColumnStats seen() {
    return roles.stats[index];
  }

  long rows() {
    return seen().steps() + 1;
  }

  String name() {
    return roles.heading.name(index);
  }

  boolean isNamed(ColumnName kind) {
    return kind.fits(name());
  }

  boolean isAngle() {
    Line units = roles.heading.units();
    return isNamed(ColumnName.ANGLE) || (units != null && ColumnName.ANGLE.fits(units.cell(index)));
  }

  boolean hintsAxis() {
    return isNamed(ColumnName.MAYBE_AXIS);
  }

  /** Tells whether it is the only measurement that is left. */
  boolean isLast() {
    return roles.remaining() == 1;
  }

  /** Tells whether it is the first of several measurements. */
  boolean mayLead() {
    return !isLast() && roles.firstMeasurement() == index;
  }

  private boolean followsMoments() {
    return roles.firstMoments >= 0 && roles.firstMoments < index;
  }

  boolean lacksAxis() {
    return roles.axis < 0 && !followsMoments();
  }

  boolean precedesAxis() {
    return index < roles.axis;
  }

  boolean sharesAxisName() {
    return roles.axis >= 0 && !name().isEmpty() && name().equals(roles.heading.name(roles.axis));
  }

  /** Tells whether the axis so far only counts the rows. */
  boolean followsCount() {
    if (roles.axis < 0) {
      return false;
    }
    Column axis = new Column(roles, roles.axis);
    return axis.seen().whole
        && axis.seen().isStrict()
        && axis.seen().greatestStep == 1
        && Double.isNaN(Clock.unit(roles.heading, roles.axis))
        && !axis.isNamed(ColumnName.CALENDAR);
  }

  boolean followsDate() {
    return (followsMoments() && roles.axis < 0) || followsCalendar();
  }

  boolean followsCalendar() {
    return roles.has(index - 1, ColumnRule.Role.CALENDAR);
  }

  /** Tells whether its values could be years, days, or times such as 2359. */
  boolean isSmall() {
    return seen().whole && seen().least >= 0 && seen().greatest <= 2400;
  }

  /** Years run one way and stand first, and either change or are followed by a month or a day. */
  boolean startsCalendar() {
    ColumnStats seen = seen();
    boolean years =
        isSmall()
            && seen.least >= 1600
            && seen.greatest <= 2200
            && (seen.falls == 0 || (seen.rises == 0 && seen.ties > seen.falls));
    boolean leads = index == roles.numeric[0] || (roles.axis < 0 && roles.rule(index - 1) != null);
    ColumnStats next = roles.stats[Math.min(index + 1, roles.stats.length - 1)];
    return years
        && leads
        && (seen.travelled > 0
            || (index + 1 < roles.stats.length
                && next.whole
                && next.greatest <= 366
                && next.countsOneWay()));
  }

  /**
   * The fields of a date count like an odometer: one turns back only when the one before it moves.
   */
  boolean continuesCalendar() {
    int fields = 0;
    while (roles.has(index - 1 - fields, ColumnRule.Role.CALENDAR)) {
      fields++;
    }
    ColumnStats seen = seen();
    return fields > 0
        && roles.stats[index - 1].longestTie >= fields
        && seen.least >= 0
        && (seen.fallsAlone == 0 || (seen.risesAlone == 0 && seen.whole && !isLast()))
        && (isSmall()
            || seen.greatest < 61
            || (roles.stats[index - 1].isDate() && seen.whole && seen.greatest < 240_000));
  }

  boolean isLeadingConstant() {
    int[] numeric = roles.numeric;
    int next = 0;
    while (next < numeric.length
        && roles.stats[numeric[next]].whole
        && roles.stats[numeric[next]].ties >= 2
        && roles.stats[numeric[next]].travelled == 0) {
      next++;
    }
    return next + 1 < numeric.length
        && index < numeric[next]
        && (roles.rule(numeric[next]) != null || roles.stats[numeric[next]].isStrict());
  }

  /**
   * Tells whether it has a name and whole numbers that seldom change, beside a measurement that has
   * fractions.
   */
  boolean isDiscrete() {
    return seen().whole
        && !name().isEmpty()
        && seen().ties >= CONVINCING
        && seen().ties >= 2 * (seen().rises + seen().falls)
        && Arrays.stream(roles.measurements()).anyMatch(other -> !roles.stats[other].whole);
  }
}
