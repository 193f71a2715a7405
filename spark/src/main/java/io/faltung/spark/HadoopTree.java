package io.faltung.spark;

import io.faltung.batch.internal.job.LocalTree;
import io.faltung.batch.internal.job.Tree;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.jspecify.annotations.Nullable;

/** Hadoop's file systems. */
record HadoopTree(Configuration configuration) implements Tree {
  /** Returns the path that a name stands for. A colon in a relative name is no scheme. */
  static Path path(String name) {
    return name.matches("[^/]*:(?!/).*") ? new Path(null, null, "./" + name) : new Path(name);
  }

  /** The local one is used raw, or it would leave a checksum file beside each output. */
  FileSystem of(Path path) throws IOException {
    FileSystem files = path.getFileSystem(configuration);
    return files instanceof LocalFileSystem local ? local.getRawFileSystem() : files;
  }

  /**
   * Deletes the checksum that another program left of a local file, which Hadoop would hold against
   * new contents.
   */
  void dropChecksum(Path file) throws IOException {
    if (of(file) instanceof RawLocalFileSystem files) {
      files.delete(
          path(resolve(file.getParent().toString(), "." + file.getName() + ".crc")), false);
    }
  }

  /** Returns what a name matches as a glob; or the name itself, if it exists or matches nothing. */
  List<String> expand(String name) throws IOException {
    FileStatus[] matches =
        !name.matches(".*[*?\\[{].*") || find(name) != null
            ? null
            : of(qualified(name)).globStatus(qualified(name));
    List<String> found =
        matches == null
            ? List.of()
            : Arrays.stream(matches)
                .map(FileStatus::getPath)
                .filter(path -> !path.getName().startsWith("."))
                .map(Path::toString)
                .toList();
    return found.isEmpty() ? List.of(name) : found;
  }

  @Override
  public @Nullable Entry find(String name) throws IOException {
    Path path = qualified(name);
    return of(path).exists(path) ? entry(of(path).getFileStatus(path)) : null;
  }

  private static Entry entry(FileStatus status) {
    return new Entry(
        status.getPath().toString(),
        status.getPath().getName(),
        status.isDirectory(),
        status.getLen(),
        true);
  }

  /**
   * Hadoop hides the folders whose names start with an underscore, such as a job's unfinished
   * output.
   */
  @Override
  public List<Entry> list(String folder) throws IOException {
    return all(qualified(folder)).stream()
        .filter(entry -> !(entry.folder() && entry.name().startsWith("_")))
        .toList();
  }

  private List<Entry> all(Path path) throws IOException {
    if (!"file".equals(path.toUri().getScheme())) {
      return Arrays.stream(of(path).listStatus(path)).map(HadoopTree::entry).toList();
    }
    // Hadoop's own listing leaves out broken links, and names that the locale cannot spell.
    return new LocalTree()
        .list(path.toUri().getPath()).stream()
            .map(
                entry ->
                    new Entry(
                        resolve(path.toString(), entry.name()),
                        entry.name(),
                        entry.folder(),
                        entry.size(),
                        entry.spellable()))
            .toList();
  }

  @Override
  public String resolve(String folder, String name) {
    java.net.URI uri = path(folder).toUri();
    return new Path(
            uri.getScheme(),
            uri.getAuthority(),
            (uri.getPath().startsWith("/") ? "" : "./") + uri.getPath() + "/" + name)
        .toString();
  }

  @Override
  public String identity(String name) throws IOException {
    java.net.URI uri = qualified(name).toUri();
    return "file".equals(uri.getScheme())
        ? new LocalTree().identity(uri.getPath())
        : uri.toString();
  }

  /** Returns a path that means the same on an executor, whose working folder is another. */
  Path qualified(String name) throws IOException {
    Path path = path(name);
    return of(path).makeQualified(path);
  }
}
