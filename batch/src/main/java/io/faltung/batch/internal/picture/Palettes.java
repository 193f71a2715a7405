package io.faltung.batch.internal.picture;

import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.types.NumberType;
import java.util.Arrays;

/** Turns a palette's indices into its colours. */
public final class Palettes {
  private Palettes() {}

  /** Returns 8-bit RGB, with alpha if any colour has it, and with any further bands after those. */
  public static Samples expand(Samples indices) {
    Picture picture = (Picture) indices.description();
    int[] palette = picture.tags().palette();
    int others = indices.rows().last() - 1;
    int colours =
        others == 0 && Arrays.stream(palette).anyMatch(colour -> colour >>> 24 != 0xff) ? 4 : 3;
    double scale = 255 / picture.top(indices.type());
    Rows rows =
        Derived.convert(
            indices.rows(),
            colours + others,
            (in, from, out, to) -> {
              double index = in.get(from);
              int colour =
                  palette[(int) Math.max(0, Math.min(palette.length - 1, Math.rint(index)))];
              for (int band = 0; band < colours; band++) {
                out.set(
                    to + band,
                    Double.isNaN(index)
                        ? index
                        : colour >> (band == 3 ? 24 : 16 - 8 * band) & 0xff);
              }
              for (int band = 0; band < others; band++) {
                out.set(to + colours + band, scale * in.get(from + 1 + band));
              }
            });
    int alpha = colours == 4 ? 3 : picture.alpha() < 0 ? -1 : picture.alpha() + 2;
    return indices.with(rows, NumberType.UINT8, picture.with(Picture.Colour.RGB, 8, alpha));
  }
}
