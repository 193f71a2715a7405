package io.faltung.bench;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** Warms a job for as long as the JIT needs, which differs tenfold between jobs and machines. */
final class Warming {
  private static final long TURN = Duration.ofMillis(100).toNanos();
  private static final long PAUSE = Duration.ofMillis(40).toNanos();
  private static final long LONGEST = Duration.ofSeconds(10).toNanos();

  private Warming() {}

  /** Runs a job in turns, until twice running nothing has been compiled in a turn or after it. */
  static void settle(Supplier<Object> job) {
    long end = System.nanoTime() + LONGEST;
    for (int quiet = 0; quiet < 2 && System.nanoTime() < end; ) {
      long start = System.nanoTime();
      long compiled = compilingMillis();
      do {
        Objects.requireNonNull(job.get());
      } while (System.nanoTime() < start + TURN);
      // A compilation is counted only when it ends; one that is under way shows as a busy process.
      long used = processNanos();
      LockSupport.parkNanos(PAUSE);
      boolean idle = processNanos() - used < PAUSE / 2 && compilingMillis() - compiled < 20;
      quiet = idle ? quiet + 1 : 0;
    }
  }

  private static long compilingMillis() {
    return ManagementFactory.getCompilationMXBean().getTotalCompilationTime();
  }

  private static long processNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toNanos();
  }
}
