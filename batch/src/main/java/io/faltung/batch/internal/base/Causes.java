package io.faltung.batch.internal.base;

import java.io.EOFException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Says why something failed, in words and without a stack trace. */
public final class Causes {
  private Causes() {}

  /** Returns the cause of a failure. */
  public static String of(Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      return "out of memory with a heap of "
          + (Runtime.getRuntime().maxMemory() >> 20)
          + " MB; give the JVM more, as in FALTUNG_OPTS=-Xmx8g";
    }
    if (failure instanceof FileSystemException e && e.getReason() == null) {
      String reason =
          e instanceof NoSuchFileException
              ? "no such file"
              : e instanceof AccessDeniedException
                  ? "permission denied"
                  : e instanceof FileAlreadyExistsException ? "a file is in the way" : "cannot use";
      return reason + ": " + e.getFile();
    }
    String message = failure.getMessage();
    Throwable cause = failure.getCause();
    if (message == null) {
      return failure instanceof EOFException
          ? "the file is cut off"
          : cause == null ? failure.getClass().getSimpleName() : of(cause);
    }
    String deeper = cause == null ? "" : of(cause);
    return failure instanceof UncheckedIOException
        ? deeper
        : message.contains(deeper) ? message : message + ": " + deeper;
  }
}
