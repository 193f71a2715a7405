package io.faltung.batch.internal.base;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.EnumSet;

/** Gives a new file the access rights of the one that it will replace. */
final class Access {
  private static final int ATTEMPTS = 3;

  private Access() {}

  /**
   * Opens a new, empty file with another's owner, permissions, access list and extended attributes.
   * Java reaches the last two only by copying a file.
   *
   * @param strictly whether it is an error that the owner or the group cannot be kept
   */
  static FileChannel emptyCopy(Path from, Path to, boolean strictly) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        Files.copy(from, to, StandardCopyOption.COPY_ATTRIBUTES);
        return emptied(from, to, strictly);
      } catch (NoSuchFileException cleared) {
        // Until it is locked, a job that is starting may take the copy for a leftover.
        if (attempt == ATTEMPTS) {
          throw cleared;
        }
      }
    }
  }

  private static FileChannel emptied(Path from, Path to, boolean strictly) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(to, PosixFileAttributeView.class);
    if (view == null) {
      return open(to);
    }
    PosixFileAttributes old = Files.readAttributes(from, PosixFileAttributes.class);
    try {
      view.setGroup(old.group());
    } catch (FileSystemException notAllowed) {
      // Only a member may choose a group, and some file systems have none at all.
    }
    PosixFileAttributes copied = view.readAttributes();
    if (strictly && !(copied.owner().equals(old.owner()) && copied.group().equals(old.group()))) {
      throw new IOException(
          "its owner and group cannot be kept, so it is left as it is; write the result to another file");
    }
    if (copied.permissions().equals(old.permissions()) && Files.isWritable(to)) {
      return open(to);
    }
    view.setPermissions(
        EnumSet.of(PosixFilePermission.OWNER_READ, PosixFilePermission.OWNER_WRITE));
    FileChannel channel = open(to);
    view.setPermissions(old.permissions());
    return channel;
  }

  private static FileChannel open(Path file) throws IOException {
    return FileChannel.open(file, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING);
  }
}
