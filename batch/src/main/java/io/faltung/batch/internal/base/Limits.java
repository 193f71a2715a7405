package io.faltung.batch.internal.base;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** Bounds that are checked before anything of that size is allocated. */
public final class Limits implements Serializable {
  private static final long serialVersionUID = 1;

  @Option(
      names = "--max-pixels",
      paramLabel = "N",
      description = "Refuse larger pictures (default: 500,000,000).")
  private long pixels = 500_000_000;

  @Option(
      names = "--max-kernel",
      paramLabel = "N",
      description = "Refuse kernels and masks of more taps (default: 16,777,216).")
  private long taps = 1 << 24;

  @Option(
      names = "--max-bytes",
      paramLabel = "N",
      description =
          "Refuse larger files, other than audio and integer TIFF (default: 2,000,000,000).")
  private long bytes = 2_000_000_000;

  /** Creates the default limits. */
  public Limits() {}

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

  /** Reads a whole file, unless it is too large. */
  public byte[] read(Path file) throws IOException {
    int most = (int) Math.min(bytes, Integer.MAX_VALUE - 16);
    byte[] content = new byte[0];
    if (Files.isRegularFile(file) && Files.size(file) <= most) {
      return Files.readAllBytes(file);
    }
    if (!Files.isRegularFile(file)) {
      try (InputStream pipe = Files.newInputStream(file)) {
        content = pipe.readNBytes(most + 1);
      }
    }
    if (Files.isRegularFile(file) || content.length > most) {
      throw new IOException(
          "the file is over the limit of " + most + " bytes; --max-bytes sets it, up to 2 GiB");
    }
    return content;
  }
}
