package io.faltung.batch.internal.image;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import javax.imageio.IIOImage;
import org.jspecify.annotations.Nullable;

/** BMP, with the resolution that its header holds. */
final class Bmp {
  private static final int RESOLUTION = 38;

  private Bmp() {}

  static Picture read(byte[] file, Codecs.Gate gate) throws IOException {
    ByteBuffer header = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    boolean modern = file.length > 54 && header.getInt(14) >= 40;
    Picture.Tags tags =
        new Picture.Tags(
            profile(file, header),
            modern
                ? Codecs.dpi(header.getInt(RESOLUTION), header.getInt(RESOLUTION + 4), 0.0254)
                : null,
            new byte[0]);
    return Codecs.read("bmp", file, 0, gate, reader -> Rasters.toPicture(reader.read(0), tags));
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

  static void write(Picture picture, OutputStream out) throws IOException {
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
