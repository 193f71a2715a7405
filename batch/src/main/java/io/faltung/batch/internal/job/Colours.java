package io.faltung.batch.internal.job;

import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.picture.Palettes;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.core.Grid;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A picture as it is matched: its colours from 0 to 1, with the bands last, and its alpha.
 *
 * @param shape that of one band
 * @param bands one for grey, or three
 * @param alpha from 0 to 1, or null if it has none
 */
public record Colours(int[] shape, int bands, double[] values, double @Nullable [] alpha) {
  /** Reads one picture that is grey, RGB or has a palette; returns null for any other. */
  static @Nullable Colours of(Source source) throws IOException {
    Samples stored = source.part(0);
    Samples samples =
        ((Picture) stored.description()).colour() == Picture.Colour.PALETTE
            ? Palettes.expand(stored)
            : stored;
    Picture picture = (Picture) samples.description();
    if (source.count() > 1
        || (picture.colour() != Picture.Colour.RGB && picture.colour() != Picture.Colour.GREY)) {
      return null;
    }
    double top = picture.top(samples.type());
    int bands = picture.colour().bands;
    Rows rows =
        Derived.map(samples.rows(), value -> value == samples.mark() ? Double.NaN : value / top);
    double[] alpha =
        picture.alpha() < 0 ? null : Derived.bands(rows, picture.alpha()).all(false).doubles;
    double[] values =
        (rows.last() == bands ? rows : Derived.bands(rows, IntStream.range(0, bands).toArray()))
            .all(false)
            .doubles;
    if (alpha != null && picture.premultiplied()) {
      Arrays.setAll(values, i -> alpha[i / bands] > 0 ? values[i] / alpha[i / bands] : 0);
    }
    return new Colours(Arrays.copyOf(rows.shape(), rows.shape().length - 1), bands, values, alpha);
  }

  /** Returns this laid on black. */
  public Colours opaque() {
    double[] cover = alpha;
    return cover == null
        ? this
        : new Colours(
            shape,
            bands,
            IntStream.range(0, values.length)
                .mapToDouble(i -> values[i] * cover[i / bands])
                .toArray(),
            null);
  }

  /** Returns the colours, or the mean of each pixel's. */
  public Grid<double[]> grid(boolean inColour) {
    if (inColour) {
      return Grid.of(values, IntStream.concat(Arrays.stream(shape), IntStream.of(bands)).toArray());
    }
    return Grid.of(
        bands == 1
            ? values
            : IntStream.range(0, values.length / 3)
                .mapToDouble(i -> (values[3 * i] + values[3 * i + 1] + values[3 * i + 2]) / 3)
                .toArray(),
        shape);
  }
}
