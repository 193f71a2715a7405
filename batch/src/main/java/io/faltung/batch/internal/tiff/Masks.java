package io.faltung.batch.internal.tiff;

import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Scale;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.picture.Tags;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.types.NumberType;
import java.io.IOException;

/**
 * A transparency mask is a page of its own after the picture, with a zero for each pixel that is a
 * gap.
 */
final class Masks {
  private Masks() {}

  /** Returns a picture's rows with NaN where its mask is zero. */
  static Rows withGaps(Rows picture, Rows mask) {
    return new Derived(picture.shape(), picture, mask) {
      @Override
      public void read(int first, int count, Values into, int at, Buffers buffers)
          throws IOException {
        picture.read(first, count, into, at, buffers);
        Values valid = fetch(mask, first, count, buffers);
        for (int pixel = 0; pixel < mask.size(count); pixel++) {
          if (valid.get(pixel) == 0) {
            into.fill(at + pixel * last(), last(), Double.NaN);
          }
        }
      }
    };
  }

  /** Returns the picture to write beside a mask: integers with no mark have zeros under it. */
  static Samples beneath(Samples samples, Task task) {
    return samples.type().isFloat() || !Double.isNaN(samples.mark())
        ? samples
        : samples.with(
            Derived.map(
                samples.rows(),
                value -> {
                  if (Double.isNaN(value)) {
                    task.gaps.increment();
                    return 0;
                  }
                  return value;
                }));
  }

  /** Returns the mask of a picture's gaps. */
  static Samples of(Samples samples) {
    int bands = samples.rows().last();
    Rows valid =
        Derived.convert(
            samples.rows(),
            1,
            (in, from, out, to) -> {
              boolean gap = false;
              for (int band = 0; band < bands; band++) {
                gap |= Double.isNaN(in.get(from + band));
              }
              out.set(to, gap ? 0 : 1);
            });
    Picture mask = Picture.of(1, false, 1, Tags.NONE).with(Picture.Colour.OTHER, 1, -1);
    return samples.with(valid, NumberType.UINT8, mask).markedBy(Double.NaN).scaledBy(Scale.NONE);
  }
}
