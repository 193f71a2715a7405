package io.faltung.batch.internal.picture;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.FileWork;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The colour profile, resolution, palette and metadata of a picture, in any format.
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
  /** The tags of a picture that has none. */
  public static final Tags NONE = new Tags(null, null, Metadata.NONE);

  /** Creates the tags of a picture with no palette. */
  public Tags(byte @Nullable [] profile, double @Nullable [] dpi, Metadata metadata) {
    this(profile, dpi, new byte[0], new int[0], metadata);
  }

  /** Returns dots an inch, from dots in some other unit, or null if there are none. */
  public static double @Nullable [] dpi(double across, double down, double unitsAnInch) {
    return across > 0 && down > 0 ? new double[] {across * unitsAnInch, down * unitsAnInch} : null;
  }

  /** Tells whether PNG's chunks give a gamma or primaries that are not those of sRGB. */
  public boolean hasOwnPngColour() {
    String chunks = new String(pngColour, ISO_8859_1);
    // Each is a chunk's name, with its first number in sRGB: the gamma, and the white point's x.
    return chunks.contains("cICP")
        || (!chunks.contains("sRGB")
            && (differs(chunks, "gAMA", 45_455) || differs(chunks, "cHRM", 31_270)));
  }

  private boolean differs(String chunks, String name, int usual) {
    int at = chunks.indexOf(name);
    return at >= 0 && Math.abs(ByteBuffer.wrap(pngColour).getInt(at + 4) - usual) > 500;
  }

  /** Warns if a file gives its pixels a shape that is not square, and no size. */
  public static void warnOfAspect(double across, double down, FileWork task) {
    if (across > 0 && down > 0 && across != down) {
      task.warn(
          "its pixels have an aspect of "
              + Decimals.format(down)
              + ":"
              + Decimals.format(across)
              + ", which is not kept");
    }
  }

  /** Returns these with another palette. */
  public Tags withPalette(int... colours) {
    return new Tags(profile, dpi, pngColour, colours, metadata);
  }

  /**
   * Returns these for a picture of the same printed size, with so many times the pixels across and
   * down.
   */
  Tags zoomed(double across, double down) {
    return dpi == null
        ? this
        : new Tags(
            profile, new double[] {dpi[0] * across, dpi[1] * down}, pngColour, palette, metadata);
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
