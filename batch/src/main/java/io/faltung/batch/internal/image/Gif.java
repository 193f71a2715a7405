package io.faltung.batch.internal.image;

import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Coder;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.picture.Tags;
import io.faltung.batch.internal.spec.Task;
import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import javax.imageio.IIOImage;
import javax.imageio.ImageReader;
import javax.imageio.ImageWriteParam;
import javax.imageio.metadata.IIOMetadataNode;

/** GIF of one frame. */
public final class Gif implements Coder {
  /** Creates the reader and writer. */
  public Gif() {}

  @Override
  public boolean recognizes(String start) {
    return start.startsWith("GIF8");
  }

  @Override
  public Source read(Task task) throws IOException {
    byte[] file = Codecs.bytes(task, this);
    boolean interlaced = clearInterlace(file);
    if (file.length > 12 && file[12] != 0) {
      Tags.warnOfAspect(64, (file[12] & 0xff) + 15, task);
    }
    return Codecs.read(
            Codecs.reader("gif"),
            file,
            task,
            reader -> {
              int frames = reader.getNumImages(true);
              if (frames > 1) {
                throw new IOException(
                    "it is an animated GIF of " + frames + " frames, which cannot all be kept");
              }
              if (new String(file, StandardCharsets.ISO_8859_1).lastIndexOf("\0;")
                  < Math.max(0, file.length - 1024)) {
                throw new IOException("the GIF is cut off");
              }
              return Rasters.toBitmap(onCanvas(reader, file, interlaced, task), Tags.NONE);
            })
        .source(task);
  }

  /**
   * The JDK's codec misplaces the rows of a short interlaced frame, so it is told of no
   * interlacing. Tells whether there is any.
   */
  private static boolean clearInterlace(byte[] file) {
    int at = file.length < 13 ? file.length : 13 + (file[10] < 0 ? 6 << (file[10] & 7) : 0);
    while (at < file.length && file[at] == '!') {
      at += 2;
      while (at < file.length && file[at] != 0) {
        at += 1 + (file[at] & 0xff);
      }
      at++;
    }
    if (at + 9 >= file.length || file[at] != ',' || (file[at + 9] & 0x40) == 0) {
      return false;
    }
    file[at + 9] &= ~0x40;
    return true;
  }

  /**
   * Rows are stored in four passes: every eighth from 0, every eighth from 4, every fourth from 2,
   * and the rest.
   */
  private static void deinterlace(BufferedImage frame) {
    Raster stored = frame.getData();
    int next = 0;
    for (int first : new int[] {0, 4, 2, 1}) {
      for (int y = first; y < frame.getHeight(); y += first == 0 ? 8 : 2 * first) {
        frame
            .getRaster()
            .setDataElements(
                0,
                y,
                frame.getWidth(),
                1,
                stored.getDataElements(0, next++, frame.getWidth(), 1, null));
      }
    }
  }

  /** A frame may be smaller than its canvas, the rest of which is clear. */
  private static BufferedImage onCanvas(
      ImageReader reader, byte[] file, boolean interlaced, Task task) throws IOException {
    BufferedImage frame = reader.read(0);
    if (interlaced) {
      deinterlace(frame);
    }
    IIOMetadataNode tree =
        (IIOMetadataNode) reader.getImageMetadata(0).getAsTree("javax_imageio_gif_image_1.0");
    IIOMetadataNode place = (IIOMetadataNode) tree.getElementsByTagName("ImageDescriptor").item(0);
    int x = Integer.parseInt(place.getAttribute("imageLeftPosition"));
    int y = Integer.parseInt(place.getAttribute("imageTopPosition"));
    ByteBuffer header = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    int width = Math.max(header.getChar(6), x + frame.getWidth());
    int height = Math.max(header.getChar(8), y + frame.getHeight());
    if (width == frame.getWidth() && height == frame.getHeight()) {
      return frame;
    }
    Codecs.admit(task, width, height, 8);
    BufferedImage canvas = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
    canvas.setRGB(
        x,
        y,
        frame.getWidth(),
        frame.getHeight(),
        frame.getRGB(0, 0, frame.getWidth(), frame.getHeight(), null, 0, frame.getWidth()),
        0,
        frame.getWidth());
    return canvas;
  }

  @Override
  public void write(Filtered source, Task task, Output out) throws IOException {
    Bitmap picture =
        new FormatCapabilities(Set.of(8), Set.of("alpha", "palette"), 65_500).collect(source, task);
    BufferedImage image =
        picture.tags().palette().length > 0 ? Rasters.toImage(picture) : indexed(picture, task);
    out.write(
        Codecs.write(
            "gif",
            new IIOImage(image, null, null),
            param -> param.setProgressiveMode(ImageWriteParam.MODE_DISABLED)));
  }

  /** Keeps the colours exactly if a palette holds them, and otherwise lets ImageIO choose 256. */
  private static BufferedImage indexed(Bitmap picture, Task task) {
    byte[] samples = (byte[]) picture.data();
    int[] pixels = new int[picture.width() * picture.height()];
    Map<Integer, Integer> palette = new LinkedHashMap<>();
    boolean faint = false;
    for (int p = 0, at = 0; p < pixels.length; p++, at += picture.channels()) {
      int cover = picture.alpha() ? samples[at + picture.colours()] & 0xff : 255;
      faint |= cover % 255 != 0;
      for (int c = 0; c < 3 && cover >= 128; c++) {
        pixels[p] |= 0xff000000 | (samples[at + c % picture.colours()] & 0xff) << (16 - 8 * c);
      }
      if (palette.size() <= 256) {
        palette.putIfAbsent(pixels[p], palette.size());
      }
    }
    if (faint) {
      task.warn("GIF has no partial transparency, so each pixel is clear or opaque");
    }
    BufferedImage image;
    if (palette.size() > 256) {
      task.warn("GIF holds 256 colours, so the colours are reduced");
      image =
          new BufferedImage(
              picture.width(),
              picture.height(),
              picture.alpha() ? BufferedImage.TYPE_INT_ARGB : BufferedImage.TYPE_INT_RGB);
      image.getRaster().setDataElements(0, 0, picture.width(), picture.height(), pixels);
    } else {
      int[] colours =
          Arrays.copyOf(palette.keySet().stream().mapToInt(Integer::intValue).toArray(), 256);
      image =
          new BufferedImage(
              picture.width(),
              picture.height(),
              BufferedImage.TYPE_BYTE_INDEXED,
              new IndexColorModel(
                  8, 256, colours, 0, false, palette.getOrDefault(0, -1), DataBuffer.TYPE_BYTE));
      image
          .getRaster()
          .setSamples(
              0,
              0,
              picture.width(),
              picture.height(),
              0,
              Arrays.stream(pixels).map(colour -> palette.getOrDefault(colour, 0)).toArray());
    }
    return image;
  }
}
