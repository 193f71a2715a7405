package io.faltung.batch.internal.base;

import java.io.IOException;
import java.util.concurrent.Semaphore;

/** Lets files run side by side only while their estimated memory fits in the heap together. */
public final class MemoryBudget {
  private static final double HEAP = (double) Runtime.getRuntime().maxMemory();

  /** What the JVM, the codecs and the collector's nursery need beside the samples. */
  private static final double OVERHEAD = 24 << 20;

  private static final int MEGABYTES = (int) Math.min(Integer.MAX_VALUE, HEAP * 0.7 / (1 << 20));
  private static final Semaphore FREE = new Semaphore(MEGABYTES, true);
  private double kept;
  private int held;

  /** Creates a share that holds nothing. */
  public MemoryBudget() {}

  /** Waits for this much, which stays in use until the file is done. */
  public void keep(double bytes) throws IOException {
    reserve(bytes);
    kept += bytes;
  }

  /**
   * Waits until this much is free, beside what is kept. More than the budget runs alone.
   *
   * @throws IOException if no part of the heap could hold it
   */
  public void reserve(double bytes) throws IOException {
    if (needed(bytes) > HEAP && bytes > OVERHEAD / 4) {
      long megabytes = megabytes(bytes);
      throw new IOException(
          "it needs a heap of about "
              + megabytes
              + " MB, and has "
              + (long) (HEAP / (1 << 20))
              + " MB; give the JVM more, as in FALTUNG_OPTS=-Xmx"
              + megabytes
              + "m");
    }
    release();
    int wanted = (int) Math.min(MEGABYTES, Math.ceil((kept + bytes) / (1 << 20)));
    FREE.acquireUninterruptibly(wanted);
    held = wanted;
  }

  private double needed(double bytes) {
    return 1.1 * (kept + bytes) + OVERHEAD;
  }

  /** Returns the heap, in megabytes, in which this much can be reserved with room to spare. */
  public long megabytes(double bytes) {
    return (long) Math.ceil(1.25 * needed(bytes) / (1 << 20));
  }

  /** Returns how many shares of this size fit the budget together; at least one. */
  public int howMany(double bytes) {
    return (int) Math.max(1, (MEGABYTES * (double) (1 << 20) - kept) / bytes);
  }

  /** Gives back what was held. */
  public void release() {
    FREE.release(held);
    held = 0;
  }
}
