package io.faltung.batch.internal.picture;

import org.jspecify.annotations.Nullable;

/**
 * What any picture format may say of a picture.
 *
 * @param profile an ICC profile
 * @param dpi dots an inch across and down
 * @param pngColour PNG's chunks for gamma and primaries, as they stand
 * @param palette the ARGB colour of each index; none if the samples are no indices
 * @param metadata what it says of its making
 */
public record Tags(
    byte @Nullable [] profile,
    double @Nullable [] dpi,
    byte[] pngColour,
    int[] palette,
    Metadata metadata) {
  /** Nothing. */
  public static final Tags NONE = new Tags(null, null, Metadata.NONE);

  /** Creates the tags of a picture with no palette. */
  public Tags(byte @Nullable [] profile, double @Nullable [] dpi, Metadata metadata) {
    this(profile, dpi, new byte[0], new int[0], metadata);
  }

  /** Returns dots an inch, from dots in some other unit, or null if there are none. */
  public static double @Nullable [] dpi(double across, double down, double unitsAnInch) {
    return across > 0 && down > 0 ? new double[] {across * unitsAnInch, down * unitsAnInch} : null;
  }

  /** Returns these with another palette. */
  public Tags withPalette(int... colours) {
    return new Tags(profile, dpi, pngColour, colours, metadata);
  }

  /** Returns these with other metadata. */
  public Tags with(Metadata other) {
    return new Tags(profile, dpi, pngColour, palette, other);
  }

  /** Returns these for the picture after it has been turned upright. */
  public Tags upright(int orientation) {
    return Orientation.turns(orientation) && dpi != null
        ? new Tags(profile, new double[] {dpi[1], dpi[0]}, pngColour, palette, metadata)
        : this;
  }
}
