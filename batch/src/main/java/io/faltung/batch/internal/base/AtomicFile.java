package io.faltung.batch.internal.base;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Writes a file under a temporary name and then renames it, so that no half file has a real name.
 */
public final class AtomicFile {
  private static final String PREFIX = ".faltung-";
  private static final String SUFFIX = ".part";
  private static final Set<Path> UNFINISHED = ConcurrentHashMap.newKeySet();

  private AtomicFile() {}

  /** Writes a file's bytes. */
  @FunctionalInterface
  public interface Content {
    /** Writes everything, and leaves the stream open. */
    void writeTo(Output out) throws IOException;
  }

  /** The refusal to replace a file. */
  public static final class Exists extends IOException {
    private static final long serialVersionUID = 1;

    /** Names the file. */
    public Exists(Object output) {
      super(output + " exists; pass --overwrite to replace it");
    }
  }

  /**
   * Returns a new hidden name, whose ending no format has. A UUID would start the security
   * providers.
   */
  public static String temporaryName() {
    return PREFIX
        + Long.toHexString(ThreadLocalRandom.current().nextLong())
        + Long.toHexString(System.nanoTime())
        + SUFFIX;
  }

  /**
   * Writes a file, making its folder if need be. One that it replaces keeps its links, owner and
   * permissions.
   */
  public static void write(Path named, boolean overwrite, Content content) throws IOException {
    if (Files.isDirectory(named)) {
      throw new IOException(named + " is a folder");
    }
    if (!overwrite && Files.exists(named, LinkOption.NOFOLLOW_LINKS)) {
      throw new Exists(named);
    }
    boolean replaces = Files.isRegularFile(named);
    Path target = replaces ? named.toRealPath() : named;
    Path folder = Objects.requireNonNull(target.toAbsolutePath().getParent());
    Path temporary =
        (Files.isDirectory(folder) ? folder : Files.createDirectories(folder))
            .resolve(temporaryName());
    UNFINISHED.add(temporary);
    try (FileChannel channel =
        FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      // The lock ends with this process, which is how another job tells that the file is left over.
      tryLock(channel);
      if (replaces) {
        copyAccess(target, temporary);
      }
      Output out = new Output(channel);
      content.writeTo(out);
      out.flush();
      rename(temporary, target, overwrite);
    } finally {
      Files.deleteIfExists(temporary);
      UNFINISHED.remove(temporary);
    }
  }

  private static void rename(Path temporary, Path target, boolean overwrite) throws IOException {
    try {
      if (overwrite) {
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
      } else {
        Files.move(temporary, target);
      }
    } catch (FileAlreadyExistsException meanwhile) {
      throw new Exists(target);
    }
  }

  private static void copyAccess(Path from, Path to) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(to, PosixFileAttributeView.class);
    if (view == null) {
      return;
    }
    PosixFileAttributes old = Files.readAttributes(from, PosixFileAttributes.class);
    try {
      view.setPermissions(old.permissions());
      view.setGroup(old.group());
      view.setOwner(old.owner());
    } catch (FileSystemException notAllowed) {
      // Only the superuser may give a file away, and some file systems have no owners at all.
    }
  }

  /** Takes a file's lock, and tells whether that could be done. */
  private static boolean tryLock(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (IOException | OverlappingFileLockException noLocks) {
      return false;
    }
  }

  /** Deletes the temporary files that dead jobs have left in a folder, and returns how many. */
  public static int clearLeftovers(Path folder) {
    int cleared = 0;
    String[] names = folder.toFile().list();
    for (String name : names == null ? new String[0] : names) {
      if (name.startsWith(PREFIX)
          && name.endsWith(SUFFIX)
          && !UNFINISHED.contains(folder.resolve(name))) {
        cleared += clear(folder.resolve(name)) ? 1 : 0;
      }
    }
    return cleared;
  }

  private static boolean clear(Path file) {
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
      // A live job locks its file just after making it, so one that is new and empty is left.
      boolean settled =
          channel.size() > 0 || System.currentTimeMillis() - file.toFile().lastModified() > 200;
      return settled && tryLock(channel) && file.toFile().delete();
    } catch (IOException notOurs) {
      return false;
    }
  }

  /** Deletes the temporary files of writes under way, when the JVM is being stopped. */
  public static void abandon() {
    for (Path path : UNFINISHED) {
      path.toFile().delete();
    }
  }
}
