package io.faltung.spark;

import io.faltung.batch.FilterJob;
import io.faltung.batch.internal.base.AtomicFile;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.sidecar.Sidecar;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

  /**
   * The job runs on local copies of the file, its sidecars and those of its output, and what it
   * changes is then stored.
   */
  FilterJob.Report filter(FilterJob job, String staging, boolean overwrite) throws IOException {
    java.nio.file.Path folder = Files.createTempDirectory("faltung-");
    try {
      // The local names are ASCII, since an executor's locale may spell nothing else.
      java.nio.file.Path in =
          Files.createDirectory(folder.resolve("in")).resolve("file." + Names.ending(input));
      boolean keepsName = Names.own(input).equals(Names.own(output));
      java.nio.file.Path out =
          folder.resolve((keepsName ? "file." : "result.") + Names.ending(output));
      fetch(HadoopTree.path(input), in);
      boolean hasSidecars =
          !mirror(Sidecar.allNames(input), Sidecar.allNames(in.toString()), true).isEmpty();
      List<String> stored = Sidecar.allNames(output);
      List<String> local = Sidecar.allNames(out.toString());
      List<String> before = mirror(stored, local, true);
      if (!stored.isEmpty() && (hasSidecars || !before.isEmpty())) {
        mirror(Sidecar.namesakes(output), Sidecar.namesakes(out.toString()), false);
        mirror(overwrite ? List.of(output) : List.of(), List.of(out.toString()), false);
      }
      storing = false;
      FilterJob.Report report = job.filter(in, out, overwrite);
      storing = true;
      Map<Path, java.nio.file.Path> results = new LinkedHashMap<>();
      List<Path> stale = new ArrayList<>();
      for (int i = 0; i < stored.size(); i++) {
        java.nio.file.Path result = java.nio.file.Path.of(local.get(i));
        Path target = HadoopTree.path(stored.get(i));
        boolean existed = before.contains(stored.get(i));
        if (!Files.exists(result) && existed) {
          stale.add(target);
        } else if (Files.exists(result)
            && !(existed && (isOverviews(stored.get(i)) || holds(target, result)))) {
          results.put(target, result);
        }
      }
      results.put(HadoopTree.path(output), out);
      store(results, stale, staging, overwrite);
      return new FilterJob.Report(named(report.notes(), out), named(report.warnings(), out));
    } finally {
      org.apache.hadoop.fs.FileUtil.fullyDelete(folder.toFile());
    }
  }

  /** Returns messages with the output's own stem for that of its local copy. */
  private List<String> named(List<String> messages, java.nio.file.Path out) {
    String ending = Names.ending(output);
    String local = String.valueOf(out.getFileName());
    String own = Names.own(output);
    String from = local.substring(0, local.length() - ending.length());
    return messages.stream()
        .map(
            message ->
                message.startsWith(from)
                    ? own.substring(0, own.length() - ending.length())
                        + message.substring(from.length())
                    : message)
        .toList();
  }

  private static boolean isOverviews(String name) {
    return Names.ending(name).equalsIgnoreCase("ovr");
  }

  /**
   * Makes a local file for each stored one that exists, with its content or empty, and returns
   * their stored names.
   */
  private List<String> mirror(List<String> stored, List<String> local, boolean withContent)
      throws IOException {
    List<String> found = new ArrayList<>();
    for (int i = 0; i < stored.size(); i++) {
      Path source = HadoopTree.path(stored.get(i));
      java.nio.file.Path copy = java.nio.file.Path.of(local.get(i));
      if (!Files.exists(copy) && tree.of(source).exists(source)) {
        found.add(stored.get(i));
        if (withContent && !isOverviews(stored.get(i))) {
          fetch(source, copy);
        } else {
          Files.createFile(copy);
        }
      }
    }
    return found;
  }

  private void fetch(Path source, java.nio.file.Path copy) throws IOException {
    try (InputStream in = tree.of(source).open(source)) {
      Files.copy(in, copy);
    }
  }

  private boolean holds(Path stored, java.nio.file.Path local) throws IOException {
    try (InputStream theirs = tree.of(stored).open(stored);
        InputStream ours = Files.newInputStream(local)) {
      return org.apache.commons.io.IOUtils.contentEquals(theirs, ours);
    }
  }

  /**
   * Each attempt stages files of its own, and renames the picture last. If sidecars change, a
   * picture that is replaced goes first. So wherever a job stops, a picture that exists has its own
   * sidecars.
   */
  private void store(
      Map<Path, java.nio.file.Path> results, List<Path> stale, String staging, boolean overwrite)
      throws IOException {
    Path picture = HadoopTree.path(output);
    FileSystem files = tree.of(picture);
    Map<Path, Path> staged = new LinkedHashMap<>();
    try {
      for (Map.Entry<Path, java.nio.file.Path> result : results.entrySet()) {
        Path temporary = new Path(staging, AtomicFile.temporaryName());
        staged.put(result.getKey(), temporary);
        stage(files, result.getValue(), temporary, result.getKey());
      }
      files.mkdirs(picture.getParent());
      if (overwrite && results.size() + stale.size() > 1) {
        files.delete(picture, false);
      }
      for (Path sidecar : stale) {
        files.delete(sidecar, false);
      }
      for (Map.Entry<Path, Path> file : staged.entrySet()) {
        Path target = file.getKey();
        tree.dropChecksum(target);
        boolean renamed =
            rename(files, file.getValue(), target)
                || (overwrite
                    && files.delete(target, false)
                    && rename(files, file.getValue(), target));
        // Two attempts write the same bytes, so either may win.
        if (!renamed
            && !(files.exists(target)
                && holds(target, Objects.requireNonNull(results.get(target))))) {
          throw new IOException("cannot rename " + file.getValue() + " to " + target);
        }
      }
    } finally {
      for (Path temporary : staged.values()) {
        files.delete(temporary, false);
      }
    }
  }

  /** Copies a result into storage, with the permissions of the file that it will replace. */
  private static void stage(
      FileSystem files, java.nio.file.Path result, Path temporary, Path target) throws IOException {
    org.apache.hadoop.fs.FileStatus old = files.exists(target) ? files.getFileStatus(target) : null;
    if (old != null && old.isDirectory()) {
      throw new FileSystemException(target.toString(), null, "it is a folder");
    }
    try (OutputStream out = files.create(temporary, false)) {
      try {
        if (old != null) {
          files.setPermission(temporary, old.getPermission());
        }
      } catch (UnsupportedOperationException | IllegalArgumentException none) {
        // Not every store has permissions.
      }
      Files.copy(result, out);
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
