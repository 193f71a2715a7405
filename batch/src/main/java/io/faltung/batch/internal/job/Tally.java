package io.faltung.batch.internal.job;

import io.faltung.batch.internal.steps.Task;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Counts what became of a job's files, and says what there is to say of each. Threads may share it.
 */
public final class Tally {
  private final Consumer<String> say;
  private final long started = System.nanoTime();
  private long done;
  private long skipped;
  private long failed;
  private long ignored;

  /** Starts counting; messages go to {@code say}. */
  public Tally(Consumer<String> say) {
    this.say = say;
  }

  /** Returns what there is to say of a file that was filtered. */
  public static List<String> messages(String input, Task task) {
    return Stream.concat(
            task.notes().stream(), task.warnings().stream().map(warning -> "warning: " + warning))
        .map(text -> input + ": " + text)
        .toList();
  }

  /** Returns the message for a file that failed. */
  public static String failure(String input, String cause) {
    return input + ": error: " + cause;
  }

  /** Counts a file that failed. */
  public void fail(String input, String cause) {
    add(0, 0, 1, List.of(failure(input, cause)));
  }

  /** Counts a file of no known format. */
  public synchronized void ignore() {
    ignored++;
  }

  /** Counts files, and says their messages. */
  public synchronized void add(long filtered, long existing, long failures, List<String> messages) {
    done += filtered;
    skipped += existing;
    failed += failures;
    messages.forEach(say);
  }

  /** Returns the exit status: 1 if a file failed, or if there was none to filter. */
  public synchronized int status() {
    return failed > 0 || done + skipped == 0 ? 1 : 0;
  }

  /** Returns how many files were filtered, skipped and failed. */
  public synchronized long[] counts() {
    return new long[] {done, skipped, failed};
  }

  /** Returns the job in one line. */
  public synchronized String summary() {
    return String.format(
        Locale.ROOT,
        "%d filtered, %d skipped, %d failed%s in %.1f s",
        done,
        skipped,
        failed,
        ignored > 0 ? ", " + ignored + " of other formats passed over" : "",
        (System.nanoTime() - started) / 1e9);
  }
}
