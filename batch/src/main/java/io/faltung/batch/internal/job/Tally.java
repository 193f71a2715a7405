package io.faltung.batch.internal.job;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Counts what became of a job's files, and prints their messages. An error is printed at once.
 * Notes and warnings wait, so that equal ones can be folded into one. Threads may share it.
 */
public final class Tally {
  private static final int MOST_WAITING = 200;
  private static final int MOST_NAMED = 3;

  private final Consumer<String> say;
  private final boolean quiet;
  private final long started = System.nanoTime();
  private final Map<String, Like> waiting = new LinkedHashMap<>();
  private final SortedSet<String> endings = new TreeSet<>();
  private boolean convertible;
  private long done;
  private long skipped;
  private long failed;
  private long ignored;

  private static final class Like {
    final List<String> first = new ArrayList<>();
    long count;
  }

  /** Starts counting; messages go to {@code say}, and if it is to be quiet, no notes do. */
  public Tally(Consumer<String> say, boolean quiet) {
    this.say = say;
    this.quiet = quiet;
  }

  /** Says something of the whole job. */
  public synchronized void say(String message) {
    say.accept(message);
  }

  /** Counts a file that was filtered. */
  public synchronized void filtered(String input, List<String> notes, List<String> warnings) {
    done++;
    for (String note : quiet ? List.<String>of() : notes) {
      fold(input, note);
    }
    for (String warning : warnings) {
      fold(input, "warning: " + warning);
    }
    if (waiting.size() > MOST_WAITING) {
      // Those that have come only once are least likely to come again.
      waiting.forEach(
          (text, like) -> {
            if (like.count == 1) {
              say(text, like);
            }
          });
      waiting.values().removeIf(like -> like.count == 1);
    }
  }

  private void fold(String input, String text) {
    Like like = waiting.computeIfAbsent(text, key -> new Like());
    if (like.count++ < MOST_NAMED) {
      like.first.add(input);
    }
  }

  private void say(String text, Like like) {
    Collections.sort(like.first);
    say.accept(
        like.count == 1
            ? like.first.get(0) + ": " + text
            : like.count
                + " files ("
                + String.join(", ", like.first)
                + (like.count > MOST_NAMED ? ", …" : "")
                + "): "
                + text);
  }

  /** Counts a file whose output was there already. */
  public synchronized void skip() {
    skipped++;
  }

  /** Counts a file that failed. */
  public synchronized void fail(String input, String cause) {
    failed++;
    say.accept(input + ": error: " + cause);
  }

  /** Counts a file of no known format, or of one that could be read but not written. */
  synchronized void ignore(String ending, boolean readable) {
    ignored++;
    convertible |= readable;
    if (endings.size() < 20) {
      endings.add(ending.isEmpty() ? "no ending" : "." + ending);
    }
  }

  /** Returns the exit status: 1 if a file failed, or if there was none to filter. */
  public synchronized int status() {
    return failed > 0 || done + skipped == 0 ? 1 : 0;
  }

  /** Returns how many files were filtered, skipped and failed. */
  public synchronized long[] counts() {
    return new long[] {done, skipped, failed};
  }

  /**
   * Says all that has waited, and then the job in one line, with a verb for its files and anything
   * more.
   */
  public synchronized void finish(String verb, String more) {
    waiting.forEach(this::say);
    waiting.clear();
    long tenths = (System.nanoTime() - started + 50_000_000) / 100_000_000;
    String passed =
        ignored == 0
            ? ""
            : ", "
                + ignored
                + " of other formats passed over ("
                + String.join(", ", endings)
                + (convertible ? "; --format converts those that are only read)" : ")");
    if (!quiet || status() != 0) {
      say.accept(
          done
              + " "
              + verb
              + ", "
              + skipped
              + " skipped, "
              + failed
              + " failed"
              + passed
              + " in "
              + tenths / 10
              + "."
              + tenths % 10
              + " s"
              + more);
    }
  }
}
