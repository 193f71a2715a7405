package io.faltung.batch;

import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.flags.FlagParser;
import io.faltung.batch.internal.job.FileFilter;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * What {@code faltung filter} does to one file. Immutable, safe to share between threads, and
 * serializable for sending to another JVM of the same version, kernel files included.
 *
 * <pre>{@code
 * FilterJob blur = FilterJob.builder().kernel("gaussian:2").build();
 * blur.filter(Path.of("testdata/sample.png"), Path.of("blurred.png"), false);
 * }</pre>
 */
public final class FilterJob implements Serializable {
  private static final long serialVersionUID = 5;

  /** The steps and options. */
  private final FileFilter filter;

  /** What was passed over in kernel and mask files. */
  private final List<String> warnings;

  FilterJob(FileFilter filter, List<String> warnings) {
    this.filter = filter;
    this.warnings = List.copyOf(warnings);
  }

  /** Starts a job that has no steps yet. */
  public static FilterJobBuilder builder() {
    return new FilterJobBuilder();
  }

  /**
   * Makes a job from the command line's steps and options, such as {@code "--kernel",
   * "gaussian:3"}. Kernel and mask files are read now.
   *
   * @throws IllegalArgumentException if a flag or its value is wrong
   * @throws IOException if a kernel or mask file cannot be read
   */
  public static FilterJob of(String... flags) throws IOException {
    FilterJobBuilder builder = builder();
    for (FlagParser.Given flag : FlagParser.ofJob(flags)) {
      builder.flag(flag.name(), flag.value());
    }
    return builder.build();
  }

  /** Returns the most threads that one file may use. */
  public int threads() {
    return filter.threads();
  }

  /** Returns the same job on at most this many threads, which gives the same bytes. */
  public FilterJob withThreads(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("--threads is at least 1, not " + threads);
    }
    return new FilterJob(
        new FileFilter(filter.settings(), filter.inputFormat(), threads), warnings);
  }

  /** Returns what was passed over in the job's kernel and mask files. */
  public List<String> warnings() {
    return warnings;
  }

  /**
   * Filters a file into another, whose ending picks the format. The output appears whole or not at
   * all. A picture's sidecars, such as its world file, arrive with it.
   *
   * @param overwrite whether an existing output may be replaced
   * @throws IOException if the input is bad or the output cannot be written; the message is the
   *     cause
   */
  public Report filter(Path input, Path output, boolean overwrite) throws IOException {
    return report(seekable(input, file -> filter.filter(file, input, output, overwrite)));
  }

  /**
   * Filters a stream into another. Neither is closed, and after a failure the output may hold part
   * of a file. Both go through temporary files, because their formats may need seeking.
   *
   * @param inputName a name whose ending gives the input's format
   * @param outputName a name whose ending picks the output's format
   * @throws IOException if the input is bad or the output cannot be written; the message is the
   *     cause
   */
  public Report filter(InputStream input, String inputName, OutputStream output, String outputName)
      throws IOException {
    try (Output out = Output.temporary()) {
      Task task = spooled(input, file -> filter.filter(file, inputName, outputName, out));
      out.written().copy(0, out.position(), output);
      return report(task);
    }
  }

  /**
   * Says, in the notes, how a file would be read, and writes nothing.
   *
   * @throws IOException if the input is bad or cannot become that output; the message is the cause
   */
  public Report describe(Path input, String outputName) throws IOException {
    return report(seekable(input, file -> filter.describe(file, input.toString(), outputName)));
  }

  /** As {@link #describe(Path, String)}, for a stream, which is read to its end and not closed. */
  public Report describe(InputStream input, String inputName, String outputName)
      throws IOException {
    return report(spooled(input, file -> filter.describe(file, inputName, outputName)));
  }

  private interface Work {
    Task on(Path file) throws IOException;
  }

  /** A named pipe can be read only once. */
  private static Task seekable(Path input, Work work) throws IOException {
    if (Files.isRegularFile(input)) {
      return work.on(input);
    }
    try (InputStream pipe = Files.newInputStream(input)) {
      return spooled(pipe, work);
    }
  }

  private static Task spooled(InputStream input, Work work) throws IOException {
    Path spool = Files.createTempFile("faltung-", ".input");
    try {
      try (OutputStream copy = Files.newOutputStream(spool)) {
        input.transferTo(copy);
      }
      return work.on(spool);
    } finally {
      Files.deleteIfExists(spool);
    }
  }

  private static Report report(Task task) {
    return new Report(task.notes(), task.warnings());
  }

  /**
   * What there is to say of a file that was filtered.
   *
   * @param notes choices that were made, such as which columns were filtered
   * @param warnings what the input has and the output lacks, such as its metadata
   */
  public record Report(List<String> notes, List<String> warnings) {
    /** Copies the lists. */
    public Report {
      notes = List.copyOf(notes);
      warnings = List.copyOf(warnings);
    }
  }
}
