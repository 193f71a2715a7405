package io.faltung.batch.internal.image;

import java.awt.image.BufferedImage;
import java.awt.image.WritableRaster;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A TIFF page of floats. TwelveMonkeys clamps them to [0, 1], so the JDK's reader decodes these;
 * that one lacks the floating-point predictor, so it is told that there is none, and the predictor
 * is undone here.
 */
final class FloatTiff {
  private FloatTiff() {}

  /** Reads a page, and spoils the file's bytes. */
  static Picture read(
      byte[] file,
      int page,
      Codecs.Fields fields,
      long predictorAt,
      Picture.Tags tags,
      Codecs.Gate gate)
      throws IOException {
    ByteOrder order = file[0] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    double compression = fields.number(259, 1);
    boolean predicted = fields.number(317, 1) == 3;
    if (fields.number(258, 0) != 32
        || (predicted && fields.value(322) != null)
        || fields.number(262, 1) == 0) {
      throw new IOException(
          "floats are read at 32 bits with black as zero, and with a predictor only in strips");
    }
    if (predicted) {
      ByteBuffer.wrap(file).order(order).putShort(Math.toIntExact(predictorAt), (short) 1);
    }
    return Codecs.read(
        "tiff",
        file,
        page,
        gate,
        reader -> {
          BufferedImage image = reader.read(page);
          if (predicted && compression != 1) {
            undoPredictor(
                image.getRaster(),
                order,
                fields.number(284, 1) == 2 ? image.getRaster().getNumBands() : 1);
          }
          return Rasters.toPicture(image, tags);
        });
  }

  /** A row is stored as differences of bytes, with all its floats' first bytes first. */
  private static void undoPredictor(WritableRaster raster, ByteOrder order, int planes) {
    int step = raster.getNumBands() / planes;
    int count = raster.getWidth() * step;
    // These are not numbers yet, and a trip through doubles would change those that look like NaN.
    float[] samples = new float[count * planes];
    ByteBuffer row = ByteBuffer.allocate(4 * count).order(order);
    byte[] bytes = row.array();
    for (int line = 0; line < raster.getHeight() * planes; line++) {
      int first = line % planes;
      raster.getDataElements(0, line / planes, raster.getWidth(), 1, samples);
      for (int i = 0; i < count; i++) {
        row.putInt(4 * i, Float.floatToRawIntBits(samples[first + i * planes]));
      }
      for (int i = step; i < bytes.length; i++) {
        bytes[i] += bytes[i - step];
      }
      for (int i = 0; i < count; i++) {
        int bits = 0;
        for (int part = 0; part < 4; part++) {
          bits = bits << 8 | bytes[part * count + i] & 0xff;
        }
        samples[first + i * planes] = Float.intBitsToFloat(bits);
      }
      raster.setDataElements(0, line / planes, raster.getWidth(), 1, samples);
    }
  }
}
