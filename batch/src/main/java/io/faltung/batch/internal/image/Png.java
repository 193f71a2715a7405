package io.faltung.batch.internal.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Coder;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.picture.Directory;
import io.faltung.batch.internal.picture.Metadata;
import io.faltung.batch.internal.picture.Tags;
import io.faltung.batch.internal.spec.Task;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import javax.imageio.IIOImage;
import org.jspecify.annotations.Nullable;

/**
 * PNG. ImageIO codes the pixels; the chunks are walked here, because it checks no checksum and no
 * end.
 */
public final class Png implements Coder {
  private static final String XMP = "XML:com.adobe.xmp";
  private static final int AFTER_HEADER = 33;
  private static final int LARGEST_PROFILE = 1 << 26;

  /** Creates the reader and writer. */
  public Png() {}

  @Override
  public boolean recognizes(String start) {
    return start.startsWith("\u0089PNG\r\n\u001a\n");
  }

  @Override
  public Source read(Task task) throws IOException {
    byte[] file = Codecs.bytes(task, this);
    List<String> texts = new ArrayList<>();
    List<byte[]> others = new ArrayList<>();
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
      if (name.matches("tEXt|zTXt|iTXt")) {
        texts.addAll(text(name, rest(bytes.slice(at + 8, length))));
      } else if (name.matches("gAMA|cHRM|sRGB|cICP")) {
        colour.write(file, at, length + 12);
      } else if (name.matches("IHDR|PLTE|IDAT|IEND")
          || (name.equals("tRNS") && chunks.containsKey("PLTE") && isIndexed(file))) {
        pixels.write(file, at, length + 12);
      } else if (name.matches("oFFs|sCAL|pCAL|mDCV|cLLI|[a-z]..[a-z]")
          && !name.matches("tEXt|pHYs|eXIf")) {
        // A small last letter says that a chunk holds whatever becomes of the pixels.
        others.add(Arrays.copyOfRange(file, at, at + length + 12));
      }
      at += length + 12;
    }
    if (chunks.containsKey("acTL")) {
      throw new IOException("it is an animated PNG, whose frames cannot all be kept");
    }
    ByteBuffer size = chunks.get("pHYs");
    if (size != null && size.limit() == 9 && size.get(8) == 0) {
      Tags.warnOfAspect(size.getInt(0), size.getInt(4), task);
    }
    ByteBuffer block = chunks.get("eXIf");
    byte[] exifBlock = block == null ? new byte[0] : rest(block);
    Directory exif = block == null ? new Directory() : Metadata.readExif(exifBlock, task);
    int packet = texts.indexOf(XMP);
    byte[] xmp = packet % 2 == 0 ? texts.get(packet + 1).getBytes(UTF_8) : null;
    if (xmp != null) {
      texts.subList(packet, packet + 2).clear();
    }
    Tags tags =
        new Tags(
            profile(chunks.get("iCCP")),
            size != null && size.limit() == 9 && size.get(8) == 1
                ? Tags.dpi(size.getInt(0), size.getInt(4), 0.0254)
                : null,
            colour.toByteArray(),
            new int[0],
            Metadata.of(exif, xmp, null, texts));
    ByteBuffer key = chunks.get("tRNS");
    return Codecs.read(
            Codecs.reader("png"),
            pixels.toByteArray(),
            task,
            reader -> {
              Bitmap picture = Rasters.toBitmap(reader.read(0), tags);
              return key == null
                      || isIndexed(file)
                      || picture.alpha()
                      || key.limit() != 2 * picture.colours()
                  ? picture
                  : keyed(picture, key);
            })
        .upright(task.situation().onMap() ? 1 : exif.orientation())
        .source(task, new Original(exif.isEmpty() ? new byte[0] : exifBlock, others, null));
  }

  /** Returns a text chunk's keyword and text, or nothing if it is not laid out as one. */
  private static List<String> text(String name, byte[] body) throws IOException {
    String all = new String(body, ISO_8859_1);
    int end = all.indexOf('\0');
    boolean wide = name.equals("iTXt");
    int start =
        wide
            ? all.indexOf('\0', all.indexOf('\0', end + 3) + 1) + 1
            : end + (name.equals("zTXt") ? 2 : 1);
    if (end < 1 || start <= end || start > body.length) {
      return List.of();
    }
    boolean packed = wide ? body[end + 1] != 0 : name.equals("zTXt");
    return List.of(
        all.substring(0, end),
        new String(
            packed ? inflate(body, start) : Arrays.copyOfRange(body, start, body.length),
            wide ? UTF_8 : ISO_8859_1));
  }

  /** Turns the one colour that stands for "transparent" into an alpha channel. */
  private static Bitmap keyed(Bitmap in, ByteBuffer key) throws IOException {
    Bitmap out =
        Bitmap.blank(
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
    return inflate(body, Math.min(body.length, new String(body, ISO_8859_1).indexOf('\0') + 2));
  }

  private static byte[] inflate(byte[] body, int start) throws IOException {
    try (InputStream in =
        new InflaterInputStream(new ByteArrayInputStream(body, start, body.length - start))) {
      byte[] inflated = in.readNBytes(LARGEST_PROFILE);
      if (in.read() >= 0) {
        throw new IOException("its profile or text is over " + LARGEST_PROFILE + " bytes");
      }
      return inflated;
    }
  }

  private static byte[] rest(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }

  @Override
  public void write(Filtered source, Task task, Output out) throws IOException {
    Set<String> extras = Set.of("alpha", "palette", "profile", "resolution", "EXIF", "XMP", "text");
    Bitmap picture =
        new FormatCapabilities(Set.of(1, 2, 4, 8, 16), extras, Integer.MAX_VALUE)
            .collect(source, task);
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
    Original original = Original.of(source, task);
    byte[] exif =
        original.exifFor(
            picture.tags().metadata(),
            picture.width(),
            picture.height(),
            picture.tags().dpi(),
            task);
    if (exif.length > 0) {
      chunk("eXIf", exif, out);
    }
    for (byte[] other : original.others()) {
      out.write(other);
    }
    write(picture.tags().metadata(), out);
    out.write(file, AFTER_HEADER, file.length - AFTER_HEADER);
  }

  private static void write(Metadata metadata, OutputStream out) throws IOException {

    if (metadata.xmp().length > 0) {
      chunk(
          "iTXt",
          (XMP + "\0\0\0\0\0" + new String(metadata.xmp(), ISO_8859_1)).getBytes(ISO_8859_1),
          out);
    }
    for (int i = 0; i < metadata.texts().size(); i += 2) {
      String text = metadata.texts().get(i + 1);
      boolean plain = ISO_8859_1.newEncoder().canEncode(text);
      String body =
          plain ? "\0" + text : "\0\0\0\0\0" + new String(text.getBytes(UTF_8), ISO_8859_1);
      chunk(plain ? "tEXt" : "iTXt", (metadata.texts().get(i) + body).getBytes(ISO_8859_1), out);
    }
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

  /** Tells whether the header's colour type is that of a palette. */
  private static boolean isIndexed(byte[] file) {
    return file[25] == 3;
  }
}
