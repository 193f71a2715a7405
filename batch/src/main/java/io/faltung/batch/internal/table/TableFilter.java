package io.faltung.batch.internal.table;

import io.faltung.batch.internal.array.NumbersWriter;
import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Format;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.steps.Chain;
import io.faltung.batch.internal.steps.Plane;
import io.faltung.batch.internal.steps.Task;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;

/** Filters columns of a text table, and leaves every other character as it was. */
public final class TableFilter {
  private final Task task;
  private final Table table;
  private final int[] columns;
  private final double[][] before;
  private final double[][] after;

  /**
   * The input row that the first output row stands beside; negative if it lies before the table.
   */
  private int shift;

  private TableFilter(Task task, Table table) throws IOException {
    this.task = task;
    this.table = table;
    List<String> wanted = task.settings().columns;
    columns = wanted.isEmpty() ? Columns.signals(table) : Columns.named(table, wanted);
    before = new double[columns.length][];
    after = new double[columns.length][];
    Chain chain =
        task.chain(new Chain.Context(1, task.settings().sampleRate, columns.length, false));
    for (int i = 0; i < columns.length; i++) {
      before[i] = table.column(columns[i]);
      Plane result = chain.apply(Plane.of(before[i], new int[] {before[i].length}), i);
      after[i] = result.all();
      shift = result.shift();
    }
  }

  /** Filters a table into a table or an array. */
  public static void run(Task task, OutputStream out) throws IOException {
    task.requireOutput(task.to().isTable() || task.to() == Format.NPY);
    task.memory().reserve(30.0 * Files.size(task.input()));
    Table table = new Table(task.settings().limits.read(task.input()), task.settings().table);
    TableFilter filter = new TableFilter(task, table);
    task.warnings().addAll(table.warnings);
    String kept =
        Columns.labels(
            table,
            IntStream.range(0, table.numeric.length)
                .filter(
                    c ->
                        Arrays.binarySearch(filter.columns, c) < 0
                            && table.data.stream().anyMatch(row -> !row.cell(c).isEmpty())));
    task.notes()
        .add(
            "filtered "
                + Columns.labels(table, Arrays.stream(filter.columns))
                + (kept.isEmpty() ? "" : "; left as they are: " + kept));
    task.warnOfGaps(
        Arrays.stream(filter.after).flatMapToDouble(Arrays::stream).filter(Double::isNaN).count());
    if (task.to() == Format.NPY) {
      filter.writeArray(out, kept);
    } else {
      filter.writeTable(out);
    }
  }

  private void writeArray(OutputStream out, String kept) throws IOException {
    if (!kept.isEmpty()) {
      task.warnings().add("the array holds the filtered columns only, not " + kept);
    }
    double[] values =
        IntStream.range(0, after[0].length * after.length)
            .mapToDouble(i -> after[i % after.length][i / after.length])
            .toArray();
    NumbersWriter.write(
        Numbers.of(
            after.length == 1
                ? new int[] {values.length}
                : new int[] {after[0].length, after.length},
            values,
            "f8"),
        Format.NPY,
        out);
  }

  private void writeTable(OutputStream out) throws IOException {
    Writer writer = table.text.writer(out);
    String newline = table.lines.get(0).ending().isEmpty() ? "\n" : table.lines.get(0).ending();
    Line blank = new Line(0, "", newline, new int[0]);
    int row = 0;
    for (Line line : table.lines) {
      if (row == table.data.size() || line.number() != table.data.get(row).number()) {
        write(writer, line, line.text());
        continue;
      }
      for (int extra = shift; row == 0 && extra < 0; extra++) {
        write(writer, blank, filtered(blank, extra));
      }
      if (row >= shift && row < shift + after[0].length) {
        write(writer, line, filtered(line, row));
      }
      row++;
      for (int extra = row; row == table.data.size() && extra < shift + after[0].length; extra++) {
        writer.write(extra == row && line.ending().isEmpty() ? newline : "");
        write(writer, blank, filtered(blank, extra));
      }
    }
    writer.flush();
  }

  private String filtered(Line line, int row) {
    SortedMap<Integer, String> cells = new TreeMap<>();
    boolean added = line.number() == 0;
    if (added) {
      IntStream.range(0, table.numeric.length)
          .forEach(column -> cells.put(column, spell(Double.NaN)));
    }
    for (int i = 0; i < columns.length; i++) {
      double value = after[i][row - shift];
      if (added || Double.compare(value + 0.0, before[i][row] + 0.0) != 0) {
        cells.put(columns[i], spell(value));
      }
    }
    return line.with(cells, table.delimiter);
  }

  /**
   * An empty cell would vanish between spaces or in a row of gaps alone, so a gap is spelled out
   * there.
   */
  private String spell(double value) {
    if (Double.isNaN(value)) {
      return table.delimiter == ' ' || columns.length == table.numeric.length ? "NaN" : "";
    }
    return Decimals.format(value).replace('.', table.decimal);
  }

  private void write(Writer writer, Line line, String text) throws IOException {
    char delimiter = task.to() == Format.TSV ? '\t' : table.decimal == ',' ? ';' : ',';
    Line cells =
        task.to() == task.from()
                || task.to() == Format.TEXT
                || line.isComment()
                || delimiter == table.delimiter
            ? null
            : new Line(0, text, "", new int[0]).withCells(table.delimiter, true);
    if (cells == null || cells.cells() == 0) {
      writer.write(
          text.startsWith("sep=") && task.to() != task.from() && task.to() != Format.TEXT
              ? "sep=" + delimiter
              : text);
    } else {
      writer.write(
          CSVFormat.RFC4180
              .builder()
              .setDelimiter(delimiter)
              .get()
              .format(IntStream.range(0, cells.cells()).mapToObj(cells::cell).toArray()));
    }
    writer.write(line.ending());
  }
}
