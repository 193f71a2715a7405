package io.faltung.batch.internal.tiff;

import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Scale;
import io.faltung.batch.internal.picture.Directory;
import io.faltung.batch.internal.picture.Field;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.picture.Tags;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A mask has a zero for each gap. It is a page of its own after the picture, or a TIFF beside it.
 */
public final class Masks {
  private Masks() {}

  /** Returns a picture's rows with NaN where its mask is zero. */
  public static Rows withGaps(Rows picture, Rows mask) {
    return new Derived(picture.shape(), picture, mask) {
      @Override
      public void read(int first, int count, Values into, int at, Buffers buffers)
          throws IOException {
        picture.read(first, count, into, at, buffers);
        Values valid = fetch(mask, first, count, buffers);
        int bands = last() / mask.last();
        for (int i = 0; i < mask.size(count); i++) {
          if (valid.get(i) == 0) {
            into.fill(at + i * bands, bands, Double.NaN);
          }
        }
      }
    };
  }

  /** Returns the picture to write beside a mask: integers with no mark have zeros under it. */
  public static Samples beneath(Samples samples, Task task) {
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

  /**
   * Writes the file in which GDAL looks for a picture's mask, with one band for all or one for
   * each.
   */
  public static void write(Samples samples, boolean forEachBand, Task task, Output out)
      throws IOException {
    int bands = samples.rows().last();
    Rows valid =
        forEachBand
            ? Derived.map(samples.rows(), value -> Double.isNaN(value) ? 0 : 255)
            : Derived.map(of(samples).rows(), value -> 255 * value);
    Samples mask =
        samples
            .with(valid, NumberType.UINT8, Picture.of(1, false, 8, Tags.NONE))
            .markedBy(Double.NaN)
            .scaledBy(Scale.NONE);
    Directory.Layout layout = new Directory.Layout(ByteOrder.LITTLE_ENDIAN, false);
    PageWriter writer = new PageWriter(mask, null, layout.order(), task);
    out.write(new byte[8]);
    writer.write(task, out);
    out.write(new byte[(int) (out.position() % 2)]);
    Directory directory = PageTags.of(mask, null, task);
    writer.describe(0, directory);
    String flags =
        IntStream.rangeClosed(1, bands)
            .mapToObj(
                band ->
                    "<Item name=\"INTERNAL_MASK_FLAGS_"
                        + band
                        + "\">"
                        + (forEachBand ? 0 : 2)
                        + "</Item>")
            .collect(Collectors.joining());
    directory.fields.put(
        Tag.GDAL_METADATA, Field.text("<GDALMetadata>" + flags + "</GDALMetadata>"));
    out.overwrite(0, layout.header(out.position()));
    out.write(directory.encode(layout, out.position(), true));
  }
}
