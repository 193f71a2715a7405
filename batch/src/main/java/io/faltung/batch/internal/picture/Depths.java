package io.faltung.batch.internal.picture;

import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.types.NumberType;

/** Gives a filtered picture the type in which it is written. */
public final class Depths {
  private Depths() {}

  /**
   * Returns a picture for a format that holds any type. {@code --type} keeps the values as they
   * are; without it, only a picture of fewer than 8 bits changes, once it has more levels than
   * those hold.
   */
  public static Samples settle(Samples samples, Task task) {
    Picture picture = (Picture) samples.description();
    NumberType asked = task.settings().type();
    if (asked != null) {
      return retyped(samples, asked, asked.bits(), false);
    }
    boolean deepens =
        picture.bits() < 8
            && picture.outcome() != Picture.Outcome.LEVELS
            && picture.colour() != Picture.Colour.PALETTE;
    return deepens
        ? retyped(
            samples,
            NumberType.UINT8,
            8,
            Double.isNaN(samples.mark()) && !picture.origin().holdsNumbers())
        : samples;
  }

  /**
   * Returns a picture in another type. Alpha is always a share of opaque.
   *
   * @param asShare whether the other bands are shares of white, and not numbers; distances never
   *     are
   */
  public static Samples retyped(Samples samples, NumberType type, int bits, boolean asShare) {
    Picture before = (Picture) samples.description();
    Picture after = before.with(before.colour(), bits, before.alpha());
    double ratio = after.top(type) / before.top(samples.type());
    double scale =
        asShare
                && before.outcome() != Picture.Outcome.DISTANCES
                && before.colour() != Picture.Colour.PALETTE
            ? ratio
            : 1;
    int bands = samples.rows().last();
    Rows rows =
        ratio == 1 || (scale == 1 && before.alpha() < 0)
            ? samples.rows()
            : Derived.mapPixels(
                samples.rows(),
                bands,
                (values, at) -> {
                  for (int band = 0; band < bands; band++) {
                    values.set(
                        at + band,
                        values.get(at + band) * (band == before.alpha() ? ratio : scale));
                  }
                });
    return samples.with(rows, type, after);
  }
}
