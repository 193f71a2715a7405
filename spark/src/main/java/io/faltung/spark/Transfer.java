package io.faltung.spark;

import io.faltung.batch.FilterJob;
import io.faltung.batch.internal.base.AtomicFile;
import java.io.FileNotFoundException;
import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** One file's way out of storage, through a job and back, which knows whose fault a failure was. */
final class Transfer {
  private final HadoopTree tree;
  private final String input;
  private final String output;

  /**
   * Whether it is the storage's turn. All of the input is read before the job starts, and then all
   * is written.
   */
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

  /**
   * Each attempt writes a file of its own and renames it. Two attempts write the same bytes, so
   * either may win.
   */
  FilterJob.Report filter(FilterJob job, String staging, boolean overwrite) throws IOException {
    Path source = HadoopTree.path(input);
    Path target = HadoopTree.path(output);
    Path temporary = new Path(staging, AtomicFile.temporaryName());
    FileSystem files = tree.of(target);
    try {
      FilterJob.Report report;
      try (InputStream in = tree.of(source).open(source);
          OutputStream out = files.create(temporary, false)) {
        report = job.filter(watched(in), input, watched(out), output);
        storing = true;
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
        throw new IOException("cannot rename " + temporary + " to " + output);
      }
      return report;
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

  private InputStream watched(InputStream in) {
    return new FilterInputStream(in) {
      @Override
      public int read(byte[] bytes, int from, int count) throws IOException {
        int got = super.read(bytes, from, count);
        storing = got >= 0;
        return got;
      }
    };
  }

  private OutputStream watched(OutputStream out) {
    return new FilterOutputStream(out) {
      @Override
      public void write(byte[] bytes, int from, int count) throws IOException {
        storing = true;
        this.out.write(bytes, from, count);
      }
    };
  }
}
