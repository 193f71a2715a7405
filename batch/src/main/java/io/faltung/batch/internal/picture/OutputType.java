package io.faltung.batch.internal.picture;

import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.spec.Bounds;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.internal.spec.Kind;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.internal.steps.Chain;
import io.faltung.batch.types.NumberType;
import java.io.IOException;

/**
 * The one place where the type of a filtered picture is decided. It follows from what the samples
 * are, what the steps declare and what the format holds, and never from the data, so that a
 * folder's files come out alike.
 *
 * @param type what a sample is stored as
 * @param bits how many of its bits are used
 * @param outcome what the steps make of the values
 * @param widened whether the input's type could not have held them
 */
record OutputType(NumberType type, int bits, Picture.Outcome outcome, boolean widened) {

  /** Decides, or refuses and says what would serve. */
  static OutputType of(Samples stored, Picture picture, Chain chain, Task task) throws IOException {
    NumberType own = stored.type();
    NumberType asked = task.settings().type();
    Nature nature = Nature.of(stored, picture, task);
    boolean distances = task.settings().has(Step.Effect.MEASURES);
    boolean blends = !chain.onlySelects();
    Picture.Outcome outcome =
        distances
            ? Picture.Outcome.DISTANCES
            : blends && (nature != Nature.PICTURE || Double.isNaN(chain.wholeGain()))
                ? Picture.Outcome.BLENDS
                : Picture.Outcome.LEVELS;
    if (asked != null) {
      return new OutputType(asked, asked.bits(), outcome, false);
    }
    if (nature == Nature.LABELS && blends && !distances) {
      throw new IOException(
          "its samples are labels, and a blend would make up new ones; --open, --close, --dilate, --erode and --resize SIZE,nearest keep labels, and "
              + (picture.colour() == Picture.Colour.PALETTE
                  ? "--palette colours blends their colours"
                  : "--type float32 blends them as numbers"));
    }
    boolean losesScale = !stored.scale().isNone() && task.converts();
    if (nature != Nature.PICTURE && (blends || losesScale)) {
      return floats(
          stored, outcome, "its samples are measurements, and the result has fractions", task);
    }
    double top = picture.top(own);
    Bounds bounds = chain.bounds(top);
    if (!distances && bounds.areWithin(top)) {
      boolean deepens = picture.bits() < 8 && outcome != Picture.Outcome.LEVELS;
      return new OutputType(own, deepens ? 8 : picture.bits(), outcome, false);
    }
    if (task.to().has(Format.Trait.SIXTEEN_BITS) && bounds.areWithin(65_535)) {
      return new OutputType(
          NumberType.UINT16, 16, distances ? outcome : Picture.Outcome.NUMBERS, true);
    }
    return floats(
        stored,
        distances ? outcome : Picture.Outcome.NUMBERS,
        "the steps can give "
            + (distances ? "distances" : "slopes or gains")
            + " that its "
            + Names.count(picture.bits(), "bit")
            + " do not hold",
        task);
  }

  private static OutputType floats(Samples stored, Picture.Outcome outcome, String why, Task task)
      throws IOException {
    if (!task.to().has(Format.Trait.FLOATS)) {
      throw new IOException(
          why
              + "; "
              + task.to()
              + " has no floats, so write a TIFF (-o NAME.tif, or --format tif), or pass --type uint8 to round and clip");
    }
    boolean narrow = stored.type().bits() <= 16 || stored.type() == NumberType.FLOAT32;
    NumberType type =
        narrow && stored.scale().fitsFloats() ? NumberType.FLOAT32 : NumberType.FLOAT64;
    return new OutputType(type, type.bits(), outcome, true);
  }

  /** Tells whether the output has stored numbers in the input's scale, and not physical values. */
  boolean keepsScale(Samples stored, Task task) {
    if (stored.scale().isNone()) {
      return true;
    }
    if (widened || outcome == Picture.Outcome.DISTANCES) {
      return false;
    }
    NumberType asked = task.settings().type();
    return task.from().has(Format.Trait.PHYSICAL_VALUES)
            || task.to().has(Format.Trait.PHYSICAL_VALUES)
        ? asked == null && !task.converts()
        : asked == null || !asked.isFloat();
  }

  /** Returns filtered samples in this type. An array takes them as they are. */
  Samples applyTo(Samples samples, Task task) {
    Picture picture = (Picture) samples.description();
    if (task.to().kind() == Kind.ARRAY || (type == samples.type() && bits == picture.bits())) {
      return samples;
    }
    if (widened && !samples.type().isFloat()) {
      task.note("written as " + type + ", which holds the result; --type gives another");
    }
    return Depths.retyped(
        samples,
        type,
        bits,
        !widened && task.settings().type() == null && Double.isNaN(samples.mark()));
  }
}
