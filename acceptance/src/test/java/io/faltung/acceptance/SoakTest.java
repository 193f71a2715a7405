package io.faltung.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.Plan;
import io.faltung.core.Arithmetic;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Many threads share plans of every kind in a small heap. {@code -Dsoak.seconds} says for how long.
 */
class SoakTest {
  @Test
  void resultsStayRightAndNothingGrows(@TempDir Path folder) throws IOException {
    assertThat(
            Jvm.output(
                folder,
                Jvm.JAVA,
                "--add-modules=jdk.incubator.vector",
                "-Xmx96m",
                Soak.class.getName(),
                System.getProperty("soak.seconds")))
        .contains("calls");
  }

  static final class Soak {
    private static final Random RANDOM = new Random(1);

    private static <A> Runnable job(Convolution<A> convolution, Grid<A> signal, Grid<A> kernel) {
      Plan<A> plan = convolution.threads(3).plan(kernel, signal.shape());
      A expected = convolution.threads(1).apply(signal, kernel).data();
      return () -> {
        if (!Objects.deepEquals(plan.apply(signal.data()), expected)) {
          throw new AssertionError("a result changed: " + plan.explain());
        }
      };
    }

    private static Grid<double[]> reals(int... shape) {
      return Grid.of(
          RANDOM.doubles(Arrays.stream(shape).reduce(1, (a, b) -> a * b)).toArray(), shape);
    }

    /** Runs every job on eight threads, and returns the heap in use afterwards. */
    private static long run(List<Runnable> jobs, long millis, AtomicLong calls) throws Exception {
      long end = System.currentTimeMillis() + millis;
      ExecutorService pool = Executors.newFixedThreadPool(8);
      Callable<Long> worker =
          () -> {
            while (System.currentTimeMillis() < end) {
              jobs.get(RANDOM.nextInt(jobs.size())).run();
              calls.incrementAndGet();
            }
            return end;
          };
      List<Future<Long>> results = pool.invokeAll(Collections.nCopies(8, worker));
      pool.shutdown();
      for (Future<Long> result : results) {
        result.get();
      }
      pool.awaitTermination(1, TimeUnit.MINUTES);
      System.gc();
      return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    public static void main(String[] arguments) throws Exception {
      Grid<double[]> marked = reals(60_000);
      marked.data()[77] = Double.NaN;
      marked.data()[40_000] = 1e20;
      Grid<BitSet> bits =
          Grid.of(BitSet.valueOf(RANDOM.longs(2000).map(word -> word & 1).toArray()));
      List<Runnable> jobs =
          List.of(
              job(Convolution.ofDoubles(), reals(60_000), reals(31)),
              job(Convolution.ofDoubles(), marked, reals(900)),
              job(
                  Convolution.ofFloats().mode(Mode.SAME).boundary(Boundary.REFLECT),
                  Kernels.toFloats(reals(300, 300)),
                  Kernels.toFloats(Kernels.outer(Kernels.gaussian(2), Kernels.gaussian(2)))),
              job(Convolution.ofDoubles(Arithmetic.MIN_PLUS), reals(30_000), reals(200)),
              job(
                  Convolution.ofDoubles(Arithmetic.MAX_PLUS),
                  reals(200, 200),
                  Grid.of(new double[225], 15, 15)),
              job(Convolution.ofDoubles(Arithmetic.LOG_SUM), reals(20_000), reals(50)),
              job(
                  Convolution.modulo(1_000_000_007),
                  Grid.of(RANDOM.longs(20_000).toArray()),
                  Grid.of(RANDOM.longs(500).toArray())),
              job(Convolution.ofBits(), bits, bits));
      AtomicLong calls = new AtomicLong();
      long millis = 1000 * Long.parseLong(arguments[0]);
      long before = run(jobs, millis / 2, calls);
      int threads = Thread.activeCount();
      long after = run(jobs, millis / 2, calls);
      // The pool of scratch arrays is bounded, but which of its members have grown is a matter of
      // chance.
      assertThat(after).isLessThan(before + (12 << 20));
      assertThat(Thread.activeCount())
          .isLessThanOrEqualTo(threads + ForkJoinPool.getCommonPoolParallelism());
      System.out.println(
          calls + " calls; heap " + (before >> 20) + " MB, then " + (after >> 20) + " MB");
    }
  }
}
