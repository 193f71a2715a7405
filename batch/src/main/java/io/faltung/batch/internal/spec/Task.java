package io.faltung.batch.internal.spec;

import io.faltung.batch.internal.base.FileWork;
import java.nio.file.Path;

/** One file on its way through a job. */
public final class Task extends FileWork {
  private final Path input;
  private final Settings settings;

  private final Format from;
  private final Format to;
  private final Situation situation;

  /** Describes the work on one file, from one format to another. */
  public Task(
      Path input, Format from, Format to, Situation situation, Settings settings, int threads) {
    super(threads);
    this.situation = situation;
    this.input = input;
    this.from = from;
    this.to = to;
    this.settings = settings;
  }

  /** Returns where the input's bytes are. */
  public Path input() {
    return input;
  }

  /** Returns the input's format. */
  public Format from() {
    return from;
  }

  /** Returns the output's format. */
  public Format to() {
    return to;
  }

  /** Tells whether the output has another format than the input, compression aside. */
  public boolean converts() {
    return to != from.expanded();
  }

  /** Returns what is known of the file from outside it. */
  public Situation situation() {
    return situation;
  }

  /** Tells whether EXIF, XMP, IPTC and text are carried over. */
  public boolean keepsMetadata() {
    return situation.inPlace() || settings.pictures().keepMetadata();
  }

  /**
   * Says that something was made from the unfiltered samples, and is left out. Its loss does not
   * stop work in place.
   */
  public void dropStale(String what) {
    if (situation.inPlace()) {
      note(what);
    } else {
      warn(what);
    }
  }

  /** Returns the job. */
  public Settings settings() {
    return settings;
  }
}
