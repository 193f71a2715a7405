package io.faltung.batch.internal.image;

import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.picture.Tags;
import io.faltung.batch.internal.rows.ByteStrips;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.imageio.IIOImage;

/**
 * Writes a JPEG's tables and its scan. Bands of rows are coded apart, by the worker that filtered
 * them, and joined by restart markers; they decode to the pixels that one long scan would give.
 */
final class JpegScan {

  private final Samples samples;
  private final int width;
  private final int height;
  private final int colours;
  private final JpegCoding coding;

  private final int bandRows;

  JpegScan(Samples samples, JpegCoding coding) {
    this.samples = samples;
    this.coding = coding;
    int[] shape = samples.rows().shape();
    height = shape[shape.length - 3];
    width = shape[shape.length - 2];
    colours = samples.rows().last();

    bandRows = Math.max(16, coding.unitHeight()) * Math.max(1, Math.min(64, 30_000 / width));
  }

  void write(Task task, Output out) throws IOException {
    int band = bandRows * width * colours;
    ByteStrips.each(
        samples.rows(),
        samples.single(),
        FormatCapabilities.encoder(samples, task),
        samples.rows().shape().length == 3 ? bandRows : 1,
        task,
        (bytes, first) -> {
          List<byte[]> bands = new ArrayList<>();
          for (int at = 0, size; at < bytes.length; at += size) {
            size = Math.min(band, bytes.length - at);
            bands.add(
                code(size == bytes.length ? bytes : Arrays.copyOfRange(bytes, at, at + size)));
          }
          return () -> {
            for (int i = 0; i < bands.size(); i++) {
              append(bands.get(i), first / bandRows + i, out);
            }
          };
        });
    out.write(new byte[] {-1, (byte) 0xd9});
  }

  /** Returns some rows as a JPEG of their own. All have the same tables. */
  private byte[] code(byte[] bytes) throws IOException {
    // Adobe stores inks inverted.
    for (int i = 0; colours == 4 && i < bytes.length; i++) {
      bytes[i] = (byte) ~bytes[i];
    }
    int rows = bytes.length / width / colours;
    // The codec converts an image to luma and chroma, and takes a bare raster as it is.
    IIOImage image =
        colours == 3
            ? new IIOImage(Rasters.rgb(width, rows, bytes), null, coding.metadata())
            : new IIOImage(
                Rasters.raster(new Bitmap(width, rows, colours, false, 8, bytes, Tags.NONE)),
                null,
                coding.metadata());
    return Codecs.write("jpeg", image, param -> {});
  }

  /** The first band gives the tables and, with the whole picture's height, the frame. */
  private void append(byte[] band, int index, Output out) throws IOException {
    ByteBuffer segments = ByteBuffer.wrap(band);
    int at = 2;
    for (int marker = 0; marker != 0xffda; ) {
      marker = segments.getChar(at);
      int length = 2 + segments.getChar(at + 2);
      if (marker == 0xffc0) {
        segments.putChar(at + 5, (char) height);
      }
      if (index == 0 && marker == 0xffda && height > bandRows) {
        out.write(
            ByteBuffer.allocate(6)
                .putInt(0xffdd_0004)
                .putChar(
                    (char)
                        (((width - 1) / coding.unitWidth() + 1) * (bandRows / coding.unitHeight())))
                .array());
      }
      if (index == 0 && marker < 0xffe0) {
        out.write(band, at, length);
      }
      at += length;
    }
    if (index > 0) {
      out.write(new byte[] {-1, (byte) (0xd0 + (index - 1) % 8)});
    }
    out.write(band, at, band.length - 2 - at);
  }
}
