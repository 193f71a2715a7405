package io.faltung.core.internal;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Shares numbered tasks between the calling thread and the JDK's common pool. The caller works too,
 * and waits only for helpers that have started, so a busy pool cannot hold it up.
 */
public final class Workers {
  /** The default number of threads. */
  public static final int CORES = Runtime.getRuntime().availableProcessors();

  /** The share that a helper is working on. */
  private static final ThreadLocal<@Nullable Workers> HELPED = new ThreadLocal<>();

  private final int tasks;
  private final Thread caller = Thread.currentThread();
  private final @Nullable Workers outer = helped();
  private volatile boolean stopped;
  private final AtomicInteger next = new AtomicInteger();
  private @Nullable Function<Scratch, IntConsumer> start;
  private @Nullable Throwable failure;
  private int active;

  private Workers(int tasks, Function<Scratch, IntConsumer> start) {
    this.tasks = tasks;
    this.start = start;
  }

  /**
   * Runs tasks 0 to {@code tasks − 1}. The first failure stops the rest and is thrown here, once no
   * helper is running any more.
   *
   * @param start called once on each thread; what it returns is called with each task's number
   */
  public static void share(int tasks, int threads, Function<Scratch, IntConsumer> start) {
    Workers workers = new Workers(tasks, start);
    for (int helper = 1; helper < Math.min(threads, tasks); helper++) {
      ForkJoinPool.commonPool().execute(workers::help);
    }
    workers.work();
    workers.finish();
  }

  /**
   * Returns {@link #share} with these arguments, to be run again and again by one caller at a time.
   * If one thread does all the tasks, {@code start} is called only once, and a run allocates
   * nothing.
   */
  public static Runnable repeatable(int tasks, int threads, Function<Scratch, IntConsumer> start) {
    if (Math.min(threads, tasks) > 1) {
      return () -> share(tasks, threads, start);
    }
    IntConsumer task = start.apply(new Scratch());
    return () -> {
      for (int i = 0; i < tasks; i++) {
        checkInterrupt();
        task.accept(i);
      }
    };
  }

  /**
   * Starts work that no call waits for, on a thread that does not keep the program alive. Only the
   * command line does this; the library starts no thread.
   */
  public static void inBackground(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
  }

  /** Returns a limit on threads, or throws if it allows none. */
  public static int requireThreads(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("threads must be at least 1, not " + threads);
    }
    return threads;
  }

  /** Throws if this thread has been interrupted, and leaves its flag set. */
  public static void checkInterrupt() {
    Workers share = helped();
    if (Thread.currentThread().isInterrupted() || (share != null && share.isCancelled())) {
      throw new CancellationException("interrupted");
    }
  }

  private static @Nullable Workers helped() {
    return Thread.currentThread() instanceof ForkJoinWorkerThread ? HELPED.get() : null;
  }

  private boolean isCancelled() {
    return stopped || caller.isInterrupted() || (outer != null && outer.isCancelled());
  }

  private void help() {
    Workers before = HELPED.get();
    HELPED.set(this);
    try {
      work();
    } finally {
      HELPED.set(before);
    }
  }

  private void work() {
    Function<Scratch, IntConsumer> starter;
    synchronized (this) {
      starter = start;
      if (starter == null) {
        return;
      }
      active++;
    }
    Throwable thrown = null;
    try (Scratch scratch = Scratch.take()) {
      IntConsumer task = starter.apply(scratch);
      for (int i = next.getAndIncrement(); i < tasks; i = next.getAndIncrement()) {
        checkInterrupt();
        task.accept(i);
      }
    } catch (RuntimeException | Error e) {
      next.set(tasks);
      thrown = e;
    } finally {
      synchronized (this) {
        failure = failure == null ? thrown : failure;
        stopped |= failure != null;
        active--;
        notifyAll();
      }
    }
  }

  private synchronized void finish() {
    start = null; // A helper that is still queued must not keep the caller's arrays alive.
    boolean interrupted = false;
    while (active > 0) {
      try {
        wait();
      } catch (InterruptedException e) {
        interrupted = true;
        stopped = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    if (failure instanceof RuntimeException e) {
      throw e;
    }
    if (failure instanceof Error e) {
      throw e;
    }
  }
}
