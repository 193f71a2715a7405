package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.rows.Strips;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** Writes a table again with its filtered cells, and every other character as it was. */
final class TableWriter {
  private final TableSource source;
  private final Table table;
  private final Task task;
  private final SpillFile results;

  /** Where each series starts in {@code results}. */
  private final long[] starts;

  private final int[] lengths;

  /** How many of each series' input rows have been passed. */
  private final int[] seen;

  private final double[] values;
  private final @Nullable String[] cells;
  private final StringBuilder text = new StringBuilder();
  private final boolean removesConstant;
  private final List<String> givenMarks;

  /**
   * The input row that the first output row stands beside; negative if it lies before the series.
   */
  private int shift;

  /** Where output rows lie among the input's, if the rate has changed. */
  private double zoom = 1;

  private double origin;

  /** For each series, the rows that have been written at the new rate, and its first time. */
  private final int[] written;

  private final double[] firstTimes;
  private String newline = "\n";

  TableWriter(TableSource source, Task task, SpillFile results) {
    this.source = source;
    this.table = source.table;
    this.task = task;
    this.results = results;
    starts = new long[source.count() + 1];
    lengths = new int[source.count()];
    seen = new int[source.count()];
    written = new int[source.count()];
    firstTimes = new double[source.count()];
    values = new double[source.columns.length];
    cells = new String[table.width];
    givenMarks =
        task.settings().gaps().missing().marks().stream()
            .filter(mark -> !mark.equals(Marks.NONE))
            .toList();
    removesConstant =
        task.settings().steps().size() == 1 && task.settings().steps().get(0).removesConstant();
  }

  void write(Filtered filtered, Output out) throws IOException {
    for (int i = 0; i < lengths.length; i++) {
      Samples samples = filtered.part(i);
      long start = starts[i];
      Strips.each(
          samples.rows(),
          false,
          1,
          task,
          (strip, first, count, buffers) -> {
            results.put(start + (long) first * values.length, strip.doubles, 0, strip.length());
            return null;
          });
      lengths[i] = samples.rows().rows();
      starts[i + 1] = start + (long) lengths[i] * values.length;
      zoom = samples.map(0).zoom();
      origin = samples.map(0).shift();
      shift = zoom == 1 ? (int) Math.ceil(origin) : 0;
    }
    Writer writer = table.text.writer(out);
    double[] record = source.scan.newRecord();
    source.scan.read(0, record);
    try (Lines lines = table.text.lines()) {
      long row = 0;
      for (Line line = lines.record(table.pattern.delimiter);
          line != null;
          line = lines.record(table.pattern.delimiter)) {
        newline = line.ending().isEmpty() ? newline : line.ending();
        if (row < source.scan.rows && line.number() == (long) record[0]) {
          writeRow(table.pattern.cut(line), record);
          if (++row < source.scan.rows) {
            source.scan.read(row, record);
          }
        } else {
          int start = text.length();
          text.append(line.text());
          endLine(line, start);
        }
        if (text.length() > 1 << 15) {
          writer.append(text);
          text.setLength(0);
        }
      }
    }
    writer.append(text).flush();
  }

  /** Writes a row, and those that a mode adds before or after its series. */
  private void writeRow(Line line, double[] record) throws IOException {
    int series = (int) record[1];
    int row = seen[series]++;
    if (zoom != 1) {
      writeResampled(line, series, row, record);
      return;
    }
    for (int extra = shift; row == 0 && extra < 0; extra++) {
      writeExtraRow(line, series, extra);
    }
    if (row >= shift && row < shift + lengths[series]) {
      Arrays.fill(cells, null);
      setFilteredCells(series, row, record);
      int start = text.length();
      line.write(cells, table.pattern.delimiter, text);
      endLine(line, start);
    }
    for (int extra = row + 1;
        seen[series] == source.scan.series.get(series).count && extra < shift + lengths[series];
        extra++) {
      text.append(extra == row + 1 && line.ending().isEmpty() ? newline : "");
      writeExtraRow(line, series, extra);
    }
  }

