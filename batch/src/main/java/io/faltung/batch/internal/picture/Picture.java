package io.faltung.batch.internal.picture;

import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.format.Description;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Scale;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.ValueRange;
import io.faltung.batch.internal.spec.AxisMap;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.internal.spec.Settings;
import io.faltung.batch.internal.spec.Spacing;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.internal.steps.Chain;
import io.faltung.batch.internal.steps.LongIntegers;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * The description of a raster, whose last three axes are its rows, columns and bands. Any number of
 * bands is allowed; colour and alpha are things that a description may say of some of them.
 *
 * @param colour what the first bands mean
 * @param bits how many of a sample's are used
 * @param alpha the band that is alpha, or −1
 * @param premultiplied whether the colours are stored times alpha
 * @param tags what any format may say
 * @param origin what only the input's format says
 * @param outcome what the steps have made of the values
 */
public record Picture(
    Colour colour,
    int bits,
    int alpha,
    boolean premultiplied,
    Tags tags,
    Origin origin,
    Outcome outcome)
    implements Description {
  /** What the first bands mean. */
  public enum Colour {
    /** One band, or bands that are no colours at all. */
    GREY(1),
    /** One band, in which zero is white. */
    INVERTED_GREY(1),
    /** Indices into a palette. */
    PALETTE(1),
    /** Red, green and blue. */
    RGB(3),
    /** Four inks. */
    CMYK(4),
    /** A colour space that only the input's format can name. */
    OTHER(0);

    /** How many bands that takes. */
    public final int bands;

    Colour(int bands) {
      this.bands = bands;
    }
  }

  /** What the steps have made of the values. */
  public enum Outcome {
    /** Levels that the input's type has. */
    LEVELS,
    /** Values that may lie between the input's levels. */
    BLENDS,
    /** Slopes or multiples of the input's levels. */
    NUMBERS,
    /** Distances, which count pixels whatever the depth. */
    DISTANCES;

    /** Tells whether the values still run from black to white. */
    boolean isLevels() {
      return this == LEVELS || this == BLENDS;
    }
  }

  /** What only one format says of a picture. */
  public interface Origin {
    /** The origin of a picture whose format adds nothing. */
    Origin NONE = new Origin() {};

    /** Returns the names of what gives the samples their meaning, which other formats lose. */
    default List<String> meanings() {
      return List.of();
    }

    /** Returns how far apart the samples lie on this many axes, if it says. */
    default Spacing spacing(int axes) {
      return Spacing.UNKNOWN;
    }

    /** Tells whether the values are measurements, which no change of depth may rescale. */
    default boolean holdsNumbers() {
      return false;
    }

    /** Tells whether the values are said to be labels. */
    default boolean holdsLabels() {
      return false;
    }

    /** Tells whether it has a place on a map. */
    default boolean isMap() {
      return false;
    }

    /** Tells whether its slices are one volume, which every step runs across. */
    default boolean isVolume() {
      return false;
    }

    /**
     * Returns how many axes of pages vary faster than the slices, or −1 if none of them is the
     * slices.
     */
    default int axesWithinDepth() {
      return 0;
    }
  }

  /** Returns the description of a picture with this many bands, the last of which may be alpha. */
  public static Picture of(int colours, boolean alpha, int bits, Tags tags) {
    Colour colour =
        switch (colours) {
          case 1 -> tags.palette().length > 0 ? Colour.PALETTE : Colour.GREY;
          case 3 -> Colour.RGB;
          default -> Colour.CMYK;
        };
    return new Picture(
        colour, bits, alpha ? colours : -1, false, tags, Origin.NONE, Outcome.LEVELS);
  }

  /** Returns a copy with what its format adds. */
  public Picture from(Origin other) {
    return new Picture(colour, bits, alpha, premultiplied, tags, other, outcome);
  }

  /** Returns the value of white, or of opaque. */
  public double top(NumberType type) {
    return type.isFloat() ? 1 : Math.scalb(1.0, type.isSigned() ? bits - 1 : bits) - 1;
  }

  /** Returns a copy with another colour model, depth and alpha band. */
  public Picture with(Colour as, int depth, int alphaBand) {
    return new Picture(
        as,
        depth,
        alphaBand,
        premultiplied && alphaBand >= 0,
        as == Colour.PALETTE ? tags : tags.withPalette(),
        origin,
        outcome);
  }

  @Override
  public Samples filter(Samples stored, Task task) throws IOException {
    Settings settings = task.settings();
    Boolean indices = settings.pictures().paletteIndices();
    boolean classes = origin.isMap() || task.situation().onMap() || task.situation().classified();
    if (colour == Colour.PALETTE && !(indices == null ? classes : indices)) {
      if (indices == null
          && (settings.has(Step.Effect.SELECTS) || settings.has(Step.Effect.MEASURES))) {
        task.note(
            "the palette's colours are filtered; if its indices are labels, pass --palette indices");
      }
      Samples expanded = Palettes.expand(stored).scaledBy(Scale.NONE);
      return expanded.description().filter(expanded, task);
    }
    Chain chain =
        new Chain(
            task,
            stored.rows().shape(),
            stored.axes(),
            stored.gappy(),
            this::spacing,
            !origin.isVolume() && !settings.pictures().stack());
    OutputType output = OutputType.of(stored, this, chain, task);
    Outcome made = output.outcome();
    if (colour == Colour.INVERTED_GREY
        && (settings.has(Step.Effect.SELECTS) || made == Outcome.DISTANCES)) {
      task.note("zero is white in this picture, and the steps take its values as stored");
    }
    if (bits > 53
        && !stored.type().isFloat()
        && ValueRange.of(stored.rows(), task).peak() >= 0x1p53) {
      LongIntegers.round(output.type().isFloat(), task);
    }
    Scale scale = stored.scale();
    if (!scale.isNone() && settings.pictures().linearLight()) {
      throw new IOException(
          "its samples have a scale or an offset, so they are no sRGB levels; leave out --linear-light");
    }
    boolean keepsScale = output.keepsScale(stored, task);
    Rows rows = stored.rows();
    if (!keepsScale || !chain.isIdentity()) {
      rows = new AlphaAndGamma(this, stored.type(), made, task).filter(scale.physical(rows), chain);
      rows = keepsScale ? scale.stored(rows) : rows;
    }
    settings
        .limits()
        .requirePixels(
            rows.shape()[rows.shape().length - 2], rows.shape()[rows.shape().length - 3]);
    boolean single = scale.isNone() && chain.floatsSuffice(stored.type(), output.type());
    // What is made of indices is no index.
    Picture plain =
        colour == Colour.PALETTE && made != Outcome.LEVELS ? with(Colour.GREY, bits, alpha) : this;
    List<AxisMap> maps = chain.maps();
    Samples result =
        stored
            .with(
                rows,
                stored.type(),
                new Picture(
                    plain.colour,
                    bits,
                    alpha,
                    premultiplied,
                    plain.tags.zoomed(
                        maps.get(maps.size() - 2).zoom(), maps.get(maps.size() - 3).zoom()),
                    origin,
                    made))
            .after(chain, rows, single);
    if (!keepsScale) {
      task.note("its scale and offset are applied");
      result = result.scaledBy(Scale.NONE);
    } else if (!scale.isNone() && task.converts()) {
      task.warn(task.to() + " cannot hold its scale and offset, so it has the stored numbers");
    }
    return RowOrder.forOutput(output.applyTo(result, task), task);
  }

  private Spacing spacing(int axes) {
    Spacing own = origin.spacing(axes);
    double[] dpi = tags.dpi();
    return own.steps().length > 0 || dpi == null || axes != 2 || origin.holdsNumbers()
        ? own
        : Spacing.of("in", 1 / dpi[1], 1 / dpi[0]).withUnit(0);
  }

  @Override
  public void warnOfArray(Task task) {
    if (!origin.meanings().isEmpty()) {
      task.warn(task.to() + " cannot hold its " + String.join(", ", origin.meanings()));
    }
    if (task.to() != Format.PNG && tags.hasOwnPngColour()) {
      task.warn(task.to() + " cannot hold its gamma and primaries, so it will be shown as sRGB");
    }
  }

  /** Warns of all that a format loses which holds no metadata, profile or palette. */
  public void warnOfBareSamples(Task task) {
    warnOfArray(task);
    tags.metadata().forOutput(0, 0, Set.of(), task);
    if (tags.profile() != null || tags.palette().length > 0) {
      task.warn(task.to() + " cannot hold its ICC profile or palette");
    }
  }

  @Override
  public String summary(Samples stored) {
    int[] shape = stored.rows().shape();
    int rank = shape.length;
    return (rank > 3 ? Names.count(shape[0], "slice") + " of " : "")
        + shape[rank - 2]
        + " × "
        + shape[rank - 3]
        + " pixels, "
        + Names.count(shape[rank - 1], "band")
        + " of "
        + (bits == stored.type().bits() ? stored.type() : Names.count(bits, "bit"))
        + ", "
        + colour.name().toLowerCase(Locale.ROOT).replace('_', ' ')
        + (alpha < 0 ? "" : " with alpha")
        + (Double.isNaN(stored.mark()) ? "" : ", no-data value " + Decimals.format(stored.mark()))
        + (origin.meanings().isEmpty() ? "" : "; it has " + String.join(", ", origin.meanings()));
  }

  /** Returns the refusal of a file of a size that is no picture that we know. */
  public static IOException unknown(long size) {
    return new IOException(
        size == 0
            ? "the file is empty"
            : "not a PNG, JPEG, TIFF, BMP, GIF, WebP, FITS or NIfTI picture");
  }
}
