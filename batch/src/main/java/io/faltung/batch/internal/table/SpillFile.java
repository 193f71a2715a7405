package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Output;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/**
 * Any number of doubles: a few megabytes in memory, and the rest in a temporary file. Threads may
 * share it.
 */
final class SpillFile implements Closeable {
  private static final int PAGE = 1 << 11;
  private static final int SLOTS = 509;

  private final double[][] pages = new double[SLOTS][];
  private final long[] pageInSlot = new long[SLOTS];
  private final boolean[] changed = new boolean[SLOTS];
  private final ByteBuffer bytes = ByteBuffer.allocate(8 * PAGE).order(ByteOrder.nativeOrder());
  private @Nullable FileChannel file;

  synchronized void put(long at, double[] values, int from, int count) throws IOException {
    for (int done = 0, run; done < count; done += run) {
      int within = (int) ((at + done) % PAGE);
      run = Math.min(count - done, PAGE - within);
      int slot = load((at + done) / PAGE);
      System.arraycopy(values, from + done, pages[slot], within, run);
      changed[slot] = true;
    }
  }

  synchronized void get(long at, double[] into, int count) throws IOException {
    for (int done = 0, run; done < count; done += run) {
      int within = (int) ((at + done) % PAGE);
      run = Math.min(count - done, PAGE - within);
      System.arraycopy(pages[load((at + done) / PAGE)], within, into, done, run);
    }
  }

  /** Brings a page into its slot, writing out the page that was there if it has changed. */
  private int load(long number) throws IOException {
    int slot = (int) (number % SLOTS);
    if (pages[slot] != null && pageInSlot[slot] == number) {
      return slot;
    }
    if (changed[slot]) {
      file = file == null ? Output.temporaryChannel() : file;
      bytes.clear().asDoubleBuffer().put(pages[slot]);
      while (bytes.hasRemaining()) {
        file.write(bytes, pageInSlot[slot] * bytes.capacity() + bytes.position());
      }
    }
    pages[slot] = pages[slot] == null ? new double[PAGE] : pages[slot];
    pageInSlot[slot] = number;
    changed[slot] = false;
    // A page past the file's end is new, and only what is put into it is ever read.
    bytes.clear();
    while (file != null
        && bytes.hasRemaining()
        && file.read(bytes, number * bytes.capacity() + bytes.position()) > 0) {}
    if (bytes.position() > 0) {
      bytes.clear().asDoubleBuffer().get(pages[slot]);
    }
    return slot;
  }

  @Override
  public synchronized void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
