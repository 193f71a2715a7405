package io.faltung.batch;

import io.faltung.batch.internal.base.AtomicFile;
import io.faltung.batch.internal.job.Filters;
import io.faltung.batch.internal.steps.Task;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;

/**
 * What {@code faltung filter} does to one file. Immutable, safe to share between threads, and
 * serializable for sending to another JVM of the same version, kernel files included.
 */
public final class FilterJob implements Serializable {
  private static final long serialVersionUID = 1;

  /** The steps and options. */
  private final Filters filters;

  private FilterJob(Filters filters) {
    this.filters = filters;
  }

  /**
   * Makes a job from the command line's steps and options, such as {@code "--kernel",
   * "gaussian:3"}. Kernel and mask files are read now.
   *
   * @throws IllegalArgumentException if a flag or its value is wrong
   * @throws IOException if a kernel or mask file cannot be read
   */
  public static FilterJob of(String... flags) throws IOException {
    return new FilterJob(Filters.parse(flags));
  }

  /**
   * Filters a file into another, whose ending picks the format. The output appears whole or not at
   * all.
   *
   * @param overwrite whether an existing output may be replaced
   * @throws IOException if the input is bad or the output cannot be written; the message is the
   *     cause
   */
  public Report filter(Path input, Path output, boolean overwrite) throws IOException {
    Task task = filters.task(input, input.toString(), output.toString());
    AtomicFile.write(output, overwrite, out -> filters.run(task, out));
    return new Report(task.notes(), task.warnings());
  }

  /**
   * Filters a stream into another. Neither is closed, and after a failure the output may hold part
   * of a file. The input is first copied to a temporary file, because its format may need seeking.
   *
   * @param inputName a name whose ending gives the input's format
   * @param outputName a name whose ending picks the output's format
   * @throws IOException if the input is bad or the output cannot be written; the message is the
   *     cause
   */
  public Report filter(InputStream input, String inputName, OutputStream output, String outputName)
      throws IOException {
    Task task = filters.run(input, inputName, output, outputName, filters.threads());
    return new Report(task.notes(), task.warnings());
  }

  /**
   * What there is to say of a file that was filtered.
   *
   * @param notes choices that were made, such as which columns were filtered
   * @param warnings what was lost, such as clipped samples
   */
  public record Report(List<String> notes, List<String> warnings) {
    /** Copies the lists. */
    public Report {
      notes = List.copyOf(notes);
      warnings = List.copyOf(warnings);
    }
  }
}
