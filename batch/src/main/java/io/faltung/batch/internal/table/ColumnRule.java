package io.faltung.batch.internal.table;

import java.util.function.Predicate;

/** The rules that leave a column of numbers as it is. A column that meets none is a measurement. */
enum ColumnRule {
  IDENTIFIER(
      Role.IDENTIFIER,
      "",
      column ->
          column.seen().whole && (column.seen().padded || column.isNamed(ColumnName.IDENTIFIER))),

  NAMED_DATE(
      Role.CALENDAR,
      "",
      column ->
          column.isNamed(ColumnName.CALENDAR)
              && (column.isSmall()
                  || column.seen().isMonotonic()
                  || column.seen().fallsAlone == 0)),
  NAMED_FIELD(
      Role.CALENDAR,
      "",
      column ->
          column.isNamed(ColumnName.CALENDAR_FIELD)
              && column.followsCalendar()
              && column.seen().whole
              && column.seen().least >= 0
              && column.seen().greatest <= 60
              && column.seen().countsOneWay()),
  PACKED_DATE(Role.CALENDAR, "", column -> column.seen().isDate()),
  YEAR(Role.CALENDAR, "it holds years", Column::startsCalendar),
  ODOMETER(Role.CALENDAR, "it counts like the next field of a date", Column::continuesCalendar),

  STATION(
      Role.CONSTANT,
      "it is one whole number throughout, left of the axis",
      Column::isLeadingConstant),

  NAMED_AXIS(Role.AXIS, "", column -> column.isNamed(ColumnName.AXIS) || column.sharesAxisName()),
  LOG_INDEX(
      Role.AXIS,
      "it is the index of a well log",
      column -> column.index() == 0 && column.roles().heading.lines().contains(NameRule.LOG_DATA)),
  FIRST_MONOTONIC(
      Role.AXIS,
      "it comes first, and rises or falls throughout",
      column ->
          column.mayLead()
              && column.lacksAxis()
              && column.seen().isMonotonic()
              && (column.hintsAxis()
                  || (column.rows() >= 3
                      && (column.seen().isStrict()
                          || column.seen().rises + column.seen().falls >= Column.CONVINCING)))),
  EVEN_BESIDE_AXIS(
      Role.AXIS,
      "it moves in even steps, beside a count of rows or a date",
      column ->
          column.mayLead()
              && column.seen().isEven()
              && (column.precedesAxis()
                  || (column.followsCount() && column.rows() >= 3)
                  || (column.followsDate()
                      && (column.rows() >= Column.CONVINCING
                          || (column.hintsAxis() && column.rows() >= 3))))),
  EVEN_STEPS(
      Role.AXIS,
      "it moves in even steps, though not one way throughout",
      column ->
          !column.isLast()
              && column.lacksAxis()
              && !column.seen().isStrict()
              && column.rows() >= 2 * Column.CONVINCING
              && column.seen().evenSteps > (column.mayLead() ? 0.7 : 0.95) * column.rows()),
  STRICT(
      Role.AXIS,
      "it rises or falls throughout",
      column ->
          !column.isLast()
              && column.seen().isStrict()
              && (column.rows() >= Column.CONVINCING || (column.hintsAxis() && column.rows() >= 3))
              && (column.lacksAxis()
                  || (column.mayLead()
                      && (column.followsCount()
                          || (column.hintsAxis() && column.rows() >= Column.CONVINCING))))),

  ANGLE(
      Role.LABEL,
      "it is an angle that wraps round",
      column -> column.isAngle() && column.seen().wrapsRound()),
  NAMED_LABEL(
      Role.LABEL,
      "it is named like a label or a counter",
      column ->
          !column.isLast()
              && ((column.isNamed(ColumnName.LABEL) && column.seen().whole)
                  || column.name().matches("(?i).+_(cd|code|flag)"))),
  SWITCH(
      Role.LABEL,
      "it is only ever 0 or 1, for stretches of rows",
      column -> column.seen().least == 0 && column.seen().greatest == 1 && column.isDiscrete()),
  FREQUENCY(
      Role.LABEL,
      "it is named like a frequency, and runs one way",
      column ->
          !column.isLast()
              && column.isNamed(ColumnName.FREQUENCY)
              && Math.min(column.seen().rises, column.seen().falls) <= 1
              && column.seen().travelled > 0),

  RUN_NAME(
      Role.RUN,
      "it is constant within each run",
      column ->
          !column.isLast()
              && column.seen().travelled == 0
              && column.seen().least < column.seen().greatest
              && column.seen().ties > 0);

  /**
   * What a column is. Every column is tried for one role, from left to right, before any is for the
   * next.
   */
  enum Role {
    IDENTIFIER,
    CALENDAR,
    CONSTANT,
    AXIS,
    LABEL,
    RUN
  }

  final Role role;

  /** Why a column is left; nothing where its name says so plainly. */
  final String evidence;

  @SuppressWarnings("ImmutableEnumChecker") // It has no state.
  private final Predicate<Column> test;

  ColumnRule(Role role, String evidence, Predicate<Column> test) {
    this.role = role;
    this.evidence = evidence;
    this.test = test;
  }

  /** Tells whether a user might well want such a column filtered after all. */
  boolean isArguable() {
    return role.compareTo(Role.LABEL) >= 0 || this == EVEN_STEPS || this == STRICT;
  }

  boolean holds(Column column) {
    return test.test(column);
  }
}
