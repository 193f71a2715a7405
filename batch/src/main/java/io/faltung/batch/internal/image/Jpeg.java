package io.faltung.batch.internal.image;

import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import javax.imageio.IIOImage;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import org.jspecify.annotations.Nullable;

/**
 * JPEG. The segments before the scan are walked here, and ImageIO gets a file without the profile,
 * which it would otherwise apply: samples are to be filtered as stored.
 */
final class Jpeg {
  private static final String ICC = "ICC_PROFILE\0";
  private static final int ICC_PIECE = 65_519;

  private final SortedMap<Integer, byte[]> profile = new TreeMap<>();
  private Codecs.Fields exif = Codecs.Fields.NONE;
  private double @Nullable [] dpi;
  private int components;

  /** Adobe's colour transform: 0 for none, 2 for YCCK; −1 without Adobe's segment. */
  private int adobe = -1;

  private Jpeg() {}

  static Picture read(byte[] file, Codecs.Gate gate, List<String> warnings) throws IOException {
    Jpeg jpeg = new Jpeg();
    byte[] bare = jpeg.strip(file, warnings);
    ByteArrayOutputStream profile = new ByteArrayOutputStream();
    jpeg.profile.values().forEach(profile::writeBytes);
    Picture.Tags tags =
        new Picture.Tags(
            profile.size() == 0 ? null : profile.toByteArray(),
            jpeg.dpi != null ? jpeg.dpi : jpeg.exif.dpi(),
            new byte[0]);
    return Codecs.read("jpeg", bare, 0, gate, reader -> jpeg.decode(reader, tags))
        .upright(jpeg.exif.orientation());
  }

  private byte[] strip(byte[] file, List<String> warnings) throws IOException {
    ByteArrayOutputStream bare = new ByteArrayOutputStream(file.length);
    bare.write(file, 0, 2);
    for (int at = 2; at + 4 <= file.length; ) {
      int marker = file[at + 1] & 0xff;
      if (file[at] != -1 || marker == 0xff || marker == 0) {
        at++;
        continue;
      }
      if (marker == 0xda) {
        bare.write(file, at, file.length - at);
        return bare.toByteArray();
      }
      int length = ByteBuffer.wrap(file).getChar(at + 2) + 2;
      if (length < 4 || length > file.length - at) {
        break;
      }
      if (note(marker, Arrays.copyOfRange(file, at + 4, at + length), warnings)) {
        bare.write(file, at, length);
      }
      at += length;
    }
    throw new IOException("the JPEG is cut off before its pixels");
  }

  /** Takes what a segment says, and tells whether the decoder needs it. */
  private boolean note(int marker, byte[] body, List<String> warnings) {
    String start = new String(body, 0, Math.min(body.length, 12), StandardCharsets.ISO_8859_1);
    if (marker == 0xe0 && start.startsWith("JFIF\0") && body.length >= 12) {
      dpi =
          body[7] == 0
              ? null
              : Codecs.dpi(
                  ByteBuffer.wrap(body).getChar(8),
                  ByteBuffer.wrap(body).getChar(10),
                  body[7] == 2 ? 2.54 : 1);
      return true;
    } else if (marker == 0xe1 && start.startsWith("Exif\0\0")) {
      exif = Codecs.Fields.ofExif(Arrays.copyOfRange(body, 6, body.length), warnings);
    } else if (marker == 0xe2 && start.equals(ICC) && body.length > 14) {
      profile.put(body[12] & 0xff, Arrays.copyOfRange(body, 14, body.length));
    } else if (marker == 0xe2 && start.startsWith("MPF\0")) {
      warnings.add("only the main picture is kept, not the previews or depth maps stored after it");
    } else if (marker == 0xee && start.startsWith("Adobe") && body.length >= 12) {
      adobe = body[11];
      return true;
    } else if (marker >> 4 == 0xc && marker != 0xc4 && marker != 0xcc && body.length > 5) {
      components = body[5];
    }
    return marker < 0xe0;
  }

