package io.faltung.batch.internal.format;

import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.util.Set;
import java.util.function.Supplier;

/**
 * A file format.
 *
 * @param name its name in messages
 * @param endings in lower case, parted by spaces
 * @param kind what it holds
 * @param takes the kinds that it can be written from; none if it is only read
 * @param coder makes its reader and writer, which are not loaded until a file needs them
 */
public record Format(
    String name, String endings, Kind kind, Set<Kind> takes, Supplier<Coder> coder) {
  /** A format's reader and writer. */
  public interface Coder {
    /**
     * Tells whether a file that starts so, a byte a character, is in this format whatever its
     * ending.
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
}
