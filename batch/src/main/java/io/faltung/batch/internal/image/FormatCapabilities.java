package io.faltung.batch.internal.image;

import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.picture.Depths;
import io.faltung.batch.internal.picture.Nature;
import io.faltung.batch.internal.picture.Palettes;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.picture.Tags;
import io.faltung.batch.internal.rows.ByteStrips;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.Encoder;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Strips;
import io.faltung.batch.internal.rows.ValueRange;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collections;
import java.util.Set;

/**
 * What PNG, JPEG, BMP or GIF can hold, and the conversion of a picture to fit it.
 *
 * @param depths the bits that a grey sample may have; colour has those from 8 up
 * @param extras which of "alpha", "palette", "profile" and "resolution", and of the kinds of
 *     metadata
 * @param longestSide the most pixels across or down
 */
record FormatCapabilities(Set<Integer> depths, Set<String> extras, int longestSide) {
  /** Returns a file's one picture whole, filtered and rounded, for a format that has no CMYK. */
  Bitmap collect(Filtered source, Task task) throws IOException {
    Samples samples = fit(source, task);
    Picture picture = (Picture) samples.description();
    int[] shape = samples.rows().shape();
    task.memory().keep(samples.count() * Codec.bytes(samples.type()) * 3.5);
    Bitmap bitmap =
        Bitmap.blank(
            shape[shape.length - 2],
            shape[shape.length - 3],
            picture.colour().bands,
            picture.alpha() >= 0,
            picture.bits(),
            picture.tags());
    fill(bitmap, samples, task);
    if (picture.colour() != Picture.Colour.CMYK) {
      return bitmap;
    }
    task.warn(task.to() + " has no CMYK, so the colours are converted to RGB");
    return Cmyk.inRgb(bitmap);
  }

  /**
   * Returns a file's one picture in the bands and depth that the format holds, and warns of the
   * rest.
   */
  Samples fit(Filtered source, Task task) throws IOException {
    Samples given = source.count() == 1 ? source.part(0) : null;
    if (given == null
        || given.rows().size(given.rows().rows()) != pixels(given) * given.rows().last()) {
      throw new IOException(
          "it has "
              + (given == null ? source.count() + " pages" : "several slices")
              + ", and "
              + task.to()
              + " holds one; write a TIFF or .npy");
    }
    Samples samples = atHeldDepth(laidOnWhite(inPlainColours(given, task), task), task);
    Picture picture = (Picture) samples.description();
    int[] shape = samples.rows().shape();
    int height = shape[shape.length - 3];
    int width = shape[shape.length - 2];
    if (Math.max(width, height) > longestSide) {
      throw new IOException(task.to() + " cannot hold a picture of " + width + " × " + height);
    }
    warnOfTags(given, task);
    Tags tags =
        picture.tags().with(picture.tags().metadata().forOutput(width, height, extras, task));
    return samples.with(
        samples.rows(),
        samples.type(),
        new Picture(
            picture.colour(),
            picture.bits(),
            picture.alpha(),
            false,
            tags,
            picture.origin(),
            picture.outcome()));
  }

  private static long pixels(Samples samples) {
    int[] shape = samples.rows().shape();
    return (long) shape[shape.length - 3] * shape[shape.length - 2];
  }

  static Encoder encoder(Samples samples, Task task) {
    int bits = ((Picture) samples.description()).bits();
    boolean marks =
        task.settings().gaps().missing().values().length > 0
            || Encoder.holds(samples.type(), bits, samples.mark());
    return new Encoder(samples.type(), bits, marks ? samples.mark() : Double.NaN, task);
  }

  private static void fill(Bitmap bitmap, Samples samples, Task task) throws IOException {
    Encoder encoder = encoder(samples, task);
    Rows rows = samples.rows();
    if (bitmap.data() instanceof byte[] all) {
      ByteStrips.each(
          rows,
          samples.single(),
          encoder,
          1,
          task,
          (bytes, first) -> {
            System.arraycopy(bytes, 0, all, rows.size(first), bytes.length);
            return null;
          });
      return;
    }
    Strips.each(
        rows,
        samples.single(),
        1,
        task,
        (values, first, count, buffers) -> {
          ByteBuffer encoded =
              ByteBuffer.wrap(buffers.bytes(encoder, 2 * values.length()))
                  .order(ByteOrder.nativeOrder());
          encoder.encode(values, 0, values.length(), encoded, 0);
          encoded
              .position(0)
              .asShortBuffer()
              .get((short[]) bitmap.data(), rows.size(first), values.length());
          return null;
        });
  }

