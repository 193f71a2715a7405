package io.faltung.batch.internal.job;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The file system operations that a job needs, to find its inputs and name its outputs. */
public interface Tree {
  /**
   * A file or folder.
   *
   * @param path where it is
   * @param name the last part of that
   * @param folder whether it is a folder
   * @param size its bytes
   * @param spellable whether its name is text in the locale's encoding; if not, it cannot be
   *     opened, and its path is escaped as in a URL
   */
  record Entry(String path, String name, boolean folder, long size, boolean spellable) {}

  /** Returns what is at a path, or null. */
  @Nullable Entry find(String path) throws IOException;

  /** Returns the contents of a folder. */
  List<Entry> list(String folder) throws IOException;

  /** Returns a name within a folder. */
  String resolve(String folder, String name);

  /** Returns one spelling for all the paths that lead to the same place. */
  String identity(String path) throws IOException;
}
