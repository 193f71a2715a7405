package io.faltung.batch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which columns of a table are measurements, seen by doubling them. */
class ColumnRolesTest {
  private static final int ROWS = 30;

  @TempDir Path folder;

  private static String cell(String course, int row) {
    return String.valueOf(
        switch (course) {
          case "noise" -> (row * 37 % 11 + 1) + ".5";
          case "counts" -> row * 37 % 11 + 100;
          case "even" -> row + ".25";
          case "uneven" -> row * row + ".5";
          case "falling" -> (99 - row) + ".5";
          case "serial" -> row + 1;
          case "sawtooth" -> row % 15 + ".5";
          case "constant" -> 42;
          case "padded" -> "000" + (row * 5 % 7 + 1);
          case "year" -> 2020 + row / 12;
          case "month" -> row % 12 + 1;
          case "date" -> 20240101 + row / 10;
          case "clock" -> row % 10 * 20000 + 1500;
          case "moment" -> "2024-01-01T00:00:" + (10 + row);
          default -> throw new AssertionError(course);
        });
  }

  /** Each column is name:course, with a star if it is filtered. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a:even *b:noise |
      energy:uneven *b:noise |
      a:falling *b:noise |
      *a:noise time:even |
      *a:noise elapsedTime:noise |
      *a:noise b:even | rises or falls throughout
      a:even *b:noise *c:uneven |
      *x:noise *b:noise |
      *a:even |
      a:sawtooth *b:noise | starts again
      sensor_id:counts *b:noise *c:counts |
      a:padded *b:noise |
      a:constant b:even *c:noise *d:constant |
      a:year b:month *c:counts *d:noise |
      *a:noise year:year month:month *d:counts |
      a:date b:clock *c:noise |
      a:moment *b:noise *c:counts |
      a:serial t:even *c:noise |
      a:even *b:noise a:even *d:noise |
      """)
  void onlyMeasurementsChange(String layout, String note) throws IOException {
    List<String[]> columns =
        Arrays.stream(layout.split(" ", -1)).map(column -> column.split(":", -1)).toList();
    List<String> lines =
        new ArrayList<>(
            List.of(
                columns.stream()
                    .map(column -> column[0].replace("*", ""))
                    .collect(Collectors.joining(","))));
    IntStream.range(0, ROWS)
        .forEach(
            row ->
                lines.add(
                    columns.stream()
                        .map(column -> cell(column[1], row))
                        .collect(Collectors.joining(","))));
    Path out = folder.resolve("out.csv");
    String said =
        Cli.filter(Files.write(folder.resolve("in.csv"), lines), out, "--kernel 2").ok().err();
    if (note == null) {
      assertThat(said).doesNotContain("--columns");
    } else {
      assertThat(said).contains(note);
    }
    List<String> written = Files.readAllLines(out);
    for (int row = 0; row < ROWS; row++) {
      String[] cells = written.get(row + 1).split(",", -1);
      for (int column = 0; column < columns.size(); column++) {
        String before = cell(columns.get(column)[1], row);
        if (columns.get(column)[0].startsWith("*")) {
          assertThat(Double.parseDouble(cells[column])).isEqualTo(2 * Double.parseDouble(before));
        } else {
          assertThat(cells[column]).isEqualTo(before);
        }
      }
    }
  }
}
