package io.faltung.batch.internal.steps;

import io.faltung.batch.internal.base.Format;
import io.faltung.batch.internal.base.MemoryBudget;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * One file on its way through a job.
 *
 * @param input where its bytes are
 * @param from its format
 * @param to the output's format
 * @param steps what to do
 * @param settings how
 * @param threads the most that this file may use
 * @param memory its share of the heap
 * @param notes choices that were made
 * @param warnings what was lost
 */
public record Task(
    Path input,
    Format from,
    Format to,
    List<Step> steps,
    Settings settings,
    int threads,
    MemoryBudget memory,
    List<String> notes,
    List<String> warnings) {
  /** Makes the steps ready for this file. */
  public Chain chain(Chain.Context context) {
    return chain(context, 1);
  }

  /** Makes the steps ready for one of several threads that share this file. */
  public Chain chain(Chain.Context context, int sharing) {
    return new Chain(steps, settings, context, Math.max(1, threads / sharing));
  }

  /** Throws unless the input can be turned into the output's format. */
  public void requireOutput(boolean possible) throws IOException {
    if (!possible) {
      throw new IOException(from + " cannot be written as " + to);
    }
  }

  /** Warns if outputs have no value. */
  public void warnOfGaps(long count) {
    if (count > 0) {
      warnings.add(
          count
              + (settings.skipNan
                  ? " outputs have no data in their window, and stay gaps"
                  : " outputs are gaps, because their window holds one; --skip-nan fills them from their neighbours"));
    }
  }
}
