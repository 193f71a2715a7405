package io.faltung.batch.internal.job;

import io.faltung.batch.internal.base.Causes;
import io.faltung.batch.internal.base.Gzip;
import io.faltung.batch.internal.base.MemoryBudget;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Format;
import io.faltung.batch.internal.format.Kind;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.spec.Settings;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Takes one file through a job: a reader gives typed samples and their description, the steps turn
 * strips into strips, and a writer takes both.
 *
 * @param settings the job
 * @param inputFormat the ending to assume where an input's own gives no format
 * @param threads the most for one file
 */
public record FileFilter(Settings settings, @Nullable String inputFormat, int threads)
    implements Serializable {
  /** What is done with a file once it is open. */
  @FunctionalInterface
  private interface Work {
    void on(Filtered source, Format to, Task task) throws IOException;
  }

  /**
   * Filters a file. Whatever goes wrong with it is an {@link IOException}.
   *
   * @param sidecars the files beside it, unless it is a stream
   */
  public Task filter(
      Path input, String inputName, String outputName, @Nullable Sidecars sidecars, Output out)
      throws IOException {
    return open(
        input,
        inputName,
        outputName,
        sidecars,
        (source, to, task) -> {
          if (Names.ending(outputName).toLowerCase(Locale.ROOT).endsWith(".gz")) {
            Gzip.write(plain -> to.coder().get().write(source, task, plain), out);
          } else {
            to.coder().get().write(source, task, out);
          }
          Samples written = source.latest();
          if (sidecars != null && written != null && written.description() instanceof Picture) {
            sidecars.update(written, task);
          }
          if (task.movedOffMark.sum() > 0) {
            task.warn(
                task.movedOffMark.sum()
                    + " results equal the value that marks a gap, and are given the next value so that they stay valid");
          }
          long gaps = task.gaps.sum();
          if (gaps > 0 && task.keepsGaps()) {
            task.note(gaps + " samples stay gaps");
          } else if (gaps > 0) {
            task.warn(
                gaps
                    + (settings.gaps().skip()
                        ? " outputs stay gaps: their window has no data, or is that of a slope and holds a gap"
                        : " outputs are gaps, because their window holds one; --skip-nan fills them from their neighbours"));
          }
          if (task.clipped.sum() > 0) {
            task.warn(
                task.clipped.sum()
                    + " samples clipped; "
                    + (to.kind() == Kind.AUDIO
                        ? "--fit scales the output so that none do"
                        : "a wider --type, such as float32 in a TIFF, or a .npy keeps them"));
          }
        });
  }

  /**
   * Reads a file as far as is needed to say, in the task's first note, how it would be filtered.
   */
  public Task describe(Path input, String inputName, String outputName) throws IOException {
    return open(
        input,
        inputName,
        outputName,
        null,
        (source, to, task) -> {
          Samples first = source.stored().part(0);
          task.note(
              "read as "
                  + task.from()
                  + ": "
                  + (source.count() > 1 && !(first.description() instanceof Source)
                      ? source.count() + " parts, the first with "
                      : "")
                  + first.description().summary(first));
          for (Step step : settings.steps()) {
            double heap = step.heap(first.rows().shape(), first.axes(), settings.limits());
            if (heap > 0) {
              task.note("it needs a heap of about " + task.memory().megabytes(heap) + " MB");
            }
          }
        });
  }

  private Task open(
      Path input, String inputName, String outputName, @Nullable Sidecars sidecars, Work work)
      throws IOException {
    MemoryBudget memory = null;
    try {
      Format named = Formats.ofInput(inputName, inputFormat);
      if (named == null) {
        throw new IOException("its ending gives no format; " + Formats.advice(input));
      }
      Format to =
          Formats.of(outputName) == null
                  && Names.ending(outputName).equalsIgnoreCase(Names.ending(inputName))
              ? named
              : Formats.require(outputName);
      if (!to.takes().contains(named.kind())) {
        throw new IOException(
            to.takes().isEmpty()
                ? to.name()
                    + " is read, but not written; give the output another ending, or pass --format"
                : named.name() + " cannot be written as " + to.name());
      }
      Format from = Objects.requireNonNull(Formats.byContent(input, named));
      Task task =
          new Task(
              input,
              from.name(),
              to.name(),
              Names.own(inputName).equals(Names.own(outputName)),
              settings,
              threads);
      if (sidecars != null) {
        sidecars.open();
      }
      memory = task.memory();
      try (Source source = from.coder().get().read(task)) {
        work.on(
            new Filtered(
                source, sidecars == null ? UnaryOperator.identity() : sidecars::complete, task),
            to,
            task);
      }
      if (settings.strict() && !task.warnings().isEmpty()) {
        throw new IOException(String.join("; ", task.warnings()) + " (--strict)");
      }
      return task;
    } catch (IllegalArgumentException | ArithmeticException | OutOfMemoryError e) {
      throw new IOException(Causes.of(e), e);
    } finally {
      if (memory != null) {
        memory.release();
      }
    }
  }
}
