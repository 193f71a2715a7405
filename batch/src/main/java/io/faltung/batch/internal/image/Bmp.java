package io.faltung.batch.internal.image;

import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Format;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.picture.Metadata;
import io.faltung.batch.internal.picture.Tags;
import io.faltung.batch.internal.spec.Task;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.DataBufferInt;
import java.awt.image.DirectColorModel;
import java.awt.image.WritableRaster;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Set;
import javax.imageio.IIOImage;
import org.jspecify.annotations.Nullable;

/** BMP, with the resolution that its header holds. */
public final class Bmp implements Format.Coder {
  private static final int RESOLUTION = 38;

  /** Creates the reader and writer. */
  public Bmp() {}

  @Override
  public boolean recognizes(String start) {
    return start.startsWith("BM") && start.startsWith("\0\0", 12);
  }

  @Override
  public Source read(Task task) throws IOException {
    byte[] file = Codecs.bytes(task, this);
    ByteBuffer header = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    boolean modern = file.length > 54 && header.getInt(14) >= 40;
    Tags tags =
        new Tags(
            profile(file, header),
            modern
                ? Tags.dpi(header.getInt(RESOLUTION), header.getInt(RESOLUTION + 4), 0.0254)
                : null,
            Metadata.NONE);
    if (hasAlphaMask(header)) {
      return Rasters.toBitmap(masked(header, task), tags).source(task);
    }
    return Codecs.read(
            Codecs.reader("bmp"), file, task, reader -> Rasters.toBitmap(reader.read(0), tags))
        .source(task);
  }

  /** The JDK's codec finds an alpha mask in some headers only. */
  private static boolean hasAlphaMask(ByteBuffer file) {
    return file.limit() > 70
        && file.getInt(66) != 0
        && (file.getChar(28) == 16 || file.getChar(28) == 32)
        && (file.getInt(30) == 6 || (file.getInt(30) == 3 && file.getInt(14) >= 56));
  }

  private static BufferedImage masked(ByteBuffer file, Task task) throws IOException {
    int width = file.getInt(18);
    int height = Math.abs(file.getInt(22));
    int bytes = file.getChar(28) / 8;
    long line = ((long) width * bytes + 3) / 4 * 4;
    if (width < 1
        || height < 1
        || Integer.toUnsignedLong(file.getInt(10)) + (double) line * height > file.limit()) {
      throw new IOException("the picture is cut off");
    }
    Codecs.admit(task, width, height, 8);
    ColorModel model =
        new DirectColorModel(
            32, file.getInt(54), file.getInt(58), file.getInt(62), file.getInt(66));
    WritableRaster raster = model.createCompatibleWritableRaster(width, height);
    int[] pixels = ((DataBufferInt) raster.getDataBuffer()).getData();
    Arrays.setAll(
        pixels,
        i -> {
          int row = file.getInt(22) < 0 ? i / width : height - 1 - i / width;
          int at = file.getInt(10) + (int) line * row + i % width * bytes;
          return bytes == 2 ? file.getChar(at) : file.getInt(at);
        });
    return new BufferedImage(model, raster, false, null);
  }

  private static byte @Nullable [] profile(byte[] bytes, ByteBuffer file) {
    if (file.limit() < 138
        || file.getInt(14) != 124
        || file.getInt(70) != 0x4d424544) { // Version 5, "MBED".
      return null;
    }
    long at = 14 + Integer.toUnsignedLong(file.getInt(126));
    long end = at + Integer.toUnsignedLong(file.getInt(130));
    return end > file.limit() ? null : Arrays.copyOfRange(bytes, (int) at, (int) end);
  }

  @Override
  public void write(Filtered source, Task task, Output out) throws IOException {
    Bitmap picture =
        new FormatCapabilities(Set.of(1, 4, 8), Set.of("palette", "resolution"), Integer.MAX_VALUE)
            .collect(source, task);
    if (Arrays.stream(picture.tags().palette()).anyMatch(colour -> colour >>> 24 != 0xff)) {
      task.warn("BMP has no alpha, so the palette's colours are opaque");
    }
    byte[] file =
        Codecs.write("bmp", new IIOImage(Rasters.toImage(picture), null, null), param -> {});
    double[] dpi = picture.tags().dpi();
    for (int axis = 0; dpi != null && axis < 2; axis++) {
      ByteBuffer.wrap(file)
          .order(ByteOrder.LITTLE_ENDIAN)
          .putInt(RESOLUTION + 4 * axis, (int) Math.round(dpi[axis] / 0.0254));
    }
    out.write(file);
  }
}
