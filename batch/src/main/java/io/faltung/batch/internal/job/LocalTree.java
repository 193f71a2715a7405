package io.faltung.batch.internal.job;

import io.faltung.batch.internal.base.Causes;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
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
    if (isSpellable(path)) {
      return new Entry(
          path.toString(),
          String.valueOf(path.getFileName()),
          Files.isDirectory(path),
          path.toFile().length(),
          true);
    }
    String[] escaped = path.toUri().getRawPath().split("/", 0);
    String name = escaped[escaped.length - 1];
    return new Entry(
        path.getParent() + File.separator + name, name, Files.isDirectory(path), 0, false);
  }

  /** Bytes that the locale cannot decode are lost when a path becomes a string. */
  private static boolean isSpellable(Path path) {
    try {
      return Path.of(path.toString()).equals(path);
    } catch (InvalidPathException unspellable) {
      return false;
    }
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
    return real(Path.of(path).toAbsolutePath()).toString();
  }

  /** Follows links even after a folder that the job has yet to make, as in {@code new/../link}. */
  private static Path real(Path path) throws IOException {
    if (Files.exists(path)) {
      return path.toRealPath();
    }
    Path parent = path.getParent();
    Path within = parent == null ? path : real(parent).resolve(path.getFileName()).normalize();
    return Files.exists(within) ? within.toRealPath() : within;
  }
}
