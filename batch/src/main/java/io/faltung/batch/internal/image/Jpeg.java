package io.faltung.batch.internal.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Coder;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.picture.Metadata;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * JPEG. The codec sees no profile, so that samples are filtered as stored. It converts between RGB
 * and YCbCr, and passes all other components through as they are.
 */
public final class Jpeg implements Coder {
  private static final int LONGEST_BODY = 65_533;

  /** Creates the reader and writer. */
  public Jpeg() {}

  @Override
  public boolean recognizes(String start) {
    return start.startsWith("\u00ff\u00d8\u00ff");
  }

  @Override
  public Source read(Task task) throws IOException {
    byte[] file = Codecs.bytes(task, this);
    JpegSegments segments = new JpegSegments(file, task);
    task.memory().reserve(Math.min(segments.size(), 4.0 * task.settings().limits().pixels()) * 1.2);
    segments.requireReadable();
    byte[] ready = JpegReadAhead.take(file);
    Bitmap bitmap = ready == null ? segments.decodeToRgb() : segments.bitmap(ready);
    byte[] samples = (byte[]) bitmap.data();
    if (bitmap.colours() == 2) {
      throw new IOException("a JPEG of 2 components is not grey, RGB or CMYK");
    }
    if (bitmap.colours() == 4 && segments.adobe() >= 0) {
      inks(samples, segments.adobe() == 2);
    }
    return bitmap
        .upright(task.situation().onMap() ? 1 : segments.orientation())
        .source(task, task.situation().inPlace() ? segments.original() : Picture.Origin.NONE);
  }

  /**
   * Adobe stores inks inverted, and may code the first three as luma and chroma of the opposite
   * colours.
   */
  private static void inks(byte[] samples, boolean luma) {
    for (int at = 0; at < samples.length; at += 4) {
      if (luma) {
        YCbCr.toRgb(samples, at, 3);
      }
      for (int i = luma ? at + 3 : at; i < at + 4; i++) {
        samples[i] = (byte) ~samples[i];
      }
    }
  }

  @Override
  public void write(Filtered source, Task task, Output out) throws IOException {
    Samples samples =
        new FormatCapabilities(
                Set.of(8), Set.of("profile", "resolution", "EXIF", "XMP", "IPTC", "text"), 65_500)
            .fit(source, task);
    Picture picture = (Picture) samples.description();
    boolean inks = picture.colour() == Picture.Colour.CMYK;
    out.write(new byte[] {-1, (byte) 0xd8});
    double[] dpi = picture.tags().dpi();
    if (!inks || dpi != null) {
      byte[] body =
          ByteBuffer.allocate(9)
              .put(new byte[] {1, 2, (byte) (dpi == null ? 0 : 1)})
              .putChar(density(dpi, 0))
              .putChar(density(dpi, 1))
              .array();
      segment(0xe0, "JFIF\0", body, task, out);
    }
    Original original = Original.of(source, task);
    int[] shape = samples.rows().shape();
    segment(
        0xe1,
        JpegSegments.EXIF,
        original.exifFor(
            picture.tags().metadata(),
            shape[shape.length - 2],
            shape[shape.length - 3],
            picture.tags().dpi(),
            task),
        task,
        out);
    boolean hasResources = false;
    for (byte[] other : original.others()) {
      out.write(other);
      hasResources |= other[1] == (byte) 0xed;
    }
    write(picture.tags().metadata(), hasResources, task, out);
    byte[] profile = picture.tags().profile();
    int piece = LONGEST_BODY - JpegSegments.ICC.length() - 2;
    for (int at = 0; profile != null && at < profile.length; at += piece) {
      segment(
          0xe2,
          JpegSegments.ICC + (char) (at / piece + 1) + (char) ((profile.length - 1) / piece + 1),
          Arrays.copyOfRange(profile, at, Math.min(profile.length, at + piece)),
          task,
          out);
    }
    if (inks) {
      segment(0xee, "Adobe", new byte[] {0, 100, 0, 0, 0, 0, 0}, task, out);
    }
    new JpegScan(
            samples,
            JpegCoding.of(
                samples.rows().last(), task.settings().pictures().quality(), original.coding()))
        .write(task, out);
  }

  private static void write(Metadata metadata, boolean hasResources, Task task, Output out)
      throws IOException {
    byte[] iptc = metadata.iptc();

    segment(0xe1, JpegSegments.XMP, metadata.xmp(), task, out);
    if (iptc.length > 0 && !hasResources) {
      segment(
          0xed,
          JpegSegments.PHOTOSHOP + JpegSegments.IPTC + "\0\0",
          ByteBuffer.allocate(4 + iptc.length + iptc.length % 2)
              .putInt(iptc.length)
              .put(iptc)
              .array(),
          task,
          out);
    }
    for (int i = 0; i < metadata.texts().size(); i += 2) {
      String keyword = metadata.texts().get(i);
      segment(
          0xfe,
          "",
          ((keyword.equals("Comment") ? "" : keyword + ": ") + metadata.texts().get(i + 1))
              .getBytes(UTF_8),
          task,
          out);
    }
  }

  private static char density(double @Nullable [] dpi, int axis) {
    return dpi == null ? 1 : (char) Math.max(1, Math.min(0xffff, Math.round(dpi[axis])));
  }

  private static void segment(int marker, String name, byte[] body, Task task, Output out)
      throws IOException {
    int length = 2 + name.length() + body.length;
    if (length - 2 > LONGEST_BODY) {
      task.warn("metadata of " + body.length + " bytes is too long for JPEG, and is dropped");
    } else if (body.length > 0) {
      out.write(new byte[] {-1, (byte) marker, (byte) (length >> 8), (byte) length});
      out.write(name.getBytes(ISO_8859_1));
      out.write(body);
    }
  }
}
