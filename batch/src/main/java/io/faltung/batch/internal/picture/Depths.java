package io.faltung.batch.internal.picture;

import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.types.NumberType;

/** Changes the type of a picture. */
public final class Depths {
  private Depths() {}

  /**
   * Returns a picture in another type. Alpha is a share of opaque.
   *
   * @param asShare whether the other bands are shares of white, and not numbers; distances and
   *     slopes never are
   */
  public static Samples retyped(Samples samples, NumberType type, int bits, boolean asShare) {
    Picture before = (Picture) samples.description();
    Picture after = before.with(before.colour(), bits, before.alpha());
    // GDAL keeps the numbers of a map's alpha in floats too.
    double ratio =
        type.isFloat() && before.origin().isMap()
            ? 1
            : after.top(type) / before.top(samples.type());
    double scale =
        asShare && before.outcome().isLevels() && before.colour() != Picture.Colour.PALETTE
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
