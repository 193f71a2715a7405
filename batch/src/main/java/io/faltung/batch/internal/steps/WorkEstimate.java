package io.faltung.batch.internal.steps;

import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.Taps;
import io.faltung.batch.internal.spec.Task;
import io.faltung.simd.Simd;

/**
 * Judges from one file how much work a whole command holds, and starts on the vector kernels at
 * once if that will repay their warm-up. It affects speed, never a result.
 */
public final class WorkEstimate {
  /** On this many terms, the plain loops lose about as much time as the warm-up takes. */
  private static final double REPAYS = 3e9;

  private static volatile long allBytes;

  private WorkEstimate() {}

  /** Says how large all the command's files are together. */
  public static void expect(long bytes) {
    allBytes = bytes;
  }

  /** Takes note of a convolution that gives these rows of one file. */
  static void note(Task task, Rows rows, Taps taps) {
    // A caller's own path, which may be on any file system, comes with no total.
    double files = allBytes == 0 ? 1 : allBytes / (task.input().toFile().length() + 1.0);
    if (files * rows.rows() * rows.width() * taps.terms() > REPAYS) {
      Simd.endColdStart();
    }
  }
}
