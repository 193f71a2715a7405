package io.faltung.batch.internal.job;

import io.faltung.batch.internal.base.Causes;
import io.faltung.batch.internal.base.Delivery;
import io.faltung.batch.internal.base.Gzip;
import io.faltung.batch.internal.base.MemoryBudget;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.sidecar.Sidecars;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.internal.spec.Kind;
import io.faltung.batch.internal.spec.Settings;
import io.faltung.batch.internal.spec.Situation;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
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
   * Filters a file into another, which arrives with its sidecars or not at all. Whatever goes wrong
   * is an {@link IOException}.
   *
   * @param content the input, or a copy of it that can be read more than once
   */
  public Task filter(Path content, Path input, Path output, boolean overwrite) throws IOException {
    try (Sidecars sidecars = new Sidecars(input, output);
        Delivery delivery = new Delivery(output, overwrite, sidecars.situation().inPlace())) {
      Task done =
          open(
              content,
              input.toString(),
              output.toString(),
              sidecars,
              (source, to, task) -> {
                delivery.write(out -> write(source, to, output.toString(), task, out));
                sidecars.deliver(delivery, overwrite);
                if (task.situation().inPlace() && !task.warnings().isEmpty()) {
                  throw new IOException(
                      "in place this would be lost for good: "
                          + String.join("; ", task.warnings())
                          + "; write the result to another file");
                }
                reportCounts(to, task);
              });
      delivery.commit();
      return done;
    }
  }

  /** Filters a file that has no sidecars into one that has none. */
  public Task filter(Path input, String inputName, String outputName, Output out)
      throws IOException {
    return open(
        input,
        inputName,
        outputName,
        null,
        (source, to, task) -> {
          write(source, to, outputName, task, out);
          reportCounts(to, task);
        });
  }

  private static void write(Filtered source, Format to, String outputName, Task task, Output out)
      throws IOException {
    if (Names.ending(outputName).toLowerCase(Locale.ROOT).endsWith(".gz")) {
      Gzip.write(plain -> Formats.coder(to).write(source, task, plain), out);
    } else {
      Formats.coder(to).write(source, task, out);
    }
  }

  private void reportCounts(Format to, Task task) {
    if (task.movedOffMark.sum() > 0) {
      task.note(
          task.movedOffMark.sum()
              + " results equal the value that marks a gap, and are given the next value so that they stay valid");
    }
    long gaps = task.gaps.sum();
    if (gaps > 0) {
      task.note(
          gaps
              + (settings.gaps().keep()
                  ? " samples stay gaps"
                  : settings.gaps().skip()
                      ? " outputs stay gaps: their window has no data, or is that of a slope and holds a gap"
                      : " outputs are gaps, because their window holds one; --skip-nan fills them from their neighbours"));
    }
    long clipped = task.clipped.sum();
    if (clipped > 0 && to.kind() == Kind.AUDIO) {
      task.warn(
          clipped + " samples clipped; without --no-fit the output is scaled so that none do");
    } else if (clipped > 0) {
      String message =
          clipped
              + " samples clipped; a wider --type, such as float32 in a TIFF, or a .npy keeps them";
      // A picture's overshoot is meant to be clipped.
      if (settings.type() == null) {
        task.note(message);
      } else {
        task.warn(message);
      }
    }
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
      Format given = Formats.ofInput(inputName, inputFormat);
      Format named = given != null ? given : Formats.ofUnknownEnding(input);
      Format to =
          Format.of(outputName) == null
                  && Names.ending(outputName).equalsIgnoreCase(Names.ending(inputName))
              ? named
              : Formats.require(outputName);
      if (!to.takes().contains(named.kind())) {
        throw new IOException(
            to.takes().isEmpty()
                ? to.toString()
                    + " is read, but not written; give the output another ending, or pass --format"
                : named + " cannot be written as " + to);
      }
      Format from = Objects.requireNonNull(Formats.byContent(input, named));
      Situation situation =
          sidecars != null
              ? sidecars.situation()
              : new Situation(
                  Names.own(inputName).equals(Names.own(outputName)), false, false, false);
      Task task = new Task(input, from, to, situation, settings, threads);
      if (sidecars != null) {
        sidecars.open(task);
      }
      memory = task.memory();
      try (Source source = Formats.coder(from).read(task)) {
        work.on(
            new Filtered(source, sidecars == null ? Filtered.Surroundings.NONE : sidecars, task),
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
