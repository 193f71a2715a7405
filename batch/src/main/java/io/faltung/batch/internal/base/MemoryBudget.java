package io.faltung.batch.internal.base;

import java.util.concurrent.Semaphore;

/** Lets files run side by side only while their estimated memory fits in the heap together. */
public final class MemoryBudget {
  private static final int MEGABYTES =
      (int) Math.min(Integer.MAX_VALUE, (Runtime.getRuntime().maxMemory() >> 20) * 6 / 10);
  private static final Semaphore FREE = new Semaphore(MEGABYTES, true);

  private int held;

  /** Creates a share that holds nothing. */
  public MemoryBudget() {}

  /** Waits until this much is free, in place of what was held. More than the budget runs alone. */
  public void reserve(double bytes) {
    release();
    int wanted = (int) Math.min(MEGABYTES, Math.ceil(bytes / (1 << 20)));
    FREE.acquireUninterruptibly(wanted);
    held = wanted;
  }

  /** Gives back what was held. */
  public void release() {
    FREE.release(held);
    held = 0;
  }
}
