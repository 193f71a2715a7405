package io.faltung.batch.internal.image;

import io.faltung.batch.internal.picture.Tags;
import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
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
public final class Rasters {
  private Rasters() {}

  /** Returns an image's samples. */
  public static Bitmap toBitmap(BufferedImage image, Tags tags) throws IOException {
    ColorModel model = image.getColorModel();
    if (model instanceof IndexColorModel palette) {
      return indexed(image.getRaster(), palette, tags);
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
    if (deepest > 16 || type == DataBuffer.TYPE_SHORT) {
      throw new IOException(
          "its samples are "
              + (deepest > 16 ? "of " + deepest + " bits" : "signed")
              + "; in this layout only unsigned ones of up to 16 bits can be read");
    }
    int bits = model instanceof ComponentColorModel ? deepest : Math.max(8, deepest);
    if (bits == 8 && !model.isAlphaPremultiplied() && isPacked(raster)) {
      return new Bitmap(
          image.getWidth(),
          image.getHeight(),
          colours,
          model.hasAlpha(),
          8,
          ((DataBufferByte) raster.getDataBuffer()).getData(),
          tags);
    }
    Bitmap picture =
        Bitmap.blank(image.getWidth(), image.getHeight(), colours, model.hasAlpha(), bits, tags);
    int width = picture.width();
    double[] row = new double[width];
    double[] opacity = new double[width];
    for (int y = 0; y < picture.height(); y++) {
      for (int c = picture.channels() - 1; c >= 0; c--) {
        raster.getSamples(0, y, width, 1, c, c == colours ? opacity : row);
        for (int x = 0; model.isAlphaPremultiplied() && c < colours && x < width; x++) {
          row[x] *= opacity[x] == 0 ? 1 : picture.top() / opacity[x];
        }
        picture.set(
            c,
            y * width,
            width,
            c == colours ? opacity : row,
            0,
            picture.top() / ((1 << model.getComponentSize(c)) - 1));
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

  /** ImageIO shows shallow grey as a palette. Any other palette is kept beside its indices. */
  private static Bitmap indexed(Raster raster, IndexColorModel palette, Tags tags)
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
    Bitmap picture =
        Bitmap.blank(
            raster.getWidth(),
            raster.getHeight(),
            1,
            false,
            grey ? palette.getPixelSize() : 8,
            grey
                ? tags
                : tags.withPalette(
                    Arrays.copyOf(colours, Math.min(colours.length, palette.getMapSize()))));
    byte[] bytes = (byte[]) picture.data();
    int[] row = new int[picture.width()];
    for (int y = 0, at = 0; y < picture.height(); y++) {
      for (int index : raster.getSamples(0, y, row.length, 1, 0, row)) {
        bytes[at++] = (byte) (grey ? (colours[index] & 0xff) * top / 255 : index);
      }
    }
    return picture;
  }

  /** Returns a view of the samples, or for shallow grey a packed copy. */
  static BufferedImage toImage(Bitmap picture) {
    WritableRaster raster = raster(picture);
    if (picture.tags().palette().length > 0) {
      // An index that the steps have made may lie past the table, and then shows as black.
      byte[] indices = (byte[]) picture.data();
      int size =
          Math.max(
              picture.tags().palette().length,
              1 + IntStream.range(0, indices.length).map(i -> indices[i] & 0xff).max().orElse(0));
      int[] colours = Arrays.copyOf(picture.tags().palette(), size);
      Arrays.fill(colours, picture.tags().palette().length, size, 0xff000000);
      return new BufferedImage(
          new IndexColorModel(8, size, colours, 0, true, -1, DataBuffer.TYPE_BYTE),
          raster,
          false,
          null);
    }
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
            ? new Cmyk()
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

  /** Returns bytes of red, green and blue as an image, without a copy. */
  static BufferedImage rgb(int width, int height, byte[] samples) {
    return toImage(new Bitmap(width, height, 3, false, 8, samples, Tags.NONE));
  }

  static WritableRaster raster(Bitmap picture) {
    int channels = picture.channels();
    int size = picture.width() * picture.height() * channels;
    DataBuffer buffer =
        picture.data() instanceof byte[] bytes
            ? new DataBufferByte(bytes, size)
            : new DataBufferUShort((short[]) picture.data(), size);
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
