package io.faltung.batch.internal.base;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Bounds that are checked before anything of that size is allocated.
 *
 * @param pixels the most in a picture
 * @param taps the most in a kernel or mask
 * @param bytes the most in a file that is read whole, or expanded
 */
public record Limits(long pixels, long taps, long bytes) implements Serializable {
  /** What holds unless a user says otherwise. */
  public static final Limits DEFAULT = new Limits(500_000_000, 1 << 24, 2_000_000_000);

  /** The taps, their copies and their transform. */
  private static final double BYTES_A_TAP = 48;

  /** Throws if a picture is too large. */
  public void requirePixels(long width, long height) throws IOException {
    if ((double) width * height > pixels) {
      throw new IOException(
          "a picture of "
              + width
              + " × "
              + height
              + " is over the limit of "
              + pixels
              + " pixels; raise it with --max-pixels");
    }
  }

  /** Throws if a kernel is too large. */
  public void requireTaps(double count) {
    if (count > taps) {
      throw new IllegalArgumentException(
          "a kernel of "
              + Decimals.format(Math.rint(count))
              + " taps is over the limit of "
              + taps
              + "; raise it with --max-kernel");
    }
  }

  /** Throws if a kernel is too large, or the heap too small to make and plan it. */
  public void requireRoomFor(double count) {
    requireTaps(count);
    long needed = (long) Math.ceil(BYTES_A_TAP * count / (1 << 20));
    long heap = Runtime.getRuntime().maxMemory() >> 20;
    if (needed > heap) {
      throw new IllegalArgumentException(
          "a kernel of "
              + Decimals.format(Math.rint(count))
              + " taps needs a heap of about "
              + 2 * needed
              + " MB, and has "
              + heap
              + " MB; give the JVM more, as in FALTUNG_OPTS=-Xmx"
              + 2 * needed
              + "m");
    }
  }

  /** Throws if a file is too large to be read whole. */
  public void requireBytes(long size) throws IOException {
    if (size > most()) {
      throw new IOException(
          "the file is over the limit of " + most() + " bytes; --max-bytes sets it, up to 2 GiB");
    }
  }

  /** Throws if a compressed file expands to too much. */
  public void requireExpanded(double size) throws IOException {
    if (size > bytes) {
      throw new IOException(
          "it expands to over the limit of " + bytes + " bytes; raise it with --max-bytes");
    }
  }

  private int most() {
    return (int) Math.min(bytes, Integer.MAX_VALUE - 16);
  }

  /** Reads a whole file or pipe, unless it is too large. */
  public byte[] read(Path file) throws IOException {
    if (Files.isRegularFile(file)) {
      requireBytes(Files.size(file));
      return Files.readAllBytes(file);
    }
    try (InputStream pipe = Files.newInputStream(file)) {
      byte[] content = pipe.readNBytes(most() + 1);
      requireBytes(content.length);
      return content;
    }
  }
}
