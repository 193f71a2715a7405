package io.faltung.batch.internal.image;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import javax.imageio.IIOImage;

/** BMP, with the resolution that its header holds. */
final class Bmp {
  private static final int RESOLUTION = 38;

  private Bmp() {}

  static Picture read(byte[] file, Codecs.Gate gate) throws IOException {
    ByteBuffer header = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    boolean modern = file.length > 54 && header.getInt(14) >= 40;
    Picture.Tags tags =
        new Picture.Tags(
            null,
            modern
                ? Codecs.dpi(header.getInt(RESOLUTION), header.getInt(RESOLUTION + 4), 0.0254)
                : null,
            new byte[0]);
    return Codecs.read("bmp", file, gate, reader -> Rasters.toPicture(reader.read(0), tags));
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
