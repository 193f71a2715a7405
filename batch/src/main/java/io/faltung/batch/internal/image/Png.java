package io.faltung.batch.internal.image;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import javax.imageio.IIOImage;
import org.jspecify.annotations.Nullable;

/**
 * PNG. ImageIO codes the pixels; the chunks are walked here, because it checks no checksum and no
 * end.
 */
final class Png {
  private static final int AFTER_HEADER = 33;
  private static final int LARGEST_PROFILE = 1 << 26;

  private Png() {}

  static Picture read(byte[] file, Codecs.Gate gate, List<String> warnings) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(file);
    ByteArrayOutputStream pixels = new ByteArrayOutputStream(file.length);
    pixels.write(file, 0, 8);
    ByteArrayOutputStream colour = new ByteArrayOutputStream();
    Map<String, ByteBuffer> chunks = new HashMap<>();
    for (int at = 8; !chunks.containsKey("IEND"); ) {
      int length = file.length - at < 12 ? -1 : bytes.getInt(at);
      if (length < 0 || length > file.length - at - 12) {
        throw new IOException("the PNG is cut off");
      }
      String name = new String(file, at + 4, 4, StandardCharsets.ISO_8859_1);
      if (bytes.getInt(at + 8 + length) != checksum(file, at + 4, length + 4)) {
        throw new IOException("the PNG is damaged: a chunk at byte " + at + " fails its checksum");
      }
      chunks.put(name, bytes.slice(at + 8, length));
      if (name.matches("gAMA|cHRM|sRGB|cICP")) {
        colour.write(file, at, length + 12);
      } else if (name.matches("IHDR|PLTE|IDAT|IEND")
          || (name.equals("tRNS") && chunks.containsKey("PLTE") && file[25] == 3)) {
        pixels.write(file, at, length + 12);
      }
      at += length + 12;
    }
    if (chunks.containsKey("acTL")) {
      throw new IOException("it is an animated PNG, whose frames cannot all be kept");
    }
    ByteBuffer size = chunks.get("pHYs");
    Picture.Tags tags =
        new Picture.Tags(
            profile(chunks.get("iCCP")),
            size != null && size.limit() == 9 && size.get(8) == 1
                ? Codecs.dpi(size.getInt(0), size.getInt(4), 0.0254)
                : null,
            colour.toByteArray());
    ByteBuffer key = chunks.get("tRNS");
    ByteBuffer exif = chunks.get("eXIf");
    return Codecs.read(
            "png",
            pixels.toByteArray(),
            0,
            gate,
            reader -> {
              Picture picture = Rasters.toPicture(reader.read(0), tags);
              return key == null
                      || file[25] == 3
                      || picture.alpha()
                      || key.limit() != 2 * picture.colours()
                  ? picture
                  : keyed(picture, key);
            })
        .upright(exif == null ? 1 : Codecs.Fields.ofExif(rest(exif), warnings).orientation());
  }

  /** Turns the one colour that stands for "transparent" into an alpha channel. */
  private static Picture keyed(Picture in, ByteBuffer key) throws IOException {
    Picture out =
        Picture.blank(
            in.width(), in.height(), in.colours(), true, Math.max(8, in.bits()), in.tags());
    int width = in.width();
    double[] row = new double[width];
    for (int y = 0; y < in.height(); y++) {
      double[] cover = new double[width];
      for (int c = 0; c < in.colours(); c++) {
        in.get(c, y * width, width, row, 0);
        out.set(c, y * width, width, row, 0, out.top() / in.top());
        for (int x = 0; x < width; x++) {
          cover[x] = row[x] == key.getChar(2 * c) ? cover[x] : 1;
        }
      }
      out.set(in.colours(), y * width, width, cover, 0, out.top());
    }
    return out;
  }

  private static byte @Nullable [] profile(@Nullable ByteBuffer chunk) throws IOException {
    if (chunk == null) {
      return null;
    }
    byte[] body = rest(chunk);
    int start =
        Math.min(body.length, new String(body, StandardCharsets.ISO_8859_1).indexOf('\0') + 2);
    try (InputStream in =
        new InflaterInputStream(new ByteArrayInputStream(body, start, body.length - start))) {
      byte[] profile = in.readNBytes(LARGEST_PROFILE);
      if (in.read() >= 0) {
        throw new IOException("its ICC profile is over " + LARGEST_PROFILE + " bytes");
      }
      return profile;
    }
  }

  private static byte[] rest(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }

  static void write(Picture picture, OutputStream out) throws IOException {
    byte[] file =
        Codecs.write("png", new IIOImage(Rasters.toImage(picture), null, null), param -> {});
    out.write(file, 0, AFTER_HEADER);
    out.write(picture.tags().pngColour());
    byte[] profile = picture.tags().profile();
    if (profile != null) {
      ByteArrayOutputStream body = new ByteArrayOutputStream();
      body.write("ICC profile\0\0".getBytes(StandardCharsets.US_ASCII));
      try (OutputStream deflated = new DeflaterOutputStream(body)) {
        deflated.write(profile);
      }
      chunk("iCCP", body.toByteArray(), out);
    }
    double[] dpi = picture.tags().dpi();
    if (dpi != null) {
      chunk(
          "pHYs",
          ByteBuffer.allocate(9)
              .putInt((int) Math.round(dpi[0] / 0.0254))
              .putInt((int) Math.round(dpi[1] / 0.0254))
              .put((byte) 1)
              .array(),
          out);
    }
    out.write(file, AFTER_HEADER, file.length - AFTER_HEADER);
  }

  private static void chunk(String name, byte[] body, OutputStream out) throws IOException {
    ByteBuffer chunk =
        ByteBuffer.allocate(body.length + 12)
            .putInt(body.length)
            .put(name.getBytes(StandardCharsets.US_ASCII))
            .put(body);
    out.write(chunk.putInt(checksum(chunk.array(), 4, body.length + 4)).array());
  }

  private static int checksum(byte[] bytes, int from, int count) {
    CRC32 crc = new CRC32();
    crc.update(bytes, from, count);
    return (int) crc.getValue();
  }
}
