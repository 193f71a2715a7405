package io.faltung.batch.internal.format;

import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;

/** A format's reader and writer. */
public interface Coder {
  /**
   * Tells whether a file that starts so, a byte a character, is in this format whatever its ending.
   */
  default boolean recognizes(String start) {
    return false;
  }

  /** Opens the task's input. */
  Source read(Task task) throws IOException;

  /** Writes samples that have been through the steps. */
  default void write(Filtered source, Task task, Output out) throws IOException {
    throw new IOException(task.to() + " is read, but not written");
  }
}