  /**
   * Returns the picture as grey, RGB, CMYK or indices, with at most an alpha that is not
   * premultiplied.
   */
  private Samples inPlainColours(Samples samples, Task task) throws IOException {
    Picture picture = (Picture) samples.description();
    int bands = samples.rows().last();
    int colours = picture.colour().bands;
    if (bands != colours + (picture.alpha() == colours ? 1 : 0)) {
      throw new IOException(
          "its "
              + Names.count(bands, "band")
              + " are not grey, RGB or CMYK with at most an alpha, so "
              + task.to()
              + " cannot hold them; write a TIFF or .npy");
    }
    if (picture.colour() == Picture.Colour.PALETTE
        && (!extras.contains("palette")
            || picture.bits() > 8
            || bands > 1
            || task.settings().type() != null)) {
      task.warn("the palette is not kept in " + task.to() + ", so its colours are written");
      Samples expanded = Palettes.expand(samples);
      NumberType asked = task.settings().type();
      return asked == null ? expanded : Depths.retyped(expanded, asked, asked.bits(), false);
    }
    double top = picture.top(samples.type());
    boolean inverted = picture.colour() == Picture.Colour.INVERTED_GREY;
    boolean inverts = inverted && picture.outcome() != Picture.Outcome.DISTANCES;
    Rows rows =
        !picture.premultiplied() && !inverts
            ? samples.rows()
            : Derived.mapPixels(
                samples.rows(),
                bands,
                (values, at) -> {
                  double alpha = picture.premultiplied() ? values.get(at + colours) / top : 1;
                  for (int i = at; i < at + colours; i++) {
                    double value = alpha > 0 ? values.get(i) / alpha : values.get(i);
                    values.set(i, inverts ? top - value : value);
                  }
                });
    return samples.with(
        rows,
        samples.type(),
        picture.with(
            inverted ? Picture.Colour.GREY : picture.colour(), picture.bits(), picture.alpha()));
  }

  private Samples laidOnWhite(Samples samples, Task task) {
    Picture picture = (Picture) samples.description();
    if (picture.alpha() < 0 || extras.contains("alpha")) {
      return samples;
    }
    task.warn(task.to() + " has no alpha, so the picture is laid on white");
    double top = picture.top(samples.type());
    double paper = picture.colour() == Picture.Colour.CMYK ? 0 : top;
    int colours = picture.alpha();
    Rows rows =
        Derived.convert(
            samples.rows(),
            colours,
            (in, from, out, to) -> {
              double opacity = Math.max(0, Math.min(1, in.get(from + colours) / top));
              for (int band = 0; band < colours; band++) {
                out.set(to + band, paper + (in.get(from + band) - paper) * opacity);
              }
            });
    return samples.with(rows, samples.type(), picture.with(picture.colour(), picture.bits(), -1));
  }

  /**
   * Returns the picture in a depth that the format has. Levels are rescaled; measurements must fit
   * as they are.
   */
  private Samples atHeldDepth(Samples samples, Task task) throws IOException {
    NumberType asked = task.settings().type();
    int deepest = Collections.max(depths);
    if (asked != null && (asked.isSigned() || asked.bits() > deepest)) {
      throw new IOException(
          task.to()
              + " cannot hold "
              + asked
              + "; write a TIFF or .npy, or pass --type uint8"
              + (deepest > 8 ? " or uint16" : ""));
    }

    Picture picture = (Picture) samples.description();
    NumberType type = samples.type();
    if (!type.isSigned()
        && depths.contains(picture.bits())
        && (picture.bits() >= 8 || samples.rows().last() == 1)) {
      return samples;
    }
    int bits = picture.bits() <= 8 ? 8 : deepest;
    boolean levels =
        type.isFloat()
            ? runsToOne(samples, task)
            : Nature.of(samples, picture, task) == Nature.PICTURE;
    if (!levels && (type.isSigned() || picture.bits() > bits)) {
      throw new IOException(
          task.to()
              + " cannot hold its samples, which are "
              + type
              + "; write a TIFF (-o NAME.tif, or --format tif), or pass --type uint"
              + deepest
              + " to round and clip");
    }
    if (bits < picture.bits()) {
      task.warn(
          task.to()
              + " holds "
              + bits
              + " bits a sample, not "
              + (type.isFloat() ? "floats; 0 to 1 becomes black to white" : picture.bits()));
    }
    return Depths.retyped(samples, bits == 8 ? NumberType.UINT8 : NumberType.UINT16, bits, levels);
  }

  /** Tells whether floats are a picture's levels, from 0 for black to 1 for white. */
  private static boolean runsToOne(Samples samples, Task task) throws IOException {
    if (((Picture) samples.description()).origin().holdsNumbers()) {
      return false;
    }
    ValueRange range = ValueRange.of(samples.rows(), task);
    return range.least() > -0.01 && range.greatest() < 1.01 && range.greatest() > 0.05;
  }

  private void warnOfTags(Samples samples, Task task) {
    Picture picture = (Picture) samples.description();
    picture.warnOfArray(task);
    if (picture.tags().profile() != null && !extras.contains("profile")) {
      task.warn("the ICC profile is not kept in " + task.to());
    }
    if (picture.tags().dpi() != null && !extras.contains("resolution")) {
      task.warn("the resolution is not kept in " + task.to());
    }
  }
}
