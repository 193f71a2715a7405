package io.faltung.batch.internal.image;

import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.picture.ExifBlock;
import io.faltung.batch.internal.picture.Metadata;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a JPEG or a PNG keeps as it stands when it is filtered in place.
 *
 * @param exif its EXIF block, or nothing
 * @param others the segments or chunks that nothing here reads, each whole
 * @param coding a JPEG's tables and sampling
 */
record Original(byte[] exif, List<byte[]> others, @Nullable JpegCoding coding)
    implements Picture.Origin {
  private static final Original NOTHING = new Original(new byte[0], List.of(), null);

  /** Returns what the output takes over from the input. */
  static Original of(Filtered source, Task task) throws IOException {
    return task.situation().inPlace()
            && !task.converts()
            && ((Picture) source.part(0).description()).origin() instanceof Original original
        ? original
        : NOTHING;
  }

  /** Returns the EXIF block of an output with this metadata, size and resolution. */
  byte[] exifFor(Metadata metadata, int width, int height, double @Nullable [] dpi, Task task)
      throws IOException {
    return exif.length == 0
        ? metadata.exifBlock()
        : ExifBlock.updated(exif, width, height, dpi, task);
  }
}
