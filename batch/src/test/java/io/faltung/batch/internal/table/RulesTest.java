package io.faltung.batch.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Missing;
import io.faltung.batch.internal.base.TableOptions;
import io.faltung.batch.internal.spec.Settings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each rule on a table that has its evidence, and on one that nearly has. In a table, ~ ends a
 * line.
 */
class RulesTest {
  private static final Settings SETTINGS = Settings.forReading(TableOptions.NONE, Limits.DEFAULT);

  private final List<String> notes = new ArrayList<>();

  private static Text text(String table) throws IOException {
    return Text.of(() -> new ByteArrayInputStream(table.replace('~', '\n').getBytes(UTF_8)), null);
  }

  private static Opening opening(String table) throws IOException {
    return Opening.of(
        new DataPattern(text(table), TableOptions.NONE, Missing.NONE), TableOptions.NONE);
  }

  private static TableScan scan(String rows) throws IOException {
    Table table = new Table(text(rows), TableOptions.NONE, Marks.of(Missing.NONE), true);
    return new TableScan(table, SETTINGS, Partition.given(table, TableOptions.NONE));
  }

  /**
   * Returns 24 rows under names, from columns that are each a name and the course of its values.
   */
  private static String columns(String layout) {
    List<String[]> columns =
        Arrays.stream(layout.split(" ", -1)).map(column -> column.split(":", -1)).toList();
    return IntStream.range(-1, 24)
        .mapToObj(
            row ->
                columns.stream()
                    .map(column -> row < 0 ? column[0] : cell(column[1], row))
                    .collect(Collectors.joining(",")))
        .collect(Collectors.joining("~"));
  }

  private static String cell(String course, int row) {
    return String.valueOf(
        switch (course) {
          case "noise" -> (row * 37 % 11 + 1) + ".5";
          case "counts" -> row * 37 % 11 + 100;
          case "serial" -> row + 1;
          case "even" -> row + ".25";
          case "uneven" -> row * row + ".5";
          case "stumbling" -> (row == 12 ? 3 : row) + ".5";
          case "constant" -> 42;
          case "year" -> 2020 + row / 12;
          case "month" -> row % 12 + 1;
          case "back" -> 12 - row % 12;
          case "earlier" -> 2021 - row / 12;
          case "date" -> 20240101 + row;
          case "north" -> row % 2 == 0 ? 355 : 4;
          case "switch" -> row / 6 % 2;
          case "twice" -> row / 2;
          case "again" -> row % 8 + ".5";
          case "pause" -> row + row / 12 * 500;
          case "weekend" -> row + row / 5 * 2;
          case "hours" -> "2024-03-0" + (1 + row / 12 * 5) + "T" + (10 + row % 12) + ":00:00Z";
          case "turns" -> row % 2 == 0 ? "a" : "b";
          case "blocks" -> row < 12 ? "a" : "b";
          case "halves" -> row % 2 == 0 ? "Jan" : "Jul";
          default -> throw new AssertionError(course);
        });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      EARLIER_RUNS   | t,v~0,1~1,2~t,v~0,3~1,4~2,5        | 4 | 1
      EARLIER_RUNS   | gain,3~rate,9~t,v~0,3~1,4~2,5      | 3 | 3
      SUMMARIES      | n,v~Mean,9~a,1~b,2~c,3             | 1 | 2
      SUMMARIES      | n,v~R1,9~R2,8~CCT,7~380nm,1~385nm,2~390nm,3~395nm,2~400nm,1~405nm,1 | 1 | 4
      SUMMARIES      | n,v~control,9~s1,1~s2,2~s3,3~s4,1~s5,2~s6,2~s7,1 | 1 | 1
      COLUMN_NUMBERS | 0,1~0.5,3.5~1.5,4.5                | 0 | 1
      COLUMN_NUMBERS | 0,1~1,3~2,4                        | 0 | 0
      AXIS_ROW       | ,4,5,6,7,8,9~1,3,1,4,1,5,9~2,2,6,5,3,5,8 | 0 | 1
      AXIS_ROW       | 1,4,9,2,7,8,9~1,3,1,4,1,5,9~2,2,6,5,3,5,8 | 0 | 0
      EMPTY_CORNER   | ,25.4~1,2.5~2,3.5~3,1.5~4,2.5      | 0 | 1
      EMPTY_CORNER   | ,25.4~5,2.5~2,3.5~3,1.5~1,2.5      | 0 | 0
      """)
  void aStartRuleMovesTheStart(StartRule rule, String table, int from, int to) throws IOException {
    assertThat(rule.start(opening(table), from)).isEqualTo(to);
  }

  @Test
  void anAxisOverRowsIsRefusedWithEachReading() {
    assertThatThrownBy(() -> scan("400,410,420,430,440,450,460~1,3,1,4,1,5,9~2,2,6,5,3,5,8"))
        .hasMessageContainingAll("--along rows", "--along columns", "--header-lines 0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      ROW_NAMES   | "t","v"~"1",0.5,3~"2",1,4            | 1 | t
      ROW_NAMES   | n,t,v~1,0.5,3~2,1,4                  | 1 |
      ABOVE_NOTES | t,u,v~,,new~0,1,2~1,3,4              | 2 | u
      ABOVE_NOTES | t,u,v~s,V,V~0,1,2~1,3,4              | 2 |
      ABOVE_NOTES | t,u,v~Peak,9,9~Total,8,8~0,1,2~1,3,4~2,1,1 | 3 | u
      HEADER      | t,u~s,V~0,1~1,3                      | 2 | u
      HEADER      | 0,1~1,3                              | 0 |
      COMMENT     | `# my data~# t u~0 1~1 3`            | 0 | u
      COMMENT     | `#hr WSPD~#hr m/s~0 1~1 3`           | 0 | WSPD
      COMMENT     | `# made at noon today~0 1~1 3`       | 0 |
      """)
  void aNameRuleFindsTheSecondName(NameRule rule, String table, int first, String name)
      throws IOException {
    Heading heading = rule.find(opening(table), first);
    assertThat(heading == null ? null : heading.name(1)).isEqualTo(name);
  }