  private Picture decode(ImageReader reader, Picture.Tags tags) throws IOException {
    if (components != 1 && components != 3 && components != 4) {
      throw new IOException("a JPEG of " + components + " components is not grey, RGB or CMYK");
    }
    Picture picture =
        Picture.blank(reader.getWidth(0), reader.getHeight(0), components, false, 8, tags);
    if (components < 4) {
      ImageReadParam param = reader.getDefaultReadParam();
      param.setDestination(Rasters.toImage(picture));
      reader.read(0, param);
      return picture;
    }
    Raster raw = reader.readRaster(0, null);
    byte[] inks = (byte[]) picture.data();
    int[] row = new int[4 * picture.width()];
    for (int y = 0, at = 0; y < picture.height(); y++) {
      raw.getPixels(0, y, picture.width(), 1, row);
      for (int x = 0; x < row.length; x += 4) {
        if (adobe == 2) {
          int luma = row[x];
          int blue = row[x + 1] - 128;
          int red = row[x + 2] - 128;
          row[x] = 255 - clamp(luma + 1.402 * red);
          row[x + 1] = 255 - clamp(luma - 0.344136 * blue - 0.714136 * red);
          row[x + 2] = 255 - clamp(luma + 1.772 * blue);
        }
        for (int c = 0; c < 4; c++) {
          inks[at++] =
              (byte) (adobe < 0 ? row[x + c] : 255 - row[x + c]); // Adobe stores the inks inverted.
        }
      }
    }
    return picture;
  }

  private static int clamp(double value) {
    return (int) Math.max(0, Math.min(255, Math.round(value)));
  }

  /** Writes 8-bit grey, RGB or CMYK; a CMYK picture is spoiled. */
  static void write(Picture picture, int quality, OutputStream out) throws IOException {
    boolean inks = picture.colours() == 4;
    byte[] samples = (byte[]) picture.data();
    for (int i = 0; inks && i < samples.length; i++) {
      samples[i] = (byte) ~samples[i];
    }
    byte[] file =
        Codecs.write(
            "jpeg",
            inks ? new IIOImage(Rasters.raster(picture), null, null) : image(picture, quality),
            param -> {
              param.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
              param.setCompressionQuality(quality / 100f);
            });
    out.write(file, 0, 2);
    double[] dpi = picture.tags().dpi();
    if (!inks || dpi != null) {
      segment(
          0xe0,
          "JFIF\0",
          ByteBuffer.allocate(9)
              .put(new byte[] {1, 2, (byte) (dpi == null ? 0 : 1)})
              .putChar(density(dpi, 0))
              .putChar(density(dpi, 1))
              .array(),
          out);
    }
    byte[] profile = picture.tags().profile();
    for (int at = 0; profile != null && at < profile.length; at += ICC_PIECE) {
      segment(
          0xe2,
          ICC + (char) (at / ICC_PIECE + 1) + (char) ((profile.length - 1) / ICC_PIECE + 1),
          Arrays.copyOfRange(profile, at, Math.min(profile.length, at + ICC_PIECE)),
          out);
    }
    if (inks) {
      segment(0xee, "Adobe", new byte[] {0, 100, 0, 0, 0, 0, 0}, out);
    }
    int rest = file[3] == (byte) 0xe0 ? 4 + ByteBuffer.wrap(file).getChar(4) : 2;
    out.write(file, rest, file.length - rest);
  }

  /** Above the default quality, colour keeps its full resolution. */
  private static IIOImage image(Picture picture, int quality) throws IOException {
    BufferedImage image = Rasters.toImage(picture);
    if (quality <= 90) {
      return new IIOImage(image, null, null);
    }
    IIOMetadata metadata =
        Codecs.writer("jpeg").getDefaultImageMetadata(new ImageTypeSpecifier(image), null);
    IIOMetadataNode tree =
        (IIOMetadataNode) metadata.getAsTree(metadata.getNativeMetadataFormatName());
    IIOMetadataNode luma = (IIOMetadataNode) tree.getElementsByTagName("componentSpec").item(0);
    luma.setAttribute("HsamplingFactor", "1");
    luma.setAttribute("VsamplingFactor", "1");
    metadata.setFromTree(metadata.getNativeMetadataFormatName(), tree);
    return new IIOImage(image, null, metadata);
  }

  private static char density(double @Nullable [] dpi, int axis) {
    return dpi == null ? 1 : (char) Math.max(1, Math.min(0xffff, Math.round(dpi[axis])));
  }

  private static void segment(int marker, String name, byte[] body, OutputStream out)
      throws IOException {
    int length = 2 + name.length() + body.length;
    out.write(new byte[] {-1, (byte) marker, (byte) (length >> 8), (byte) length});
    out.write(name.getBytes(StandardCharsets.ISO_8859_1));
    out.write(body);
  }
}
