package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.base.TableOptions;
import io.faltung.batch.internal.format.Description;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Kind;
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
  final TableScan scan;
  final Table table;
  final int[] columns;

  /** The column that is the time, or −1. */
  final int time;

  final double rate;
  private final String unfilteredLabels;
  private final boolean alongRows;

  /** Where series are interleaved, their rows one series after another. */
  private final SpillFile order = new SpillFile();

  private final long[] starts;

  TableSource(TableScan scan, Task task) throws IOException {
    this.scan = scan;
    table = scan.table;
    table.notes.forEach(task::note);
    List<String> wanted = task.settings().table().columns();
    ColumnRoles roles = new ColumnRoles(table.heading, scan.stats);
    alongRows = task.settings().table().alongRows();
    if (wanted.isEmpty() && !alongRows) {
      roles.explain(task::note);
    }
    SortedSet<Integer> chosen = new TreeSet<>();
    for (String name : wanted) {
      chosen.add(table.heading.find(name, table.width, table.text));
    }
    columns =
        wanted.isEmpty()
            ? Arrays.stream(alongRows ? samplesOfRows(roles) : roles.measurements())
                .filter(column -> !scan.partition.isKey(column))
                .toArray()
            : chosen.stream().mapToInt(Integer::intValue).toArray();
    checkColumns(task);
    time = alongRows ? -1 : roles.time();
    rate =
        time < 0
            ? task.settings().sampleRate()
            : Clock.rate(table.heading, time, scan.stats[time], task);
    unfilteredLabels =
        table.heading.labels(
            IntStream.range(0, table.width)
                .filter(
                    column ->
                        Arrays.binarySearch(columns, column) < 0
                            && scan.stats[column].lastLine > 0));
    starts = new long[count()];
    for (int i = 1; i < starts.length; i++) {
      starts[i] = starts[i - 1] + scan.series.get(i - 1).count;
    }
    if (scan.partition.groups()) {
      orderBySeries();
    }
  }

  /**
   * Returns the columns that hold each row's signal: those that are named by a number, or else all
   * that follow the rows' labels.
   */
  private int[] samplesOfRows(ColumnRoles roles) {
    int[] numeric =
        IntStream.range(0, table.width).filter(column -> scan.stats[column].isNumeric()).toArray();
    int[] numbered =
        Arrays.stream(numeric)
            .filter(column -> table.heading.name(column).matches("[A-Za-z_]{0,2}-?\\d.*"))
            .toArray();
    if (2 * numbered.length > numeric.length) {
      return numbered;
    }
    int[] measurements = roles.measurements();
    boolean counted =
        numeric.length > 0
            && numeric[0] == 0
            && scan.stats[0].whole
            && scan.stats[0].steps() >= 3
            && scan.stats[0].isEven()
            && scan.stats[0].greatestStep == 1;
    return Arrays.stream(numeric)
        .filter(
            column ->
                table.heading.name(column).isEmpty()
                    ? column > 0 || !counted
                    : measurements.length == 0 || column >= measurements[0])
        .toArray();
  }

  /** Refuses a table with nothing to filter, or with a word in a column to filter. */
  private void checkColumns(Task task) throws IOException {
    int notes = 0;
    for (int column = 0; column < table.width; column++) {
      ColumnStats seen = scan.stats[column];
      Line bad = seen.firstBad;
      if (bad != null && Arrays.binarySearch(columns, column) >= 0) {
        throw table.notANumber(bad, column, true);
      }
      if (bad != null
          && seen.numbers > 0
          && column < table.pattern.surest.kinds().length
          && table.pattern.surest.kinds()[column] == Cell.NUMBER
          && (seen.isNumeric() || seen.numbers > 2)
          && notes++ < 3) {
        task.note(
            "line "
                + bad.number()
                + " is taken for data, though it has '"
                + Line.shorten(bad.cell(column))
                + "' under "
                + table.heading.label(column)
                + ", which is left as it is; see --missing and --columns");
      }
    }
    if (columns.length == 0) {
      throw new IOException(
          "no column holds measurements; name those to filter, as in --columns "
              + table.width
              + "; they are "
              + table.heading.labels(IntStream.range(0, table.width)));
    }
  }

  private void orderBySeries() throws IOException {
    long[] next = starts.clone();
    double[] record = scan.newRecord();
    for (long row = 0; row < scan.rows; row++) {
      scan.read(row, record);
      order.put(next[(int) record[1]]++, new double[] {(double) row}, 0, 1);
    }
  }

  @Override
  public int count() {
    return scan.series.size();
  }

  @Override
  public double declared() {
    return (double) scan.rows * columns.length;
  }

  @Override
  public Samples part(int index) {
    TableScan.Series series = scan.series.get(index);
    Rows rows =
        new Rows(series.count, columns.length) {
          @Override
          public void read(int first, int count, Values into, int at, Buffers buffers)
              throws IOException {
            double[] record = scan.newRecord();
            for (int i = 0, to = at; i < count; i++) {
              if (scan.partition.groups()) {
                order.get(starts[index] + first + i, record, 1);
              }
              scan.read(
                  scan.partition.groups() ? (long) record[0] : series.firstRow + first + i, record);
              for (int column : columns) {
                into.set(to++, record[TableScan.HEAD + column]);
              }
            }
          }
        };
    return Samples.stored(
        rows, NumberType.FLOAT64, new int[] {alongRows ? 1 : 0}, Double.NaN, this);
  }

  @Override
  public Samples filter(Samples stored, Task task) throws IOException {

    task.note(
        (alongRows ? "filtered each row across " : "filtered ")
            + table.heading.labels(Arrays.stream(columns))
            + (scan.runs > 1 ? ", in " + scan.runs + " runs" : "")
            + (scan.partition.groups()
                ? ", apart for each " + table.heading.labels(Arrays.stream(scan.partition.keys()))
                : "")
            + (unfilteredLabels.isEmpty() ? "" : "; left as they are: " + unfilteredLabels));
    Chain chain = new Chain(task, stored.rows().shape(), stored.axes(), true, rate, false);
    Rows rows = chain.apply(stored.rows());
    if (rows.width() != columns.length && alongRows && task.to().kind() != Kind.ARRAY) {
      throw new IOException(
          "along rows, a table keeps its columns, so it takes --mode same or causal; or write a .npy");
    }
    return stored.after(chain, rows, false);
  }

  @Override
  public void warnOfArray(Task task) {
    if (!unfilteredLabels.isEmpty()) {
      task.warn("the array holds the filtered columns only, not " + unfilteredLabels);
    }
  }

  @Override
  public String summary(Samples stored) {
    String parted =
        switch (table.pattern.delimiter) {
          case TableOptions.NO_DELIMITER -> "one column";
          case '\t' -> "tabs";
          case ' ' -> "spaces";
          default -> "'" + table.pattern.delimiter + "'";
        };
    Line names = table.heading.names();
    return Names.count(scan.rows, "row")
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
        + (unfilteredLabels.isEmpty() ? "" : "; to leave: " + unfilteredLabels);
  }

  @Override
  public void close() throws IOException {
    try (scan) {
      order.close();
    }
  }
}
