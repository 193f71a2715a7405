package io.faltung.batch.internal.job;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.faltung.batch.internal.array.Npy;
import io.faltung.batch.internal.audio.Aiff;
import io.faltung.batch.internal.audio.Flac;
import io.faltung.batch.internal.audio.Wav;
import io.faltung.batch.internal.base.Gzip;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.fits.Fits;
import io.faltung.batch.internal.format.Format;
import io.faltung.batch.internal.format.Kind;
import io.faltung.batch.internal.image.Bmp;
import io.faltung.batch.internal.image.Gif;
import io.faltung.batch.internal.image.Jpeg;
import io.faltung.batch.internal.image.Png;
import io.faltung.batch.internal.image.Webp;
import io.faltung.batch.internal.nifti.Nifti;
import io.faltung.batch.internal.table.Tables;
import io.faltung.batch.internal.tiff.Tiff;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** The one place where formats are registered. */
public final class Formats {
  private static final Set<Kind> PICTURES = Set.of(Kind.PICTURE);
  private static final Set<Kind> NUMBERS = Set.of(Kind.TABLE, Kind.ARRAY);

  private static final List<Format> ALL =
      List.of(
          new Format("PNG", "png", Kind.PICTURE, PICTURES, Png::new),
          new Format("JPEG", "jpg jpeg jpe jfif", Kind.PICTURE, PICTURES, Jpeg::new),
          new Format("TIFF", "tif tiff btf tf8", Kind.PICTURE, PICTURES, Tiff::new),
          new Format("BMP", "bmp", Kind.PICTURE, PICTURES, Bmp::new),
          new Format("GIF", "gif", Kind.PICTURE, PICTURES, Gif::new),
          new Format("WebP", "webp", Kind.PICTURE, Set.of(), Webp::new),
          new Format(
              "FITS", "fits fit fts fits.gz fit.gz fts.gz", Kind.PICTURE, PICTURES, Fits::new),
          new Format(
              "tile-compressed FITS",
              "fits.fz fit.fz fts.fz fz",
              Kind.PICTURE,
              Set.of(),
              Fits::new),
          new Format("NIfTI", "nii nii.gz", Kind.PICTURE, PICTURES, Nifti::new),
          new Format("WAV", "wav wave rf64", Kind.AUDIO, Set.of(Kind.AUDIO), Wav::new),
          new Format("AIFF", "aiff aif aifc", Kind.AUDIO, Set.of(), Aiff::new),
          new Format("FLAC", "flac", Kind.AUDIO, Set.of(), Flac::new),
          new Format(
              "NPY", "npy", Kind.ARRAY, Set.of(Kind.PICTURE, Kind.TABLE, Kind.ARRAY), Npy::new),
          new Format("CSV", "csv", Kind.TABLE, NUMBERS, Tables::new),
          new Format("TSV", "tsv tab", Kind.TABLE, NUMBERS, Tables::new),
          new Format("text", "txt dat", Kind.TABLE, NUMBERS, Tables::new));

  private Formats() {}

  /** Returns the format of a file name, in any letter case, or null. */
  public static @Nullable Format of(String name) {
    String ending = " " + Names.ending(name).toLowerCase(Locale.ROOT) + " ";
    for (Format format : ALL) {
      if ((" " + format.endings() + " ").contains(ending)) {
        return format;
      }
    }
    return null;
  }

  /** Returns the format of a file name, or throws with the endings that are known. */
  public static Format require(String name) {
    Format format = of(name);
    if (format == null) {
      throw new IllegalArgumentException(
          "the ending of '"
              + name
              + "' is none of "
              + ALL.stream().map(Format::endings).collect(Collectors.joining(" ")));
    }
    return format;
  }

  /** Returns the format of an input: by its ending, or else the one that a user gave. */
  public static @Nullable Format ofInput(String name, @Nullable String fallback) {
    Format format = of(name);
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
            || (!likely.takes().isEmpty() && likely.coder().get().recognizes(start)))) {
      return likely;
    }
    for (Format format : ALL) {
      if ((likely == null || format.kind() == likely.kind())
          && format.coder().get().recognizes(start)) {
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
    if (shown != null && (!Gzip.recognizes(start) || shown.endings().contains(".gz"))) {
      advice =
          "it looks like "
              + shown.name()
              + ", so pass --input-format "
              + shown.endings().split(" ", -1)[0];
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
