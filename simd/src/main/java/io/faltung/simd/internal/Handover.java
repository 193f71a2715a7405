package io.faltung.simd.internal;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells when a vector leaf may take over from its plain loop: once the JIT has compiled it.
 *
 * <p>Real work on a leaf that is not compiled would stall for seconds. So callers stay on the plain
 * loop, and spend part of their time on a drill, a tiny call of the leaf on made-up data. The leaf
 * is ready when its drill is as quick as only compiled code can be. Both give the same bits, so the
 * timing never affects a result.
 */
public final class Handover {
  /** A compiled vector operation takes under a nanosecond, and any other over ten. */
  private static final long COMPILED_NANOS = 4;

  private static final long SLICE_NANOS = 500_000;

  /** A leaf that is still slow after this much practice, as on a slow processor, is used anyway. */
  private static final long PATIENCE_NANOS = 1_500_000_000;

  private static final ReentrantLock LOCK = new ReentrantLock();
  private static final Queue<Handover> WAITING = new ArrayDeque<>();
  private static volatile long nextSlice = System.nanoTime();

  private final Supplier<Drill> maker;
  private @Nullable Drill drill;
  private boolean queued;
  private long spent;
  private volatile boolean ready;

  /** A call of a leaf that makes about this many vector operations. */
  record Drill(int operations, Runnable call) {}

  Handover(Supplier<Drill> maker) {
    this.maker = maker;
  }

  /** Tells whether to use the vector leaf. Until it does, a call may practise for a moment. */
  public boolean isReady() {
    if (ready || ColdStart.isSkipped()) {
      return true;
    }
    if (!ColdStart.lasts() && (!queued || isTimeToPractise()) && LOCK.tryLock()) {
      try {
        if (!queued) {
          queued = WAITING.add(this);
        }
        if (isTimeToPractise()) {
          practiseInTurn();
        }
      } finally {
        LOCK.unlock();
      }
    }
    return ready;
  }

  private static boolean isTimeToPractise() {
    return System.nanoTime() - nextSlice >= 0;
  }

  /**
   * Practice takes at most half of one thread's time, and the waiting leaves take turns. A leaf's
   * first two turns mostly load classes, so that work too is spread over several calls.
   */
  private static void practiseInTurn() {
    long start = System.nanoTime();
    Handover next = WAITING.poll();
    if (next != null && !next.practise()) {
      WAITING.add(next);
    }
    long end = System.nanoTime();
    nextSlice = end + (end - start);
  }

  private boolean practise() {
    Drill own = drill;
    if (own == null) {
      drill = maker.get();
      return false;
    }
    long start = System.nanoTime();
    for (long before = start; !ready && before - start < SLICE_NANOS; ) {
      own.call.run();
      long after = System.nanoTime();
      spent += after - before;
      ready = after - before < COMPILED_NANOS * own.operations || spent > PATIENCE_NANOS;
      before = after;
    }
    return ready;
  }
}
