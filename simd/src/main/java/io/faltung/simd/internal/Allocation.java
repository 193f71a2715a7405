package io.faltung.simd.internal;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether vector code has been compiled, by measuring what it allocates: until then every
 * vector is an object on the heap.
 */
public final class Allocation {
  /** Looking this up allocates, so it is done once. */
  private static final @Nullable ThreadMXBean THREADS =
      Providers.bits() > 0
              && ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads
              && threads.isThreadAllocatedMemorySupported()
          ? threads
          : null;

  private Allocation() {}

  /** Returns the bytes that this thread has allocated, or a constant where that is not known. */
  public static long soFar() {
    return THREADS == null ? 0 : THREADS.getCurrentThreadAllocatedBytes();
  }
}
