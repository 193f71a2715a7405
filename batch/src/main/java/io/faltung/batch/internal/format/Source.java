package io.faltung.batch.internal.format;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.spec.Task;
import java.io.Closeable;
import java.io.IOException;

/** An open file, as parts that are filtered each by itself: pages, time points, runs of a table. */
public interface Source extends Closeable {
  /** Returns the number of parts. */
  default int count() {
    return 1;
  }

  /** Returns a part. */
  Samples part(int index) throws IOException;

  /** Returns the axes along which the parts lie, if they make one array. */
  default int[] outer() {
    return count() == 1 ? new int[0] : new int[] {count()};
  }

  /** Returns how many samples the file says that it has, which its parts must add up to. */
  double declared();

  @Override
  default void close() throws IOException {}

  /** Makes a source of an open file. */
  @FunctionalInterface
  interface Reader {
    /** Returns a source, which closes the file when it is closed. */
    Source read(FileBytes file) throws IOException;
  }

  /** Opens a task's input, and closes it again if it cannot be read. */
  static Source open(Task task, Reader reader) throws IOException {
    return open(new FileBytes(task.input()), reader);
  }

  /** Reads an open file, and closes it if it cannot be read. */
  static Source open(FileBytes file, Reader reader) throws IOException {
    try {
      return reader.read(file);
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }
}
