package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.Index;
import io.faltung.Method;
import io.faltung.core.Arithmetic;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** How long some endless jobs go on after an interrupt, on every core. */
final class Interrupts {
  private static final int LIMIT_MILLIS = 100;

  private Interrupts() {}

  static Result measure() {
    double[] x = Data.uniform(1 << 20, -1);
    double[] k = Arrays.stream(Data.uniform(1 << 19, -1)).map(tap -> 1e-9 * tap).toArray();
    double[] far = Arrays.stream(x).map(value -> 1e4 * value).toArray();
    double[] pits = x.clone();
    IntStream.range(0, x.length / 3000).forEach(i -> pits[3000 * i] = -1000);
    double[] sparse = Arrays.stream(k).map(tap -> tap > 0.99e-9 ? tap : 0).toArray();
    List<Runnable> jobs =
        List.of(
            () -> Convolution.ofDoubles(Arithmetic.MIN_PLUS).apply(pits, k),
            () -> Convolution.ofDoubles(Arithmetic.LOG_SUM).apply(x, k),
            () -> Convolution.ofDoubles(Arithmetic.LOG_SUM).apply(far, k),
            () -> Convolution.ofDoubles().method(Method.DIRECT).apply(x, k),
            () -> Convolution.ofDoubles().apply(x, sparse),
            () -> Convolution.ofDoubles(Arithmetic.MAX_PLUS).indexedBy(Index.XOR).apply(k, k));
    double worst = 0;
    for (Runnable job : jobs) {
      for (int after : new int[] {700, 300, 20}) {
        worst = Math.max(worst, latency(job, after));
      }
    }
    return new Result(
        "interrupts",
        "the longest wait after an interrupt, of " + 3 * jobs.size(),
        1,
        worst,
        Map.of("the limit,", (double) LIMIT_MILLIS));
  }

  private static double latency(Runnable job, int afterMillis) {
    Thread caller = Thread.currentThread();
    CompletableFuture<Long> sent =
        CompletableFuture.supplyAsync(
            () -> {
              long now = System.nanoTime();
              caller.interrupt();
              return now;
            },
            CompletableFuture.delayedExecutor(afterMillis, TimeUnit.MILLISECONDS, Runnable::run));
    try {
      while (!caller.isInterrupted()) {
        job.run();
      }
    } catch (CancellationException expected) {
      // That is how a call ends.
    }
    double millis = (System.nanoTime() - sent.join()) / 1e6;
    Thread.interrupted();
    return millis;
  }
}
