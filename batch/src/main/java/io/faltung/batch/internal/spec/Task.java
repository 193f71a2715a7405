package io.faltung.batch.internal.spec;

import io.faltung.batch.internal.base.FileWork;
import java.nio.file.Path;

/** One file on its way through a job. */
public final class Task extends FileWork {
  private final Path input;
  private final Settings settings;

  private final String from;
  private final String to;
  private final boolean keepsName;

  /**
   * Describes the work on one file, from one format, by name, to another.
   *
   * @param keepsName whether the output has the input's own name, in whichever folder
   */
  public Task(
      Path input, String from, String to, boolean keepsName, Settings settings, int threads) {
    super(threads);
    this.keepsName = keepsName;
    this.input = input;
    this.from = from;
    this.to = to;
    this.settings = settings;
  }

  /** Returns where the input's bytes are. */
  public Path input() {
    return input;
  }

  /** Returns the name of the format that the input's ending gives. */
  public String from() {
    return from;
  }

  /** Returns the name of the output's format. */
  public String to() {
    return to;
  }

  /** Tells whether the output has the input's own name, so that links between files still hold. */
  public boolean mirrorsInput() {
    return keepsName;
  }

  /** Returns the job. */
  public Settings settings() {
    return settings;
  }
}
