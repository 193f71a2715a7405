package io.faltung.spark;

import io.faltung.batch.FilterJob;
import io.faltung.batch.internal.base.AtomicFile;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.job.Sidecars;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** One file's way out of storage, through a job and back, which knows whose fault a failure was. */
final class Transfer {
  private final HadoopTree tree;
  private final String input;
  private final String output;

  /** Whether it is the storage's turn, and not the job's. */
  private boolean storing = true;

  Transfer(HadoopTree tree, String input, String output) {
    this.tree = tree;
    this.input = input;
    this.output = output;
  }

  /** Tells whether a failure was the storage's, and of a kind that another attempt may not meet. */
  boolean mayPass(Exception failure) {
    return storing
        && failure instanceof IOException
        && !(failure instanceof FileNotFoundException
            || failure instanceof FileSystemException
            || failure instanceof org.apache.hadoop.security.AccessControlException
            || failure instanceof org.apache.hadoop.fs.ParentNotDirectoryException);
  }

  /** The job runs on local copies of the file and its sidecars, and each result is then stored. */
  FilterJob.Report filter(FilterJob job, String staging, boolean overwrite) throws IOException {
    Path source = HadoopTree.path(input);
    Path target = HadoopTree.path(output);
    java.nio.file.Path folder = Files.createTempDirectory("faltung-");
    try {
      // The local names are ASCII, since an executor's locale may spell nothing else.
      java.nio.file.Path in =
          Files.createDirectory(folder.resolve("in")).resolve("file." + Names.ending(input));
      boolean keepsName = source.getName().equals(target.getName());
      java.nio.file.Path out =
          folder.resolve((keepsName ? "file." : "result.") + Names.ending(output));
      fetch(source, in);
      List<String> beside = Sidecars.names(input);
      for (int i = 0; i < beside.size(); i++) {
        Path sidecar = HadoopTree.path(beside.get(i));
        if (!beside.get(i).endsWith(".ovr") && tree.of(source).exists(sidecar)) {
          fetch(sidecar, java.nio.file.Path.of(Sidecars.names(in.toString()).get(i)));
        }
      }
      storing = false;
      FilterJob.Report report = job.filter(in, out, false);
      storing = true;
      store(out, target, staging, overwrite);
      List<String> warnings = new ArrayList<>(report.warnings());
      List<String> results = Sidecars.names(output);
      for (int i = 0; i < results.size(); i++) {
        java.nio.file.Path result = java.nio.file.Path.of(Sidecars.names(out.toString()).get(i));
        Path sidecar = HadoopTree.path(results.get(i));
        if (Files.exists(result)) {
          store(result, sidecar, staging, overwrite);
        } else if (overwrite && tree.of(target).exists(sidecar)) {
          warnings.add(Sidecars.stale(sidecar.getName()));
        }
      }
      return new FilterJob.Report(report.notes(), warnings);
    } finally {
      org.apache.hadoop.fs.FileUtil.fullyDelete(folder.toFile());
    }
  }

  private void fetch(Path source, java.nio.file.Path copy) throws IOException {
    try (InputStream in = tree.of(source).open(source)) {
      Files.copy(in, copy);
    }
  }

  /**
   * Each attempt writes a file of its own and renames it. Two attempts write the same bytes, so
   * either may win.
   */
  private void store(java.nio.file.Path result, Path target, String staging, boolean overwrite)
      throws IOException {
    Path temporary = new Path(staging, AtomicFile.temporaryName());
    FileSystem files = tree.of(target);
    try {
      try (OutputStream out = files.create(temporary, false)) {
        Files.copy(result, out);
      }
      files.mkdirs(target.getParent());
      if (files.exists(target) && files.getFileStatus(target).isDirectory()) {
        throw new FileSystemException(output, null, "it is a folder");
      }
      tree.dropChecksum(target);
      boolean renamed =
          rename(files, temporary, target)
              || (overwrite && files.delete(target, false) && rename(files, temporary, target));
      if (!renamed && !files.exists(target)) {
        throw new IOException("cannot rename " + temporary + " to " + target);
      }
    } finally {
      files.delete(temporary, false);
    }
  }

  /**
   * Most file systems refuse to rename onto a file that exists: some by returning false, and S3A by
   * throwing.
   */
  private static boolean rename(FileSystem files, Path from, Path to) throws IOException {
    try {
      return files.rename(from, to);
    } catch (org.apache.hadoop.fs.FileAlreadyExistsException
        | java.nio.file.FileAlreadyExistsException exists) {
      return false;
    }
  }
}