  /** The rule is that of the last column but one. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      sensor_id:counts v:noise                   | IDENTIFIER
      sensor_id:noise v:noise                    |
      month:month v:noise                        | NAMED_DATE
      YY:earlier MM:back v:noise                 | NAMED_FIELD
      t:even mm:counts v:noise                   |
      a:date v:noise                             | PACKED_DATE
      a:year v:noise                             | YEAR
      a:year b:month v:noise                     | ODOMETER
      a:earlier b:back v:noise                   | ODOMETER
      a:year b:counts v:noise                    |
      time:noise v:noise                         | NAMED_AXIS
      a:uneven v:noise                           | FIRST_MONOTONIC
      a:even b:uneven v:noise                    |
      a:serial b:even v:noise                    | EVEN_BESIDE_AXIS
      a:stumbling v:noise                        | EVEN_STEPS
      a:noise b:uneven v:noise                   | STRICT
      t:even wind_deg:north v:noise              | ANGLE
      t:even heading:counts v:noise              |
      t:even status:counts v:noise               | NAMED_LABEL
      t:even peak_cd:noise v:noise               | NAMED_LABEL
      t:even pump:switch v:noise                 | SWITCH
      t:even pump:switch v:counts                |
      t:even u:noise frequency:uneven v:noise    | FREQUENCY
      """)
  void aColumnRuleLeavesAColumn(String layout, ColumnRule rule) throws IOException {
    try (TableScan scan = scan(columns(layout))) {
      assertThat(new ColumnRoles(scan.table.heading, scan.stats).rule(scan.table.width - 2))
          .isEqualTo(rule);
    }
  }

  @Test
  void constantsNameAStationOrARun() throws IOException {
    try (TableScan station = scan(columns("a:constant b:even v:noise"));
        TableScan runs = scan("t,u,v~0,1,5~1,1,2~2,1,4~t,u,v~0,2,5~1,2,1~2,2,3")) {
      assertThat(new ColumnRoles(station.table.heading, station.stats).rule(0))
          .isEqualTo(ColumnRule.STATION);
      assertThat(new ColumnRoles(runs.table.heading, runs.stats).rule(1))
          .isEqualTo(ColumnRule.RUN_NAME);
    }
  }

  @Test
  void whatMayBeAnAngleIsRefusedWithEachReading() throws IOException {
    try (TableScan scan = scan(columns("t:even a:north v:noise"))) {
      assertThatThrownBy(() -> new ColumnRoles(scan.table.heading, scan.stats).explain(notes::add))
          .hasMessageContainingAll("--columns 2,3", "--columns 3");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      DECLARED      | `# _FillValue: -1~v~3~-1~4`       | -1
      DECLARED      | NULL.  -999.25 : null~v~3~5~4     | -999.25
      DECLARED      | `# missing values: 12~v~3~12~4`   |
      REPEATED_WORD | v~3~ERR~4~ERR~5~6~7               | ERR
      REPEATED_WORD | v~3~4~ERR~5~6~7                   |
      FAR_VALUE     | v~3~-999~4~9999~5                 | -999 9999
      FAR_VALUE     | v~1.5~99.00~2.5                   | 99
      FAR_VALUE     | v~0~0~999~0                       |
      FAR_VALUE     | v~40~99~70~85                     |
      """)
  void aGapRuleFindsMarks(GapRule rule, String table, String marks) throws IOException {
    try (TableScan scan = scan(table)) {
      assertThat(String.join(" ", rule.marks(scan.table, scan.stats, 0)))
          .isEqualTo(marks == null ? "" : marks);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      time:twice who:turns v:noise     | RESTORES_ORDER | 2
      time:even sensor:turns v:noise   | NAMES_A_SOURCE | 2
      who:blocks v:noise               | BLOCKS         | 2
      time:even who:blocks v:noise     |                | 1
      time:even who:turns v:noise      |                | 1
      time:twice who:halves v:noise    |                | 1
      a:again v:noise                  | SWEEP          | 3
      time:pause v:noise               | PAUSE          | 2
      time:hours v:noise               | PAUSE          | 2
      time:weekend v:noise             |                | 1
      time:uneven v:noise              |                | 1
      """)
  void rowsArePartedIntoSignals(String layout, String rule, int signals) throws IOException {
    assertThat(signals(columns(layout))).isEqualTo(signals);
    if (rule != null) {
      assertThat(notes)
          .singleElement()
          .asString()
          .contains(
              rule.matches("SWEEP|PAUSE")
                  ? BreakRule.valueOf(rule).evidence
                  : GroupRule.valueOf(rule).evidence);
    }
  }

  @Test
  void aLongTableMayNeedSeveralKeys() throws IOException {
    String rows =
        IntStream.range(0, 24)
            .mapToObj(
                row ->
                    "ab".charAt(row / 12)
                        + ","
                        + row % 12 / 3
                        + ","
                        + row % 3 * 3.2
                        + ","
                        + row * 7.5 % 23)
            .collect(Collectors.joining("~"));
    assertThat(signals("who,time,dose,v~" + rows)).isEqualTo(6);
  }

  @Test
  void rowsThatMakeNoPlainSignalsAreRefused() {
    assertThatThrownBy(() -> signals(columns("time:noise who:turns v:counts")))
        .hasMessageContaining("sort them");
    assertThatThrownBy(() -> signals(columns("time:twice a:north v:uneven")))
        .hasMessageContainingAll("--group-by 2", "--group-by none");
  }

  @Test
  void aWellLogNamesItsCurvesAndStartsWithItsIndex() throws IOException {
    byte[] log = "~Curve\nMD .M : depth\nGR .API : rays\n~A\n5 1.5\n5 2.5\n5 3.5\n".getBytes(UTF_8);
    Table table =
        new Table(
            Text.of(() -> new ByteArrayInputStream(log), null),
            TableOptions.NONE,
            Marks.of(Missing.NONE),
            true);
    try (TableScan scan =
        new TableScan(table, SETTINGS, Partition.given(table, TableOptions.NONE))) {
      assertThat(table.heading.name(1)).isEqualTo("GR");
      assertThat(new ColumnRoles(table.heading, scan.stats).rule(0))
          .isEqualTo(ColumnRule.LOG_INDEX);
    }
  }

  @Test
  void aCommentPartsRowsOnlyWhereTheAxisJumps() throws IOException {
    assertThat(signals("t,v~0,5~1,3~2,4~3,1~# next~4,5~5,2~6,3~7,1")).isEqualTo(1);
    assertThat(signals("t,v~0,5~1,3~2,4~3,1~# next~7,5~8,2~9,3~10,1")).isEqualTo(2);
    assertThat(notes).singleElement().asString().contains(BreakRule.SECTION.evidence);
  }

  private int signals(String table) throws IOException {
    try (TableScan scan = scan(table)) {
      Partition found = Partition.found(scan, TableOptions.NONE, notes::add);
      try (TableScan parted =
          new TableScan(scan.table, SETTINGS, found == null ? scan.partition : found)) {
        return parted.series.size();
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      2024-03-31T03:00:00.25+02:00 | 2024-03-31T01:00:00.25Z
      2024/03/31 1:30 PM           | 2024-03-31T13:30:00Z
      31.03.2024 23:59:01          | 2024-03-31T23:59:01Z
      2024-03                      | 2024-03-01T00:00:00Z
      01:02:03                     | 1970-01-01T01:02:03Z
      """)
  void aMomentHasItsSeconds(String cell, java.time.Instant instant) {
    assertThat(Moments.seconds(cell)).isEqualTo(instant.toEpochMilli() / 1e3);
  }
}
