package io.faltung.batch.internal.image;

import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.imageio.IIOImage;
import javax.imageio.ImageWriteParam;

/** GIF of one frame. */
final class Gif {
  private Gif() {}

  static Picture read(byte[] file, Codecs.Gate gate) throws IOException {
    return Codecs.read(
        "gif",
        file,
        0,
        gate,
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
          return Rasters.toPicture(reader.read(0), Picture.Tags.NONE);
        });
  }

  /** Keeps the colours exactly if a palette holds them, and otherwise lets ImageIO choose 256. */
  static void write(Picture picture, List<String> warnings, OutputStream out) throws IOException {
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
      warnings.add("GIF has no partial transparency, so each pixel is clear or opaque");
    }
    BufferedImage image;
    if (palette.size() > 256) {
      warnings.add("GIF holds 256 colours, so the colours are reduced");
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
    out.write(
        Codecs.write(
            "gif",
            new IIOImage(image, null, null),
            param -> param.setProgressiveMode(ImageWriteParam.MODE_DISABLED)));
  }
}
