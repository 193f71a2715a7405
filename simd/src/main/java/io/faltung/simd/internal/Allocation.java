package io.faltung.simd.internal;

import java.lang.management.ManagementFactory;

/**
 * Tells whether vector code has been compiled, by measuring what it allocates: until then every
 * vector is an object on the heap.
 */
public final class Allocation {
  private Allocation() {}

  /** Returns the bytes that this thread has allocated, or a constant where that is not known. */
  public static long soFar() {
    return Providers.bits() > 0
            && ManagementFactory.getThreadMXBean()
                instanceof com.sun.management.ThreadMXBean threads
            && threads.isThreadAllocatedMemorySupported()
        ? threads.getCurrentThreadAllocatedBytes()
        : 0;
  }
}
