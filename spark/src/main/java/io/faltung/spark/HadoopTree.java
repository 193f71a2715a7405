package io.faltung.spark;

import io.faltung.batch.internal.job.Tree;
import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Hadoop's file systems. */
record HadoopTree(Configuration configuration) implements Tree {
  /** The local one is used raw, or it would leave a checksum file beside each output. */
  FileSystem of(Path path) throws IOException {
    FileSystem files = path.getFileSystem(configuration);
    return files instanceof LocalFileSystem local ? local.getRawFileSystem() : files;
  }

  @Override
  public @Nullable Entry find(String name) throws IOException {
    Path path = new Path(name);
    return of(path).exists(path) ? entry(of(path).getFileStatus(path)) : null;
  }

  private static Entry entry(FileStatus status) {
    return new Entry(
        status.getPath().toString(),
        status.getPath().getName(),
        status.isDirectory(),
        status.getLen());
  }

  @Override
  public List<Entry> list(String folder) throws IOException {
    Path path = new Path(folder);
    return Arrays.stream(of(path).listStatus(path)).map(HadoopTree::entry).toList();
  }

  @Override
  public String resolve(String folder, String name) {
    return new Path(folder, new Path(null, null, "./" + name))
        .toString(); // A colon in a name is no scheme.
  }

  @Override
  public String identity(String name) throws IOException {
    java.net.URI uri = qualified(name).toUri();
    return "file".equals(uri.getScheme())
        ? new File(uri.getPath()).getCanonicalPath()
        : uri.toString();
  }

  /** Returns a path that means the same on an executor, whose working folder is another. */
  Path qualified(String name) throws IOException {
    Path path = new Path(name);
    return of(path).makeQualified(path);
  }
}
