package io.faltung.batch.internal.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.twelvemonkeys.imageio.plugins.webp.WebPImageReaderSpi;
import io.faltung.batch.internal.format.Coder;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.picture.Directory;
import io.faltung.batch.internal.picture.Metadata;
import io.faltung.batch.internal.picture.Tags;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** WebP, lossy or lossless, which is read and not written. */
public final class Webp implements Coder {
  /** Creates the reader. */
  public Webp() {}

  @Override
  public boolean recognizes(String start) {
    return start.startsWith("RIFF") && start.startsWith("WEBP", 8);
  }

  @Override
  public Source read(Task task) throws IOException {
    return decode(Codecs.bytes(task, this), task).source(task);
  }

  /** Decodes a file. The codec is not shown the profile, which it would apply. */
  public static Bitmap decode(byte[] file, Task task) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    Map<String, byte[]> chunks = new HashMap<>();
    for (int at = 12; at + 8 <= file.length && at < 8L + bytes.getInt(4); ) {
      int size = bytes.getInt(at + 4);
      if (size < 0 || size > file.length - at - 8) {
        throw new IOException("the WebP is cut off");
      }
      String name = new String(file, at, 4, ISO_8859_1);
      chunks.put(name, Arrays.copyOfRange(file, at + 8, at + 8 + size));
      if (name.equals("VP8X") && size > 0) {
        file[at + 8] &= (byte) ~0x20;
      }
      at += 8 + size + size % 2;
    }
    if (chunks.containsKey("ANMF")) {
      throw new IOException("it is an animated WebP, whose frames cannot all be kept");
    }
    byte[] block = chunks.get("EXIF");
    int start = block != null && block.length > 6 && block[0] == 'E' ? 6 : 0;
    Directory exif =
        block == null
            ? new Directory()
            : Metadata.readExif(Arrays.copyOfRange(block, start, block.length), task);
    Tags tags =
        new Tags(
            chunks.get("ICCP"), exif.dpi(), Metadata.of(exif, chunks.get("XMP "), null, List.of()));
    Bitmap picture =
        Codecs.read(
            new WebPImageReaderSpi().createReaderInstance(null),
            file,
            task,
            reader -> Rasters.toBitmap(reader.read(0), tags));
    byte[] alpha = chunks.get("ALPH");
    if (alpha != null && alpha.length > 0 && (alpha[0] & 3) == 0 && picture.alpha()) {
      setRawAlpha(picture, alpha);
    }
    return picture.upright(exif.orientation());
  }

  /**
   * The codec passes over alpha that is not compressed. Each byte is the difference from a
   * prediction.
   */
  private static void setRawAlpha(Bitmap picture, byte[] chunk) throws IOException {
    int width = picture.width();
    int count = width * picture.height();
    if (chunk.length <= count) {
      throw new IOException("the WebP is cut off");
    }
    int method = chunk[0] >> 2 & 3;
    byte[] alpha = Arrays.copyOfRange(chunk, 1, count + 1);
    for (int i = 1; i < count && method != 0; i++) {
      int left = alpha[i - 1] & 0xff;
      int above = i < width ? left : alpha[i - width] & 0xff;
      int predicted =
          i < width || i % width == 0 || method == 2
              ? above
              : method == 1
                  ? left
                  : Math.max(0, Math.min(255, left + above - (alpha[i - width - 1] & 0xff)));
      alpha[i] += (byte) predicted;
    }
    byte[] samples = (byte[]) picture.data();
    for (int i = 0; i < count; i++) {
      samples[4 * i + 3] = alpha[i];
    }
  }
}
