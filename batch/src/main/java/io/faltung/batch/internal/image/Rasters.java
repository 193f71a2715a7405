package io.faltung.batch.internal.image;

import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.DataBufferFloat;
import java.awt.image.DataBufferUShort;
import java.awt.image.IndexColorModel;
import java.awt.image.PixelInterleavedSampleModel;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import javax.imageio.ImageTypeSpecifier;

/** Moves samples between ImageIO's images and pictures, never through a colour conversion. */
final class Rasters {
  private Rasters() {}

  static Picture toPicture(BufferedImage image, Picture.Tags tags) throws IOException {
    ColorModel model = image.getColorModel();
    if (model instanceof IndexColorModel palette) {
      return expand(image.getRaster(), palette, tags);
    }
    Raster raster = image.getRaster();
    int space = model.getColorSpace().getType();
    int colours =
        space == ColorSpace.TYPE_GRAY
            ? 1
            : space == ColorSpace.TYPE_RGB ? 3 : space == ColorSpace.TYPE_CMYK ? 4 : 0;
    if (colours == 0 || raster.getNumBands() != colours + (model.hasAlpha() ? 1 : 0)) {
      throw new IOException(
          "its "
              + raster.getNumBands()
              + " channels are not grey, RGB or CMYK with at most an alpha");
    }
    int type = raster.getDataBuffer().getDataType();
    int deepest = Arrays.stream(model.getComponentSize()).max().orElseThrow();
    if (type != DataBuffer.TYPE_FLOAT && (deepest > 16 || type == DataBuffer.TYPE_SHORT)) {
      throw new IOException(
          "its samples are "
              + (deepest > 16 ? "of " + deepest + " bits" : "signed")
              + "; unsigned ones of up to 16 bits and 32-bit floats can be read");
    }
    int bits =
        type == DataBuffer.TYPE_FLOAT
            ? Picture.FLOAT
            : model instanceof ComponentColorModel ? deepest : Math.max(8, deepest);
    if (bits == 8 && !model.isAlphaPremultiplied() && isPacked(raster)) {
      return new Picture(
          image.getWidth(),
          image.getHeight(),
          colours,
          model.hasAlpha(),
          8,
          ((DataBufferByte) raster.getDataBuffer()).getData(),
          tags);
    }
    Picture picture =
        Picture.blank(image.getWidth(), image.getHeight(), colours, model.hasAlpha(), bits, tags);
    int width = picture.width();
    double[] row = new double[width];
    double[] cover = new double[width];
    for (int y = 0; y < picture.height(); y++) {
      for (int c = picture.channels() - 1; c >= 0; c--) {
        raster.getSamples(0, y, width, 1, c, c == colours ? cover : row);
        for (int x = 0; model.isAlphaPremultiplied() && c < colours && x < width; x++) {
          row[x] *= cover[x] == 0 ? 1 : picture.top() / cover[x];
        }
        picture.set(
            c,
            y * width,
            width,
            c == colours ? cover : row,
            0,
            bits == Picture.FLOAT ? 1 : picture.top() / ((1 << model.getComponentSize(c)) - 1));
      }
    }
    return picture;
  }

  private static boolean isPacked(Raster raster) {
    return raster.getSampleModel() instanceof PixelInterleavedSampleModel layout
        && raster.getParent() == null
        && raster.getDataBuffer() instanceof DataBufferByte
        && Arrays.equals(
            layout.getBandOffsets(), IntStream.range(0, raster.getNumBands()).toArray())
        && raster.getDataBuffer().getSize()
            == raster.getWidth() * raster.getHeight() * raster.getNumBands();
  }

  /**
   * ImageIO shows shallow grey as a palette; any other palette becomes RGB, since filtering makes
   * new colours.
   */
  private static Picture expand(Raster raster, IndexColorModel palette, Picture.Tags tags)
      throws IOException {
    int[] colours = new int[1 << palette.getPixelSize()];
    palette.getRGBs(colours);
    int top = colours.length - 1;
    boolean alpha = palette.getTransparency() != Transparency.OPAQUE;
    boolean grey =
        !alpha
            && top <= 255
            && palette.getMapSize() == colours.length
            && Arrays.stream(colours)
                .allMatch(
                    c -> (c & 0xffffff) == (c & 0xff) * 0x10101 && (c & 0xff) * top % 255 == 0)
            && (top < 255
                || IntStream.range(0, 256)
                    .allMatch(i -> (colours[i] & 0xff) == i || (colours[i] & 0xff) == 255 - i));
    Picture picture =
        Picture.blank(
            raster.getWidth(),
            raster.getHeight(),
            grey ? 1 : 3,
            alpha,
            grey ? palette.getPixelSize() : 8,
            tags);
    byte[] bytes = (byte[]) picture.data();
    int[] row = new int[picture.width()];
    for (int y = 0, at = 0; y < picture.height(); y++) {
      for (int index : raster.getSamples(0, y, row.length, 1, 0, row)) {
        for (int c = 0; c < picture.channels(); c++) {
          bytes[at++] =
              (byte)
                  (grey
                      ? (colours[index] & 0xff) * top / 255
                      : colours[index] >> (c == 3 ? 24 : 16 - 8 * c));
        }
      }
    }
    return picture;
  }

  /** Returns a view of the samples, or for shallow grey a packed copy. */
  static BufferedImage toImage(Picture picture) {
    WritableRaster raster = raster(picture);
    if (picture.bits() < 8) {
      BufferedImage packed =
          ImageTypeSpecifier.createGrayscale(picture.bits(), DataBuffer.TYPE_BYTE, false)
              .createBufferedImage(picture.width(), picture.height());
      int[] row = new int[picture.width()];
      for (int y = 0; y < picture.height(); y++) {
        packed
            .getRaster()
            .setSamples(0, y, row.length, 1, 0, raster.getSamples(0, y, row.length, 1, 0, row));
      }
      return packed;
    }
    ColorSpace space =
        picture.colours() == 4
            ? new Inks()
            : ColorSpace.getInstance(
                picture.colours() == 1 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB);
    return new BufferedImage(
        new ComponentColorModel(
            space,
            picture.alpha(),
            false,
            picture.alpha() ? Transparency.TRANSLUCENT : Transparency.OPAQUE,
            raster.getTransferType()),
        raster,
        false,
        null);
  }

  static WritableRaster raster(Picture picture) {
    int channels = picture.channels();
    int size = picture.width() * picture.height() * channels;
    DataBuffer buffer =
        picture.data() instanceof byte[] bytes
            ? new DataBufferByte(bytes, size)
            : picture.data() instanceof short[] shorts
                ? new DataBufferUShort(shorts, size)
                : new DataBufferFloat((float[]) picture.data(), size);
    return Raster.createWritableRaster(
        new PixelInterleavedSampleModel(
            buffer.getDataType(),
            picture.width(),
            picture.height(),
            channels,
            channels * picture.width(),
            IntStream.range(0, channels).toArray()),
        buffer,
        null);
  }
}
