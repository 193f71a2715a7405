package io.faltung.batch.internal.audio;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A recording's frames as they lie in a file. Where samples are wider than a double, each is read
 * as a high and a low half on one more axis: convolution is linear, so each half can go by itself.
 */
final class Frames extends Rows {
  private static final int PIECE = 1 << 16;

  private final FileBytes file;
  private final long start;
  private final Coding coding;

  Frames(FileBytes file, long start, Coding coding, long frames, int channels, boolean halves)
      throws IOException {
    super(halves ? new int[] {count(frames), channels, 2} : new int[] {count(frames), channels});
    this.file = file;
    this.start = start;
    this.coding = coding;
  }

  private static int count(long frames) throws IOException {
    if (frames > Integer.MAX_VALUE - 16) {
      throw new IOException("a recording of " + frames + " frames is over the limit of 2^31");
    }
    return (int) frames;
  }

  @Override
  public void read(int first, int count, Values into, int at, Buffers buffers) throws IOException {
    int channels = shape()[1];
    int halves = width() / channels;
    int size = coding.bytes();
    byte[] bytes = buffers.bytes(Frames.class, PIECE + 8);
    ByteBuffer data =
        ByteBuffer.wrap(bytes)
            .order(coding.bigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    short[] words = new short[coding.isShorts() ? Math.min(count * channels, PIECE / 2) : 0];
    for (int done = 0, all = count * channels, run; done < all; done += run) {
      run = Math.min(all - done, PIECE / size);
      file.read(start + ((long) first * channels + done) * size, bytes, 0, run * size);
      if (halves == 2) {
        for (int i = 0; i < 2 * run; i++) {
          into.set(
              at + 2 * done + i,
              coding.decode(
                  coding.word(data, i / 2 * size) & (i % 2 == 0 ? -1L << 32 : -1L >>> 32)));
        }
      } else if (coding.isShorts() && !into.single) {
        data.position(0).asShortBuffer().get(words, 0, run);
        shorts(words, into.doubles, at + done, run);
      } else {
        for (int i = 0; i < run; i++) {
          into.set(at + done + i, coding.decode(coding.word(data, i * size)));
        }
      }
    }
  }

  private static void shorts(short[] words, double[] into, int at, int count) {
    for (int i = 0; i < count; i++) {
      // Unlike a conversion, this does not wait for the last use of its register.
      into[at + i] = Double.longBitsToDouble(0x4248000000000000L + words[i]) - 0x1.8p37;
    }
  }
}