  /**
   * Writes the rows at the new rate that lie nearest to one of the input's. Other cells are copied
   * from it.
   */
  private void writeResampled(Line line, int series, int row, double[] record) throws IOException {
    int time = source.time;
    if (table.width > values.length + (time < 0 ? 0 : 1) + source.scan.partition.keys().length) {
      task.note("the columns that are not filtered take the nearest row's cell at the new rate");
    }
    firstTimes[series] = row == 0 && time >= 0 ? record[TableScan.HEAD + time] : firstTimes[series];
    boolean last = row == source.scan.series.get(series).count - 1;
    for (;
        written[series] < lengths[series] && (last || origin + written[series] / zoom < row + 0.5);
        written[series]++) {
      Arrays.fill(cells, null);
      setFilteredCells(series, written[series], null);
      if (time >= 0) {
        ColumnStats seen = source.scan.stats[time];
        double step =
            Math.copySign(seen.travelled / seen.steps(), seen.rises > seen.falls ? 1.0 : -1.0);
        double place = origin + written[series] / zoom;
        cells[time] =
            seen.moments > 0
                ? Times.later(line.cell(time), (place - row) * step, Math.abs(step) / zoom)
                : Times.number(firstTimes[series] + place * step, step / zoom)
                    .replace('.', table.decimal);
      }
      int start = text.length();
      line.write(cells, table.pattern.delimiter, text);
      endLine(line, start);
      text.append(line.ending().isEmpty() && written[series] + 1 < lengths[series] ? newline : "");
    }
  }

  /**
   * Writes a row that the mode adds beyond its series, with gaps in the columns that are not
   * filtered.
   */
  private void writeExtraRow(Line neighbour, int series, int row) throws IOException {
    Arrays.fill(cells, spellGap());
    for (int key : source.scan.partition.keys()) {
      cells[key] = neighbour.cell(key);
    }
    setFilteredCells(series, row, null);
    Line blank = new Line(0, "", newline, new int[0]);
    int start = text.length();
    blank.write(cells, table.pattern.delimiter, text);
    endLine(blank, start);
  }

  /**
   * Spells one row's results into {@code cells}, leaving null where the input's text can stay.
   *
   * @param record the input's row, or null if there is none
   */
  private void setFilteredCells(int series, int row, double @Nullable [] record)
      throws IOException {
    results.get(starts[series] + (long) (row - shift) * values.length, values, values.length);
    for (int i = 0; i < values.length; i++) {
      double before = record == null ? Double.NaN : record[TableScan.HEAD + source.columns[i]];
      double value =
          removesConstant && Math.abs(values[i]) < 1e-13 * Math.abs(before) ? 0 : values[i];
      if (Double.isNaN(value)) {
        task.gaps.increment();
        boolean stays = record != null && Double.isNaN(before) && givenMarks.isEmpty();
        cells[source.columns[i]] = stays ? null : spellGap();
      } else if (value != before) {
        if (table.marks.has(source.columns[i], value)) {
          task.movedOffMark.increment();
          value += Math.max(1e-300, 1e-12 * Math.abs(value));
        }
        cells[source.columns[i]] = PlainNumbers.format(value).replace('.', table.decimal);
      }
    }
  }

  /**
   * An empty cell would vanish between spaces or in a row of gaps alone, so a gap is spelled out
   * there.
   */
  private String spellGap() {
    if (!givenMarks.isEmpty()) {
      String mark = givenMarks.get(0);
      return Dialect.isNumber(mark) ? mark.replace('.', table.decimal) : mark;
    }
    return table.pattern.delimiter == ' ' || values.length == table.width ? "NaN" : "";
  }

  /** Ends the line that was written from a place on, in the output's own dialect. */
  private void endLine(Line line, int start) {
    boolean converts = task.converts() && task.to() != Format.TEXT;
    char delimiter = task.to() == Format.TSV ? '\t' : table.decimal == ',' ? ';' : ',';
    if (converts && delimiter != table.pattern.delimiter) {
      String written = text.substring(start);
      Line parted =
          line.cells() == 0 && line.isComment()
              ? null
              : new Line(0, written, "", new int[0]).withCells(table.pattern.delimiter, true);
      if (parted != null && parted.cells() > 0) {
        text.replace(
            start,
            text.length(),
            CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .get()
                .format(IntStream.range(0, parted.cells()).mapToObj(parted::cell).toArray()));
      } else if (written.startsWith("sep=")) {
        text.replace(start, text.length(), "sep=" + delimiter);
      }
    }
    text.append(line.ending());
  }
}
