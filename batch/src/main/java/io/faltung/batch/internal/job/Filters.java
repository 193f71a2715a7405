package io.faltung.batch.internal.job;

import io.faltung.batch.internal.array.ArrayFilter;
import io.faltung.batch.internal.audio.AudioFilter;
import io.faltung.batch.internal.base.Causes;
import io.faltung.batch.internal.base.Format;
import io.faltung.batch.internal.base.MemoryBudget;
import io.faltung.batch.internal.image.ImageFilter;
import io.faltung.batch.internal.steps.Settings;
import io.faltung.batch.internal.steps.Step;
import io.faltung.batch.internal.steps.Task;
import io.faltung.batch.internal.table.TableFilter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.ParseResult;

/**
 * A job's steps and settings, and the filter for each kind of file.
 *
 * @param steps what to do, in order
 * @param settings how
 */
public record Filters(List<Step> steps, Settings settings) implements Serializable {
  /** Reads the flags of a job. */
  public static Filters parse(String... flags) throws IOException {
    Settings settings = new Settings();
    return of(settings, Exits.parse(settings, flags), warning -> {});
  }

  /** Checks settings that have been parsed, and reads their kernel files. */
  public static Filters of(Settings settings, ParseResult parsed, Consumer<String> warn)
      throws IOException {
    settings.validate();
    return new Filters(new StepReader(settings, warn).read(parsed), settings);
  }

  /** Returns the most threads for the whole job. */
  public int threads() {
    return settings.threads;
  }

  /** Describes the work on one file, which may use every thread. */
  public Task task(Path input, String inputName, String outputName) throws IOException {
    return task(input, inputName, outputName, threads());
  }

  /** Describes the work on one file. */
  public Task task(Path input, String inputName, String outputName, int threads)
      throws IOException {
    try {
      return new Task(
          input,
          Format.require(inputName),
          Format.require(outputName),
          steps,
          settings,
          threads,
          new MemoryBudget(),
          new ArrayList<>(),
          new ArrayList<>());
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Filters one file. Whatever goes wrong with it is an {@link IOException}. */
  public void run(Task task, OutputStream out) throws IOException {
    try {
      if (task.from().isImage()) {
        ImageFilter.run(task, out);
      } else if (task.from().isTable()) {
        TableFilter.run(task, out);
      } else if (task.from() == Format.WAV) {
        AudioFilter.run(task, out);
      } else {
        ArrayFilter.run(task, out);
      }
    } catch (IllegalArgumentException | ArithmeticException | OutOfMemoryError e) {
      throw new IOException(Causes.of(e), e);
    } finally {
      task.memory().release();
    }
  }

  /** Filters a stream, by way of a temporary file, and returns what there is to say of it. */
  public Task run(
      InputStream in, String inputName, OutputStream out, String outputName, int threads)
      throws IOException {
    Path spool = Files.createTempFile("faltung-", ".input");
    try {
      Task task = task(spool, inputName, outputName, threads);
      try (OutputStream copy = Files.newOutputStream(spool)) {
        in.transferTo(copy);
      }
      run(task, out);
      return task;
    } finally {
      Files.deleteIfExists(spool);
    }
  }
}
