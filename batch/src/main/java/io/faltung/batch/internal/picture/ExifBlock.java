package io.faltung.batch.internal.picture;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Edits an EXIF block where it lies. A maker's note has offsets that only its maker knows, so
 * nothing may move.
 */
public final class ExifBlock {

  private static final int X_RESOLUTION = 282;

  private ExifBlock() {}

  /** Returns a block for the filtered picture, with its size and with no thumbnail or preview. */
  public static byte[] updated(
      byte[] original, int width, int height, double @Nullable [] dpi, Task task)
      throws IOException {
    byte[] block = original.clone();
    Directory main = Directory.first(block);
    ByteBuffer bytes =
        ByteBuffer.wrap(block)
            .order(block[0] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    if (!task.situation().onMap()) {
      set(bytes, main, Directory.ORIENTATION, 1);
    }
    set(bytes, main, 256, width);
    set(bytes, main, 257, height);
    double[] before = main.dpi();
    for (int axis = 0;
        axis < 2 && task.settings().resizes() && dpi != null && before != null;
        axis++) {
      scale(bytes, main, X_RESOLUTION + axis, dpi[axis] / before[axis]);
    }
    Directory photo = main.children.getOrDefault(Metadata.EXIF, new Directory());
    set(bytes, photo, Metadata.PIXEL_WIDTH, width);
    set(bytes, photo, Metadata.PIXEL_HEIGHT, height);
    if (main.next() != 0) {
      task.note("its thumbnail is dropped");
      eraseThumbnail(block, bytes.order(), main.next());
      bytes.putInt((int) main.nextAt, 0);
    }
    erasePreviews(block);
    return block;
  }

  private static void set(ByteBuffer bytes, Directory directory, int tag, int value) {
    Long entry = directory.places.get(tag);
    if (entry != null && bytes.getChar(entry.intValue() + 2) == 3) {
      bytes.putChar(entry.intValue() + 8, (char) value);
    } else if (entry != null && bytes.getChar(entry.intValue() + 2) == 4) {
      bytes.putInt(entry.intValue() + 8, value);
    }
  }

  private static void scale(ByteBuffer bytes, Directory directory, int tag, double factor) {
    Long entry = directory.places.get(tag);
    if (entry != null && bytes.getChar(entry.intValue() + 2) == 5) {
      bytes.put(
          bytes.getInt(entry.intValue() + 8),
          Field.fraction(directory.number(tag, 1) * factor).in(bytes.order()));
    }
  }

  /** A thumbnail is a JPEG or plain strips, each given by a tag of offsets and one of sizes. */
  private static void eraseThumbnail(byte[] block, ByteOrder order, long at) {
    Directory thumbnail;
    try {
      thumbnail = Directory.read(Directory.inMemory(block), new Directory.Layout(order, false), at);
    } catch (IOException notThere) {
      return;
    }
    for (int[] tags : new int[][] {{513, 514}, {273, 279}}) {
      double[] offsets = thumbnail.numbers(tags[0]);
      double[] sizes = thumbnail.numbers(tags[1]);
      for (int i = 0; i < Math.min(offsets.length, sizes.length); i++) {
        if (offsets[i] > 8 && offsets[i] < block.length && sizes[i] > 0) {
          Arrays.fill(
              block,
              (int) offsets[i],
              (int) Math.min(block.length, offsets[i] + sizes[i]),
              (byte) 0);
        }
      }
    }
  }

  /** Fills with zeros each JPEG that lies within some bytes. */
  public static void erasePreviews(byte[] bytes) {
    String text = new String(bytes, ISO_8859_1);
    for (int start = text.indexOf("\377\330\377");
        start >= 0;
        start = text.indexOf("\377\330\377", start + 1)) {
      int scan = text.indexOf("\377\332", start);
      int end = scan < 0 ? -1 : text.indexOf("\377\331", scan);
      if (end < 0) {
        return;
      }
      Arrays.fill(bytes, start, end + 2, (byte) 0);
      start = end;
    }
  }
}
