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
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.util.EnumSet;

/** Gives a new file the access rights of the one that it will replace. */
final class Access {
  private static final int ATTEMPTS = 3;
  private static final long LARGE = 1 << 22;

  private Access() {}

  /**
   * Opens a new, empty file with another's owner, permissions, access list and extended attributes.
   * Java reaches the last two only by copying a file.
   *
   * @param inPlace whether it is an error that the owner or the group cannot be kept
   */
  static FileChannel emptyCopy(Path from, Path to, boolean inPlace) throws IOException {
    if (!inPlace && isOrdinary(from)) {
      Files.createFile(to);
      return emptied(from, to, false);
    }
    for (int attempt = 1; ; attempt++) {
      try {
        Files.copy(from, to, StandardCopyOption.COPY_ATTRIBUTES);
        return emptied(from, to, inPlace);
      } catch (NoSuchFileException cleared) {
        // Until it is locked, a job that is starting may take the copy for a leftover.
        if (attempt == ATTEMPTS) {
          throw cleared;
        }
      }
    }
  }

  /**
   * Tells whether a file has no attributes of a user's, and an access list could give nobody more
   * than all have. Copying a large one would cost about as much as writing it.
   */
  private static boolean isOrdinary(Path file) throws IOException {
    if (Files.getFileAttributeView(file, PosixFileAttributeView.class) == null
        || Files.size(file) < LARGE) {
      return false;
    }
    String rights = PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
    UserDefinedFileAttributeView attributes =
        Files.getFileAttributeView(file, UserDefinedFileAttributeView.class);
    try {
      return rights.regionMatches(3, rights, 6, 3)
          && (attributes == null || attributes.list().isEmpty());
    } catch (FileSystemException unsupported) {
      return false;
    }
  }

  private static FileChannel emptied(Path from, Path to, boolean inPlace) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(to, PosixFileAttributeView.class);
    if (view == null) {
      return open(to);
    }
    PosixFileAttributes old = Files.readAttributes(from, PosixFileAttributes.class);
    try {
      view.setGroup(old.group());
      view.setOwner(old.owner());
    } catch (FileSystemException notAllowed) {
      // Only the superuser may give a file away, and some file systems have no owners at all.
    }
    PosixFileAttributes copied = view.readAttributes();
    if (inPlace && !(copied.owner().equals(old.owner()) && copied.group().equals(old.group()))) {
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
