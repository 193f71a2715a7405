package io.faltung.batch.internal.image;

import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.picture.Tags;
import io.faltung.batch.internal.rows.ByteStrips;
import io.faltung.batch.internal.spec.Task;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.imageio.IIOImage;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;

/**
 * Writes a JPEG's tables and its scan. Bands of rows are coded apart, by the worker that filtered
 * them, and joined by restart markers; they decode to the pixels that one long scan would give.
 */
final class JpegScan {
  private static final String NATIVE = "javax_imageio_jpeg_image_1.0";
  private final Samples samples;
  private final int width;
  private final int height;
  private final int colours;
  private final int quality;

  /** The side of a coded unit. Above the default quality, colour keeps its full resolution. */
  private final int unit;

  private final int bandRows;

  JpegScan(Samples samples, int quality) {
    this.samples = samples;
    this.quality = quality;
    int[] shape = samples.rows().shape();
    height = shape[shape.length - 3];
    width = shape[shape.length - 2];
    colours = samples.rows().last();
    unit = colours == 3 && quality <= 90 ? 16 : 8;
    bandRows = 16 * Math.max(1, Math.min(64, 30_000 / width));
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
            ? new IIOImage(Rasters.rgb(width, rows, bytes), null, components())
            : new IIOImage(
                Rasters.raster(new Bitmap(width, rows, colours, false, 8, bytes, Tags.NONE)),
                null,
                null);
    return Codecs.write(
        "jpeg",
        image,
        param -> {
          param.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
          param.setCompressionQuality(quality / 100f);
        });
  }

  /** Returns the layout of luma and chroma. */
  private IIOMetadata components() throws IOException {
    ImageWriter writer = Codecs.writer("jpeg");
    IIOMetadata metadata =
        writer.getDefaultImageMetadata(
            ImageTypeSpecifier.createFromBufferedImageType(BufferedImage.TYPE_INT_RGB), null);
    writer.dispose();
    if (unit == 8) {
      IIOMetadataNode tree = (IIOMetadataNode) metadata.getAsTree(NATIVE);
      IIOMetadataNode luma = (IIOMetadataNode) tree.getElementsByTagName("componentSpec").item(0);
      luma.setAttribute("HsamplingFactor", "1");
      luma.setAttribute("VsamplingFactor", "1");
      metadata.setFromTree(NATIVE, tree);
    }
    return metadata;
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
                .putChar((char) ((width + unit - 1) / unit * (bandRows / unit)))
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
