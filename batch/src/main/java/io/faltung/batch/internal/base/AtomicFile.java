package io.faltung.batch.internal.base;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Writes a file under a temporary name and then renames it, so that no half file has a real name.
 */
public final class AtomicFile {
  private static final Set<Path> UNFINISHED = ConcurrentHashMap.newKeySet();

  private AtomicFile() {}

  /** Writes a file's bytes. */
  @FunctionalInterface
  public interface Content {
    /** Writes everything, and leaves the stream open. */
    void writeTo(OutputStream out) throws IOException;
  }

  /** Returns a new hidden name, whose ending no format has. */
  public static String temporaryName() {
    return ".faltung-" + UUID.randomUUID() + ".part";
  }

  /** Returns the refusal to replace a file. */
  public static IOException exists(Object output) {
    return new IOException(output + " exists; pass --overwrite to replace it");
  }

  /** Writes a file, making its folder if need be. */
  public static void write(Path target, boolean overwrite, Content content) throws IOException {
    if (Files.isDirectory(target)) {
      throw new IOException(target + " is a folder");
    }
    if (!overwrite && Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
      throw exists(target);
    }
    Path folder = Objects.requireNonNull(target.toAbsolutePath().getParent());
    Path temporary =
        (Files.isDirectory(folder) ? folder : Files.createDirectories(folder))
            .resolve(temporaryName());
    UNFINISHED.add(temporary);
    try {
      try (FileChannel channel =
          FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
        content.writeTo(out);
        out.flush();
      }
      if (overwrite) {
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
      } else {
        Files.move(temporary, target);
      }
    } finally {
      Files.deleteIfExists(temporary);
      UNFINISHED.remove(temporary);
    }
  }

  /** Deletes the temporary files of writes under way, when the JVM is being stopped. */
  public static void abandon() {
    UNFINISHED.forEach(path -> path.toFile().delete());
  }
}
