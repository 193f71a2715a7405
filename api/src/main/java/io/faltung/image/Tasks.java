package io.faltung.image;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Shares tasks between the calling thread and the JDK's common pool. */
final class Tasks {
  static final int CORES = Runtime.getRuntime().availableProcessors();

  private Tasks() {}

  static int requireThreads(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("threads must be at least 1, not " + threads);
    }
    return threads;
  }

  static void checkInterrupt(Thread caller) {
    if (caller.isInterrupted()) {
      throw new CancellationException("interrupted");
    }
  }

  /**
   * Runs tasks 0 to {@code count − 1}. Each thread makes one worker, and gives it their numbers.
   */
  static void share(int count, int threads, Supplier<IntConsumer> makeWorker) {
    Thread caller = Thread.currentThread();
    AtomicInteger next = new AtomicInteger();
    IntStream.range(0, Math.min(count, threads))
        .parallel()
        .forEach(
            thread -> {
              IntConsumer worker = null;
              for (int task = next.getAndIncrement(); task < count; task = next.getAndIncrement()) {
                checkInterrupt(caller);
                worker = worker == null ? makeWorker.get() : worker;
                worker.accept(task);
              }
            });
  }
}
