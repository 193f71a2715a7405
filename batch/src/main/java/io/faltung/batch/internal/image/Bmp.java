package io.faltung.batch.internal.image;

import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Format;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.picture.Metadata;
import io.faltung.batch.internal.picture.Tags;
import io.faltung.batch.internal.spec.Task;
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
    return Codecs.read(
            Codecs.reader("bmp"), file, task, reader -> Rasters.toBitmap(reader.read(0), tags))
        .source(task);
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
        new Abilities(Set.of(1, 4, 8), Set.of("palette", "resolution"), Integer.MAX_VALUE)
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
