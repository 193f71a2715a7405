package io.faltung.batch.internal.image;

import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Coder;
import io.faltung.batch.internal.format.Filtered;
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
public final class Bmp implements Coder {
  // Where the header's fields lie in the file.
  private static final int PIXELS_START = 10;
  private static final int HEADER_SIZE = 14;
  private static final int WIDTH = 18;
  private static final int HEIGHT = 22;
  private static final int BITS = 28;
  private static final int COMPRESSION = 30;
  private static final int RESOLUTION = 38;
  private static final int RED_MASK = 54;
  private static final int GREEN_MASK = 58;
  private static final int BLUE_MASK = 62;
  private static final int ALPHA_MASK = 66;
  private static final int COLOUR_SPACE = 70;
  private static final int PROFILE_START = 126;
  private static final int PROFILE_SIZE = 130;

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
    boolean modern = file.length > 54 && header.getInt(HEADER_SIZE) >= 40;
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
        && file.getInt(ALPHA_MASK) != 0
        && (file.getChar(BITS) == 16 || file.getChar(BITS) == 32)
        && (file.getInt(COMPRESSION) == 6
            || (file.getInt(COMPRESSION) == 3 && file.getInt(HEADER_SIZE) >= 56));
  }

  private static BufferedImage masked(ByteBuffer file, Task task) throws IOException {
    int width = file.getInt(WIDTH);
    int height = Math.abs(file.getInt(HEIGHT));
    int bytes = file.getChar(BITS) / 8;
    long line = ((long) width * bytes + 3) / 4 * 4;
    if (width < 1
        || height < 1
        || Integer.toUnsignedLong(file.getInt(PIXELS_START)) + (double) line * height
            > file.limit()) {
      throw new IOException("the picture is cut off");
    }
    Codecs.admit(task, width, height, 8);
    ColorModel model =
        new DirectColorModel(
            32,
            file.getInt(RED_MASK),
            file.getInt(GREEN_MASK),
            file.getInt(BLUE_MASK),
            file.getInt(ALPHA_MASK));
    WritableRaster raster = model.createCompatibleWritableRaster(width, height);
    int[] pixels = ((DataBufferInt) raster.getDataBuffer()).getData();
    Arrays.setAll(
        pixels,
        i -> {
          int row = file.getInt(HEIGHT) < 0 ? i / width : height - 1 - i / width;
          int at = file.getInt(PIXELS_START) + (int) line * row + i % width * bytes;
          return bytes == 2 ? file.getChar(at) : file.getInt(at);
        });
    return new BufferedImage(model, raster, false, null);
  }

  private static byte @Nullable [] profile(byte[] bytes, ByteBuffer file) {
    if (file.limit() < 138
        || file.getInt(HEADER_SIZE) != 124
        || file.getInt(COLOUR_SPACE) != 0x4d424544) { // Version 5, "MBED".
      return null;
    }
    long at = 14 + Integer.toUnsignedLong(file.getInt(PROFILE_START));
    long end = at + Integer.toUnsignedLong(file.getInt(PROFILE_SIZE));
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
