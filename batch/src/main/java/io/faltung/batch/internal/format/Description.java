package io.faltung.batch.internal.format;

import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.util.Arrays;

/**
 * The meaning that a file gives its samples, such as colours or a sample rate, which decides how
 * they are filtered.
 */
public interface Description {
  /** Returns samples that have this description after the job's steps. Their gaps are NaN. */
  Samples filter(Samples stored, Task task) throws IOException;

  /** Returns how the samples were read, in words for a person. */
  String summary(Samples stored);

  /**
   * Returns the shape that the samples have as an array, which has no channel axis of length one.
   */
  default int[] arrayShape(Samples samples) {
    int[] shape = samples.rows().shape();
    return samples.rows().last() == 1 ? Arrays.copyOf(shape, shape.length - 1) : shape;
  }

  /** Returns the value that a reader gives for a number as it stands in the file. */
  default double valueOf(double stored) {
    return stored;
  }

  /** Warns of what an array cannot hold. */
  default void warnOfArray(Task task) {}
}
