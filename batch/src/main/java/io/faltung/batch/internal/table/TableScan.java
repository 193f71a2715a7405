package io.faltung.batch.internal.table;

import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.Settings;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * One walk through a table, which spills its numbers and gathers the statistics of each column. A
 * series is the rows of one run and one group.
 */
final class TableScan implements Table.Visitor, Closeable {
  /** A spilled row starts with its line's number and its series. */
  static final int HEAD = 2;

  final Table table;
  final ColumnStats[] stats;
  final SpillFile spill = new SpillFile();
  final List<Series> series = new ArrayList<>();
  final Partition partition;
  long rows;
  int runs = 1;

  private final Map<String, Series> open = new HashMap<>();
  private final boolean timed;
  private final double[] record;

  /** The rows that are filtered as one signal, with the last value and step of each column. */
  static final class Series {
    final int index;
    final long firstRow;
    int count;
    private double start;
    private double[] last = {};
    private double[] steps = {};

    Series(int index, long firstRow) {
      this.index = index;
      this.firstRow = firstRow;
    }
  }

  /** Walks a table. */
  TableScan(Table table, Settings settings, Partition partition) throws IOException {
    this.table = table;
    this.partition = partition;
    timed = settings.needsRate() || settings.sampleRate() > 0;
    stats = Stream.generate(ColumnStats::new).limit(table.width).toArray(ColumnStats[]::new);
    record = new double[HEAD + table.width];
    try {
      table.walk(this);
    } catch (IOException e) {
      spill.close();
      throw e;
    }
  }

  @Override
  public void row(Row row, boolean headed, boolean paused) throws IOException {
    String key = partition.groupOf(row.line);
    Series current = open.get(key);
    int first = table.pattern.numeric[0];
    // After a pause, an axis that starts over is another run too.
    boolean restarts =
        paused
            && current != null
            && current.count > 2
            && row.values[first] == current.start
            && stats[first].isStrict()
            && table.width > 1;
    if (headed || restarts) {
      open.values().forEach(done -> done.last = done.steps = new double[0]);
      open.clear();
      current = null;
      runs++;
    } else if (current != null && partition.breaks().get((int) Math.min(rows, Integer.MAX_VALUE))) {
      current.last = current.steps = new double[0];
      current = null;
      runs++;
    }
    if (current == null) {
      current = new Series(series.size(), rows);
      current.start = row.values[first];
      current.last = DoubleStream.generate(() -> Double.NaN).limit(table.width).toArray();
      current.steps = new double[table.width];
      series.add(current);
      open.put(key, current);
    }
    gatherStats(row, current);
    current.count = Rows.length(current.count + 1.0);
    record[0] = (double) row.line.number();
    record[1] = current.index;

    spill.put(rows++ * record.length, record, 0, record.length);
  }

  private void gatherStats(Row row, Series current) {
    for (int column = 0, tied = 0; column < stats.length; column++) {
      record[HEAD + column] = stats[column].add(row, column);
      boolean clock = timed && row.kinds[column] == Cell.MOMENT;
      double value = clock ? Clock.seconds(row.line.cell(column)) : row.values[column];
      double step = value - current.last[column];
      step += clock && step < -Clock.DAY / 2 ? Clock.DAY : 0;
      if (!Double.isNaN(step)) {
        stats[column].step(step, current.steps[column], tied);
        current.steps[column] = step;
      }
      current.last[column] = Double.isNaN(value) ? current.last[column] : value;
      tied = step == 0 ? tied + 1 : 0;
    }
  }

  /** Reads a spilled row. */
  void read(long row, double[] into) throws IOException {
    spill.get(row * into.length, into, into.length);
  }

  double[] newRecord() {
    return new double[record.length];
  }

  @Override
  public void close() throws IOException {
    spill.close();
  }
}
