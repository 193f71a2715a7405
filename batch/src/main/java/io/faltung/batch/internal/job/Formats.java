package io.faltung.batch.internal.job;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.faltung.batch.internal.array.Npy;
import io.faltung.batch.internal.audio.Aiff;
import io.faltung.batch.internal.audio.Flac;
import io.faltung.batch.internal.audio.Wav;
import io.faltung.batch.internal.base.Gzip;
import io.faltung.batch.internal.fits.Fits;
import io.faltung.batch.internal.format.Coder;
import io.faltung.batch.internal.image.Bmp;
import io.faltung.batch.internal.image.Gif;
import io.faltung.batch.internal.image.Jpeg;
import io.faltung.batch.internal.image.Png;
import io.faltung.batch.internal.image.Webp;
import io.faltung.batch.internal.nifti.Nifti;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.internal.spec.Kind;
import io.faltung.batch.internal.table.Tables;
import io.faltung.batch.internal.tiff.Tiff;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Finds a file's format, and that format's reader and writer. */
public final class Formats {
  private Formats() {}

  /** Returns a format's reader and writer, which are not loaded until a file needs them. */
  static Coder coder(Format format) {
    Supplier<Coder> coder =
        switch (format) {
          case PNG -> Png::new;
          case JPEG -> Jpeg::new;
          case TIFF -> Tiff::new;
          case BMP -> Bmp::new;
          case GIF -> Gif::new;
          case WEBP -> Webp::new;
          case FITS, TILED_FITS -> Fits::new;
          case NIFTI -> Nifti::new;
          case WAV -> Wav::new;
          case AIFF -> Aiff::new;
          case FLAC -> Flac::new;
          case NPY -> Npy::new;
          case CSV, TSV, TEXT -> Tables::new;
        };
    return coder.get();
  }

  /** Returns the format of a file name, or throws with the endings that are known. */
  public static Format require(String name) {
    Format format = Format.of(name);
    if (format == null) {
      throw new IllegalArgumentException(
          "the ending of '"
              + name
              + "' is none of "
              + Arrays.stream(Format.values())
                  .flatMap(each -> each.endings().stream())
                  .collect(Collectors.joining(" ")));
    }
    return format;
  }

  /** Returns the format of an input: by its ending, or else the one that a user gave. */
  public static @Nullable Format ofInput(String name, @Nullable String fallback) {
    Format format = Format.of(name);
    return format != null || fallback == null ? format : require("." + fallback);
  }

  /**
   * Returns the format that a file's first bytes show, or null. Files are often given the wrong
   * ending.
   */
  static @Nullable Format byContent(Path file, @Nullable Format likely) throws IOException {
    String start = start(file, 16);
    if (Gzip.recognizes(start) && (likely == null || likely.kind() == Kind.PICTURE)) {
      try (InputStream raw = Files.newInputStream(file);
          InputStream in = new GZIPInputStream(raw)) {
        start = new String(in.readNBytes(16), ISO_8859_1);
      } catch (EOFException | ZipException damaged) {
        return likely;
      }
    }
    // A format that is only read may share its reader, and so its name, with one that is written.
    if (likely != null
        && (likely.kind() == Kind.TABLE
            || (!likely.takes().isEmpty() && coder(likely).recognizes(start)))) {
      return likely;
    }
    for (Format format : Format.values()) {
      if ((likely == null || format.kind() == likely.kind()) && coder(format).recognizes(start)) {
        return format;
      }
    }
    return likely;
  }

  private static String start(Path file, int bytes) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(bytes), ISO_8859_1);
    }
  }

  /**
   * Returns the format of text whose ending gives none, or throws with what to do about any other
   * file.
   */
  static Format ofUnknownEnding(Path file) throws IOException {
    Format shown = byContent(file, null);
    String start = start(file, 1024);
    String advice;
    if (shown != null
        && (!Gzip.recognizes(start)
            || shown.endings().stream().anyMatch(ending -> ending.endsWith(".gz")))) {
      advice = "it looks like " + shown + ", so pass --input-format " + shown.endings().get(0);
    } else if (start.matches("(?s)(\u001f\u008b|PK\3\4|BZh|\u00fd7zXZ|\\(\u00b5/\u00fd).*")) {
      advice = "it is compressed or an archive, so unpack it first";
    } else if (start.chars().anyMatch(c -> c > 0 && c < '\t')
        && !start.matches("(?s)(\377\376|\376\377).*")) {
      advice = "it is binary, and in no format that can be read; convert it to TIFF, WAV or .npy";
    } else if (start.matches(
        "(?is)\\s*(ncols\\s|DSAA\\s|P[1-6]\\s+[#\\d]|ply\\s|%PDF|<[?!]|\\{\\s*\").*")) {
      advice =
          "it is text, but a raster or a document; convert it to TIFF or CSV, or if it is a table pass --input-format txt";
    } else {
      return require(".txt");
    }
    throw new IOException("its ending gives no format; " + advice);
  }
}
