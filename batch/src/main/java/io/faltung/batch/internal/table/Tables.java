package io.faltung.batch.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.faltung.batch.internal.array.ArrayResult;
import io.faltung.batch.internal.array.NumbersWriter;
import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.base.TableOptions;
import io.faltung.batch.internal.format.Coder;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.rows.Strips;
import io.faltung.batch.internal.spec.Settings;
import io.faltung.batch.internal.spec.Task;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.util.List;

/**
 * Text tables. A table is walked once to read its numbers, and once more to write it with the new
 * ones.
 */
public final class Tables implements Coder {
  /** Creates the reader and writer. */
  public Tables() {}

  @Override
  public Source read(Task task) throws IOException {
    Settings settings = task.settings();
    TableOptions options = settings.table();
    Text text = Text.of(() -> Files.newInputStream(task.input()), options.encoding());
    Table table = new Table(text, options, Marks.of(settings.gaps().missing()), true);
    TableScan scan = new TableScan(table, settings, Partition.given(table, options));
    try {
      if (scan.rows == 0) {
        throw new IOException("the table has no data below its header");
      }
      // Only a whole walk shows what marks a gap and where a run ends, so such a table is walked
      // again.
      Marks marks = table.marks.withFound(table, scan.stats, task::note);
      if (marks != null) {
        scan.close();
        scan = new TableScan(new Table(text, options, marks, true), settings, scan.partition);
      }
      Partition partition = Partition.found(scan, options, task::note);
      if (partition != null) {
        scan.close();
        scan = new TableScan(scan.table, settings, partition);
      }
      return new TableSource(scan, task);
    } catch (IOException | RuntimeException e) {
      scan.close();
      throw e;
    }
  }

  @Override
  public void write(Filtered source, Task task, Output out) throws IOException {
    if (!(source.stored() instanceof TableSource table)) {
      writeArray(source, task, out);
      return;
    }
    if (task.settings().type() != null) {
      task.note("--type does not apply to text");
    }
    try (SpillFile results = new SpillFile()) {
      new TableWriter(table, task, results).write(source, out);
    }
  }

  private static void writeArray(Filtered source, Task task, Output out) throws IOException {
    ArrayResult result = ArrayResult.of(source, task);
    if (result.writeExact(task, out)) {
      return;
    }
    Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    List<String> marks = task.settings().gaps().missing().marks();
    for (int i = 0; i < source.count(); i++) {
      Samples part = source.part(i);
      int[] shape = ArrayResult.shape(source, part);
      char separator = NumbersWriter.separator(task.to(), shape);
      int width = shape.length < 2 ? 1 : shape[1];
      int parts = part.rows().last();
      Strips.each(
          part.rows(),
          part.single(),
          1,
          task,
          (values, first, count, buffers) ->
              () -> {
                long index = (long) first * part.rows().width() / parts;
                for (int at = 0; at < values.length(); at += parts) {
                  double real = values.get(at);
                  task.gaps.add(Double.isNaN(real) ? 1 : 0);
                  String text =
                      !result.stored().isFloat()
                          ? Decimals.format(Math.rint(real))
                          : result.stored().bits() <= 32
                              ? Decimals.format((float) real)
                              : Decimals.format(real);
                  writer.append(Double.isNaN(real) && !marks.isEmpty() ? marks.get(0) : text);
                  if (parts == 2) {
                    writer
                        .append(values.get(at + 1) < 0 ? '-' : '+')
                        .append(Decimals.format(Math.abs(values.get(at + 1))))
                        .append('j');
                  }
                  writer.append(++index % width == 0 ? '\n' : separator);
                }
              });
    }
    writer.flush();
  }
}
