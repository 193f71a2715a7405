package io.faltung.batch.internal.base;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A file that is written under a temporary name and then renamed, so that no half file has a real
 * name.
 */
public final class AtomicFile implements Closeable {
  private static final String PREFIX = ".faltung-";
  private static final String SUFFIX = ".part";
  private static final Set<Path> UNFINISHED = ConcurrentHashMap.newKeySet();

  /** Where it goes, with links followed. */
  final Path target;

  final Path temporary;
  private final boolean overwrite;
  private @Nullable FileChannel channel;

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

  /** Checks that a file may be written, and makes its folder if need be. */
  AtomicFile(Path named, boolean overwrite) throws IOException {
    if (Files.isDirectory(named)) {
      throw new IOException(named + " is a folder");
    }
    if (!overwrite && Files.exists(named, LinkOption.NOFOLLOW_LINKS)) {
      throw new Exists(named);
    }
    this.overwrite = overwrite;
    target = Files.isRegularFile(named) ? named.toRealPath() : named.toAbsolutePath();
    Path folder = Objects.requireNonNull(target.getParent());
    temporary =
        (Files.isDirectory(folder) ? folder : Files.createDirectories(folder))
            .resolve(temporaryName());
    UNFINISHED.add(temporary);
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

  static boolean isTemporary(String name) {
    return name.startsWith(PREFIX) && name.endsWith(SUFFIX);
  }

  /** Writes a file. One that it replaces keeps its links and its access rights. */
  public static void write(Path named, boolean overwrite, Content content) throws IOException {
    try (AtomicFile file = new AtomicFile(named, overwrite)) {
      file.fill(content, false);
      file.rename();
    }
  }

  /**
   * Writes the temporary file; in place, it is an error if the owner of the file that it replaces
   * cannot be kept.
   */
  void fill(Content content, boolean inPlace) throws IOException {
    FileChannel opened =
        Files.isRegularFile(target)
            ? Access.emptyCopy(target, temporary, inPlace)
            : FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    channel = opened;
    // The lock ends with this process, which is how another job tells that the file is left over.
    tryLock(opened);
    Output out = new Output(opened);
    content.writeTo(out);
    out.flush();
  }

  void rename() throws IOException {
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

  @Override
  public void close() throws IOException {
    try {
      if (channel != null) {
        channel.close();
      }
    } finally {
      Files.deleteIfExists(temporary);
      UNFINISHED.remove(temporary);
    }
  }

  /** Takes a file's lock, and tells whether that could be done. */
  static boolean tryLock(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (IOException | OverlappingFileLockException noLocks) {
      return false;
    }
  }

  /**
   * Finishes the deliveries that dead jobs began in a folder, deletes their temporary files, and
   * returns how many.
   */
  public static int clearLeftovers(Path folder) {
    String[] names = Objects.requireNonNullElse(folder.toFile().list(), new String[0]);
    for (String name : names) {
      if (name.startsWith(PREFIX) && name.endsWith(Delivery.JOURNAL)) {
        Delivery.resume(folder.resolve(name));
      }
    }
    int cleared = 0;
    for (String name : names) {
      if (isTemporary(name) && !UNFINISHED.contains(folder.resolve(name))) {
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
    Delivery.stop();
    for (Path path : UNFINISHED) {
      path.toFile().delete();
    }
  }
}
