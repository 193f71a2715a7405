package io.faltung.batch.internal.spec;

import io.faltung.batch.internal.base.Names;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The file formats: their names, their endings, and all that a job must know of them without
 * opening a file.
 */
public enum Format {
  PNG("PNG", "png", Kind.PICTURE, Trait.SIDECARS, Trait.SIXTEEN_BITS),
  JPEG("JPEG", "jpg jpeg jpe jfif", Kind.PICTURE, Trait.SIDECARS),
  TIFF("TIFF", "tif tiff btf tf8", Kind.PICTURE, Trait.SIDECARS, Trait.FLOATS),
  BMP("BMP", "bmp", Kind.PICTURE, Trait.SIDECARS),
  GIF("GIF", "gif", Kind.PICTURE, Trait.SIDECARS),
  WEBP("WebP", "webp", Kind.PICTURE, Trait.SIDECARS, Trait.READ_ONLY),
  FITS(
      "FITS",
      "fits fit fts fits.gz fit.gz fts.gz",
      Kind.PICTURE,
      Trait.FLOATS,
      Trait.PHYSICAL_VALUES,
      Trait.PHYSICAL_MARKS,
      Trait.BOTTOM_UP),
  TILED_FITS(
      "tile-compressed FITS",
      "fits.fz fit.fz fts.fz fz",
      Kind.PICTURE,
      Trait.FLOATS,
      Trait.PHYSICAL_VALUES,
      Trait.PHYSICAL_MARKS,
      Trait.BOTTOM_UP,
      Trait.READ_ONLY),
  NIFTI("NIfTI", "nii nii.gz", Kind.PICTURE, Trait.FLOATS, Trait.PHYSICAL_VALUES, Trait.NO_TOP),
  WAV("WAV", "wav wave rf64", Kind.AUDIO),
  AIFF("AIFF", "aiff aif aifc", Kind.AUDIO, Trait.READ_ONLY),
  FLAC("FLAC", "flac", Kind.AUDIO, Trait.READ_ONLY),
  NPY("NPY", "npy", Kind.ARRAY, Trait.FLOATS, Trait.PHYSICAL_VALUES, Trait.NO_TOP),
  CSV("CSV", "csv", Kind.TABLE),
  TSV("TSV", "tsv tab", Kind.TABLE),
  TEXT("text", "txt dat", Kind.TABLE);

  /** What sets some formats apart. */
  public enum Trait {
    /** It is read, but not written. */
    READ_ONLY,
    /** Its samples may be floating-point, and so may be measurements. */
    FLOATS,
    /** Its deepest samples are integers of 16 bits. */
    SIXTEEN_BITS,
    /** Scaled samples enter it, leave it or change their type as the values that they stand for. */
    PHYSICAL_VALUES,
    /**
     * Its users name a gap's mark by the value that it stands for, and not by the stored number.
     */
    PHYSICAL_MARKS,
    /** Its first row is the bottom one. */
    BOTTOM_UP,
    /** Its rows have no top or bottom, so a conversion keeps their order. */
    NO_TOP,
    /** World files, masks and GDAL's notes may lie beside it. */
    SIDECARS
  }

  private final String title;
  private final String endings;
  private final Kind kind;

  @SuppressWarnings("ImmutableEnumChecker") // Set.of is unmodifiable.
  private final Set<Trait> traits;

  Format(String title, String endings, Kind kind, Trait... traits) {
    this.title = title;
    this.endings = endings;
    this.kind = kind;
    this.traits = Set.of(traits);
  }

  /** Returns the format of a file name, in any letter case, or null. */
  public static @Nullable Format of(String name) {
    String ending = Names.ending(name).toLowerCase(Locale.ROOT);
    for (Format format : values()) {
      if (format.endings().contains(ending)) {
        return format;
      }
    }
    return null;
  }

  /** Returns its endings in lower case, the usual one first. */
  public List<String> endings() {
    return List.of(endings.split(" ", -1));
  }

  /** Returns the format that it is a compressed form of, or itself. */
  public Format expanded() {
    return this == TILED_FITS ? FITS : this;
  }

  /** Returns what it holds. */
  public Kind kind() {
    return kind;
  }

  /** Tells whether it has a trait. */
  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /** Returns the kinds that it can be written from. */
  public Set<Kind> takes() {
    if (has(Trait.READ_ONLY)) {
      return Set.of();
    }
    return switch (kind) {
      case PICTURE, AUDIO -> Set.of(kind);
      case TABLE -> Set.of(Kind.TABLE, Kind.ARRAY);
      case ARRAY -> Set.of(Kind.PICTURE, Kind.TABLE, Kind.ARRAY);
    };
  }

  /** Returns its name in messages. */
  @Override
  public String toString() {
    return title;
  }
}
