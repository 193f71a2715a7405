package io.faltung.batch.internal.base;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The file formats, by ending. */
public enum Format {
  PNG("png"),
  JPEG("jpg", "jpeg", "jpe", "jfif"),
  TIFF("tif", "tiff"),
  BMP("bmp"),
  GIF("gif"),
  WAV("wav", "wave", "rf64"),
  NPY("npy"),
  CSV("csv"),
  TSV("tsv", "tab"),
  TEXT("txt", "dat");

  private final String endings;

  Format(String... endings) {
    this.endings = String.join(" ", endings);
  }

  /** Returns the format of a file name, in any letter case, or null. */
  public static @Nullable Format of(String name) {
    String ending = " " + ending(name).toLowerCase(Locale.ROOT) + " ";
    for (Format format : values()) {
      if ((" " + format.endings + " ").contains(ending)) {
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
              + Arrays.stream(values()).map(f -> f.endings).collect(Collectors.joining(" ")));
    }
    return format;
  }

  /** Returns what follows the last dot of a file's own name, or nothing. */
  public static String ending(String name) {
    int dot = name.lastIndexOf('.');
    return dot > Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\'))
        ? name.substring(dot + 1)
        : "";
  }

  /** Tells whether this holds pictures. */
  public boolean isImage() {
    return compareTo(GIF) <= 0;
  }

  /** Tells whether this holds rows of text. */
  public boolean isTable() {
    return compareTo(CSV) >= 0;
  }
}
