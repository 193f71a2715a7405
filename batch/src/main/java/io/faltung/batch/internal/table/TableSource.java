package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.base.TableOptions;
import io.faltung.batch.internal.format.Description;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.internal.steps.Chain;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * A table's measurements. Each series is a part, whose channels are the columns that are filtered.
 */
final class TableSource implements Source, Description {
  final Survey survey;
  final Table table;
  final int[] columns;

  /** The column that is the time, or −1. */
  final int time;

  final double rate;
  private final String kept;

  /** Where series are interleaved, their rows one series after another. */
  private final Spill order = new Spill();

  private final long[] starts;

  TableSource(Survey survey, Task task) throws IOException {
    this.survey = survey;
    table = survey.table;
    table.warnings.forEach(task::warn);
    List<String> wanted = task.settings().table().columns();
    Roles roles = new Roles(table, survey.courses, wanted.isEmpty() ? task::warn : warning -> {});
    SortedSet<Integer> chosen = new TreeSet<>();
    for (String name : wanted) {
      chosen.add(table.heading.find(name, table.width, table.text));
    }
    columns =
        wanted.isEmpty()
            ? Arrays.stream(roles.measurements()).filter(column -> column != survey.group).toArray()
            : chosen.stream().mapToInt(Integer::intValue).toArray();
    check(task);
    time = roles.time();
    rate =
        time < 0
            ? task.settings().sampleRate()
            : Clock.rate(table.heading, time, survey.courses[time], task);
    kept =
        table.heading.labels(
            IntStream.range(0, table.width)
                .filter(
                    column ->
                        Arrays.binarySearch(columns, column) < 0
                            && survey.courses[column].lastLine > 0));
    starts = new long[count()];
    for (int i = 1; i < starts.length; i++) {
      starts[i] = starts[i - 1] + survey.series.get(i - 1).count;
    }
    if (survey.group >= 0) {
      sort();
    }
  }

  private void check(Task task) throws IOException {
    if (columns.length == 0) {
      task.warn("no column holds measurements, so nothing is filtered; --columns names one");
    }
    for (int column = 0; column < table.width; column++) {
      Course course = survey.courses[column];
      Line bad = course.firstBad;
      boolean filtered = Arrays.binarySearch(columns, column) >= 0;
      if (bad != null && filtered) {
        throw table.notANumber(bad, column, true);
      }
      if (bad != null
          && course.numbers > 0
          && column < table.block.anchor.kinds().length
          && table.block.anchor.kinds()[column] == Cell.NUMBER
          && (course.isNumeric() || course.numbers > 2)) {
        task.warn(
            "line "
                + bad.number()
                + " is taken for data, though it has '"
                + Line.shorten(bad.cell(column))
                + "' under "
                + table.heading.label(column)
                + ", which is left as it is; see --missing and --columns");
      }
      if (filtered && !Double.isNaN(course.farMark())) {
        String mark = Decimals.format(course.farMark());
        task.warn(
            mark
                + " stands far from the other values of "
                + table.heading.label(column)
                + ", and is filtered as a number; if it marks a gap, pass --missing "
                + mark);
      }
    }
  }

  private void sort() throws IOException {
    long[] next = starts.clone();
    double[] record = survey.newRecord();
    for (long row = 0; row < survey.rows; row++) {
      survey.read(row, record);
      order.put(next[(int) record[1]]++, new double[] {(double) row}, 0, 1);
    }
  }

  @Override
  public int count() {
    return survey.series.size();
  }

  @Override
  public double declared() {
    return (double) survey.rows * columns.length;
  }

  @Override
  public Samples part(int index) {
    Survey.Series series = survey.series.get(index);
    Rows rows =
        new Rows(series.count, columns.length) {
          @Override
          public void read(int first, int count, Values into, int at, Buffers buffers)
              throws IOException {
            double[] record = survey.newRecord();
            for (int i = 0, to = at; i < count; i++) {
              if (survey.group >= 0) {
                order.get(starts[index] + first + i, record, 1);
              }
              survey.read(
                  survey.group >= 0 ? (long) record[0] : series.firstRow + first + i, record);
              for (int column : columns) {
                into.set(to++, record[Survey.HEAD + column]);
              }
            }
          }
        };
    return Samples.stored(rows, NumberType.FLOAT64, new int[1], Double.NaN, this);
  }

  @Override
  public Samples filter(Samples stored, Task task) throws IOException {
    if (columns.length == 0) {
      return stored;
    }
    task.note(
        "filtered "
            + table.heading.labels(Arrays.stream(columns))
            + (survey.runs > 1 ? ", in " + survey.runs + " runs" : "")
            + (survey.group < 0 ? "" : ", apart for each " + table.heading.label(survey.group))
            + (kept.isEmpty() ? "" : "; left as they are: " + kept));
    Chain chain = new Chain(task, stored.axes(), rate, false);
    return stored.after(chain, chain.apply(stored.rows()), false);
  }

  @Override
  public void warnOfArray(Task task) {
    if (!kept.isEmpty()) {
      task.warn("the array holds the filtered columns only, not " + kept);
    }
  }

  @Override
  public String summary(Samples stored) {
    String parted =
        switch (table.block.delimiter) {
          case TableOptions.NO_DELIMITER -> "one column";
          case '\t' -> "tabs";
          case ' ' -> "spaces";
          default -> "'" + table.block.delimiter + "'";
        };
    Line names = table.heading.names();
    return Names.count(survey.rows, "row")
        + " from line "
        + table.heading.firstLine()
        + (names == null ? "" : ", names on line " + names.number())
        + "; "
        + table.text.charset()
        + ", "
        + parted
        + ", decimal mark '"
        + table.decimal
        + "'; to filter: "
        + table.heading.labels(Arrays.stream(columns))
        + (kept.isEmpty() ? "" : "; to leave: " + kept);
  }

  @Override
  public void close() throws IOException {
    try (survey) {
      order.close();
    }
  }
}
