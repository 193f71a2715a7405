package io.faltung.batch.internal.job;

import io.faltung.batch.internal.base.Causes;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** This machine's files. Links are followed. */
public final class LocalTree implements Tree {
  /** Creates the view. */
  public LocalTree() {}

  @Override
  public @Nullable Entry find(String path) {
    return Files.exists(Path.of(path)) ? entry(Path.of(path)) : null;
  }

  private static Entry entry(Path path) {
    return new Entry(
        path.toString(),
        String.valueOf(path.getFileName()),
        Files.isDirectory(path),
        path.toFile().length());
  }

  @Override
  public List<Entry> list(String folder) throws IOException {
    try (Stream<Path> children = Files.list(Path.of(folder))) {
      // A pipe or a device would block; a broken link stays, so that it is reported.
      return children
          .filter(
              child ->
                  Files.isDirectory(child) || Files.isRegularFile(child) || !Files.exists(child))
          .map(LocalTree::entry)
          .toList();
    } catch (UncheckedIOException e) {
      throw new IOException(Causes.of(e), e);
    }
  }

  @Override
  public String resolve(String folder, String name) {
    return folder + (folder.endsWith(File.separator) ? "" : File.separator) + name;
  }

  @Override
  public String identity(String path) throws IOException {
    return new File(path).getCanonicalPath();
  }
}
