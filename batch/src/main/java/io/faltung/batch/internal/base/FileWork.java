package io.faltung.batch.internal.base;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;

/** One file's share of threads and memory, and its notes and warnings. Its threads may share it. */
public class FileWork {
  private final int threads;

  private volatile boolean altered;
  private final MemoryBudget memory = new MemoryBudget();
  private final Set<String> notes = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  /** Outputs that lay beyond their type's range. */
  public final LongAdder clipped = new LongAdder();

  /** Outputs that came out as the mark for a gap, and were given the next value instead. */
  public final LongAdder movedOffMark = new LongAdder();

  /** Outputs that have no value. */
  public final LongAdder gaps = new LongAdder();

  /** Starts work on at most this many threads. */
  public FileWork(int threads) {
    this.threads = threads;
  }

  /** Returns the most threads that this file may use. */
  public int threads() {
    return threads;
  }

  /** Returns its share of the heap. */
  public MemoryBudget memory() {
    return memory;
  }

  /** Says that the steps change the values, so that what was true of them may not stay so. */
  public void alter() {
    altered = true;
  }

  /** Tells whether the steps change the values. */
  public boolean isAltered() {
    return altered;
  }

  /** Says a choice that was made, once. */
  public synchronized void note(String note) {
    notes.add(note);
  }

  /**
   * Says, once, what the input has and the output lacks. What may make the output wrong is refused
   * instead.
   */
  public synchronized void warn(String warning) {
    warnings.add(warning);
  }

  /** Returns the choices that were made. */
  public synchronized List<String> notes() {
    return List.copyOf(notes);
  }

  /** Returns what the input has and the output lacks. */
  public synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }
}
