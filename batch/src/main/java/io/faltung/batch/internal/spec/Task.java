package io.faltung.batch.internal.spec;

import io.faltung.batch.internal.base.MemoryBudget;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;

/** One file on its way through a job, and what there is to say of it. Its threads may share it. */
public final class Task {
  private final Path input;
  private final Settings settings;
  private final int threads;
  private final String from;
  private final String to;
  private final MemoryBudget memory = new MemoryBudget();
  private final Set<String> notes = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  /** Outputs that lay beyond their type's range. */
  public final LongAdder clipped = new LongAdder();

  /** Outputs that have no value. */
  public final LongAdder gaps = new LongAdder();

  /** Describes the work on one file, from one format, by name, to another. */
  public Task(Path input, String from, String to, Settings settings, int threads) {
    this.input = input;
    this.from = from;
    this.to = to;
    this.settings = settings;
    this.threads = threads;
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

  /** Returns the job. */
  public Settings settings() {
    return settings;
  }

  /** Returns the most threads that this file may use. */
  public int threads() {
    return threads;
  }

  /** Returns its share of the heap. */
  public MemoryBudget memory() {
    return memory;
  }

  /** Says a choice that was made, once. */
  public synchronized void note(String note) {
    notes.add(note);
  }

  /** Says what was lost or guessed, once. */
  public synchronized void warn(String warning) {
    warnings.add(warning);
  }

  /** Returns the choices that were made. */
  public synchronized List<String> notes() {
    return List.copyOf(notes);
  }

  /** Returns what was lost or guessed. */
  public synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }
}
