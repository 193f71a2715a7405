package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.faltung.core.Arithmetic;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.Semiring;
import io.faltung.core.View;
import io.faltung.core.internal.FloatStorage;
import io.faltung.fft.ConvolutionTheorem;
import io.faltung.fft.Spectrum;
import io.faltung.simd.Simd;
import io.faltung.simd.internal.ColdStart;
import io.faltung.simd.internal.Providers;
import java.lang.management.ManagementFactory;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds of every call: accuracy, repeatability, memory, errors and manners. */
class PromisesTest {
  private final Random random = new Random(1);

  @Test
  void roundingIsWithinTheStatedBounds() {
    for (int m : new int[] {3, 500, 20_000}) {
      long[] x = random.longs(20_000, -1 << 23, 1 << 23).toArray();
      long[] k = random.longs(m, -1 << 23, 1 << 23).toArray();
      long[] exact = Convolution.ofLongs().apply(x, k);
      long[] sizes =
          Convolution.ofLongs()
              .apply(
                  Arrays.stream(x).map(Math::abs).toArray(),
                  Arrays.stream(k).map(Math::abs).toArray());
      double[] a = Arrays.stream(x).asDoubleStream().toArray();
      double[] b = Arrays.stream(k).asDoubleStream().toArray();
      double fft =
          8
              * Math.log(2.0 * exact.length)
              / Math.log(2)
              * Arrays.stream(a).reduce(0, Math::hypot)
              * Arrays.stream(b).reduce(0, Math::hypot);
      for (Method method : List.of(Method.DIRECT, Method.FFT)) {
        double[] doubles = Convolution.ofDoubles().method(method).apply(a, b);
        float[] floats =
            Convolution.ofFloats().method(method).apply(Kernels.toFloats(a), Kernels.toFloats(b));
        for (int i = 0; i < exact.length; i += 7) {
          double bound = method == Method.FFT ? fft : (m + 4.0) * sizes[i];
          assertThat(doubles[i]).isCloseTo((double) exact[i], within(bound * Math.ulp(1.0)));
          assertThat((double) floats[i]).isCloseTo((double) exact[i], within(bound * Math.ulp(1f)));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {31, 3000, 200_000})
  void bitsAreTheSameOnEveryRunAndThreadCount(int taps) {
    double[] x = random.doubles(200_000).toArray();
    double[] k = random.doubles(taps).toArray();
    double[] before = x.clone();
    double[] first = Convolution.ofDoubles().threads(1).apply(x, k);
    for (int run = 0; run < 40; run++) {
      assertThat(Arrays.equals(Convolution.ofDoubles().threads(1 + run % 4).apply(x, k), first))
          .isTrue();
    }
    assertThat(x).isEqualTo(before);
  }

  /** Vector objects are allocated until the JIT has compiled the leaves, so this waits for that. */
  @ParameterizedTest
  @ValueSource(ints = {16, 1000})
  void aPlannedCallAllocatesNothingThatGrows(int taps) {
    double[] x = random.doubles(2_000_000).toArray();
    double[] out = new double[x.length + taps - 1];
    Plan<double[]> plan =
        Convolution.ofDoubles().threads(1).plan(Grid.of(random.doubles(taps).toArray()), x.length);
    allocatesAtMost(4096, plan.explain(), () -> plan.apply(x, out));
  }

  @Test
  void nothingGrowsOnViewsBanksLayersOrUnevenData() {
    int side = 1000;
    Convolution<double[]> c = Convolution.ofDoubles().threads(1).mode(Mode.SAME);
    Grid<double[]> kernel = Grid.of(random.doubles(15 * 15).toArray(), 15, 15);
    double[] dark = random.doubles(side * side).map(u -> u < 1e-3 ? 6e4 : 1e-9 * u).toArray();
    View<double[]> in = View.of(DoubleBuffer.wrap(dark), side, side).transpose();
    Map<Plan<double[]>, View<double[]>> jobs =
        Map.of(
            c.method(Method.FFT).plan(kernel, side, side), in,
            c.dilation(2, 3).plan(kernel, side, side), in,
            c.upsample(2, 1).plan(kernel, side, side), in,
            c.bank(List.of(kernel, kernel), side, side), in,
            c.mix(Grid.of(kernel.data(), 3, 5, 15), side * side / 5, 5),
                View.of(Grid.of(dark, side * side / 5, 5)));
    jobs.forEach(
        (plan, signal) -> {
          int[] shape = plan.outputShape();
          View<double[]> out =
              View.of(
                  DoubleBuffer.allocate(Arrays.stream(shape).reduce(1, (a, b) -> a * b)), shape);
          allocatesAtMost(
              dark.length * Double.BYTES / 100, plan.explain(), () -> plan.apply(signal, out));
        });
  }

  /** The first calls allocate until the JIT has compiled the leaves. */
  private static void allocatesAtMost(long bytes, String what, Runnable call) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    for (int run = 0; run < 300 && least > bytes; run++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      call.run();
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(least).as(what).isLessThanOrEqualTo(bytes);
  }

  @Test
  void aLongSignalGetsSmallBlocks() {
    Matcher block =
        Pattern.compile("blocks of (\\d+)")
            .matcher(
                Convolution.ofDoubles()
                    .plan(Grid.of(random.doubles(1000).toArray()), 10_000_000)
                    .explain());
    assertThat(block.find()).isTrue();
    assertThat(Integer.parseInt(block.group(1))).isLessThanOrEqualTo(1 << 16);
  }

  @Test
  void mistakesAreNamedBeforeAnyWork() {
    Convolution<double[]> c = Convolution.ofDoubles();
    double[] three = {1, 2, 3};
    Plan<double[]> plan = c.mode(Mode.SAME).plan(Grid.of(three), 3);
    refused(() -> plan.apply(three, three), "also the signal");
    refused(() -> plan.apply(new double[3], three), "also the kernel");
    refused(() -> plan.apply(three, new double[4]), "has 4 elements");
    refused(() -> c.mode(Mode.VALID).apply(three, new double[4]), "[4]");
    refused(() -> c.mode(Mode.SAME).anchor(3).apply(three, three), "anchor [3]");
    refused(() -> c.window(new int[] {-1}, new int[] {2}).power(three, 2), "not at -1");
    refused(() -> c.apply(Grid.of(three, 1, 3), Grid.of(three)), "axes");
    refused(() -> c.apply(Grid.of(new double[6], 3), Grid.of(three)), "has 6 elements");
    refused(
        () ->
            c.apply(Grid.of(new double[70_000], 70_000, 1), Grid.of(new double[70_000], 1, 70_000)),
        "[70000, 70000]");
    refused(() -> c.threads(0), "0");
    refused(() -> c.axes(0, 0), "twice");
    refused(() -> c.axes(2).plan(Grid.of(three), 3, 3), "no axis 2");
    refused(() -> c.axes(0, 1).plan(Grid.of(three), 3, 3), "has 1 axes");
    refused(() -> c.stride(0), "below 1");
    refused(() -> c.stream(Grid.of(three), 0), "at least one channel");
    refused(() -> c.separable(List.of(three), 3, 3), "axes");
    refused(() -> Kernels.gaussian(1e-200, 1), "beyond the range");
    refused(() -> c.mode(Mode.SAME).stream(three), "SAME");
    refused(() -> c.witnesses(three, three), "MIN_PLUS");
    refused(() -> Convolution.ofComplex().apply(three, three), "two doubles");
    refused(() -> Convolution.ofDoubles(Arithmetic.MIN_PLUS).method(Method.FFT), "no FFT");
    refused(() -> Convolution.ofInts(Arithmetic.LOG_SUM), "doubles or floats");
    refused(
        () -> Convolution.ofInts().boundary(Boundary.constant(0.5)).apply(new int[1], new int[1]),
        "0.5");
    refused(() -> Convolution.modulo(0), "2^62");
  }

  private static void refused(Runnable call, String cause) {
    assertThatThrownBy(call::run)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aPlanKeepsItsOwnKernel() {
    double[] kernel = {1, 1};
    Plan<double[]> plan = Convolution.ofDoubles().plan(Grid.of(kernel), 2);
    kernel[0] = 9;
    assertThat(plan.apply(new double[] {1, 2})).containsExactly(1, 3, 2);
  }

  /** Integers whose product runs a hook. */
  private record Hooked(Runnable hook) implements Semiring<Integer> {
    @Override
    public Integer zero() {
      return 0;
    }

    @Override
    public Integer one() {
      return 1;
    }

    @Override
    public Integer plus(Integer a, Integer b) {
      return a + b;
    }

    @Override
    public Integer times(Integer a, Integer b) {
      hook.run();
      return a * b;
    }
  }

  private static void convolveWith(Runnable hook) {
    Integer[] ones = Collections.nCopies(20_000, 1).toArray(Integer[]::new);
    Convolution.over(new Hooked(hook)).threads(2).apply(ones, ones);
  }

  @Test
  void aWorkersFailureReachesTheCaller() {
    Thread caller = Thread.currentThread();
    assertThatThrownBy(
            () ->
                convolveWith(
                    () -> {
                      if (!Thread.currentThread().equals(caller)) {
                        throw new IllegalStateException("from a worker");
                      }
                    }))
        .hasMessage("from a worker");
  }

  @Test
  void anInterruptEndsALongCall() {
    Thread caller = Thread.currentThread();
    AtomicLong terms = new AtomicLong();
    assertThatThrownBy(
            () ->
                convolveWith(
                    () -> {
                      if (terms.incrementAndGet() == 1000) {
                        caller.interrupt();
                      }
                    }))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(terms.get()).isLessThan(20_000L * 20_000 / 10);
  }

  @Test
  void theTheoremHoldsAndCanFail() {
    for (int n : new int[] {1, 100, 1031 - 19, 4000}) {
      assertThat(
              ConvolutionTheorem.check(random.doubles(n).toArray(), random.doubles(20).toArray())
                  .holds())
          .isTrue();
    }
    Grid<double[]> complex = Grid.of(random.doubles(60).toArray(), 5, 6);
    assertThat(
            ConvolutionTheorem.check(complex, Grid.of(random.doubles(6).toArray(), 3, 2)).holds())
        .isTrue();
    assertThat(Spectrum.of(complex).inverse().data())
        .containsExactly(complex.data(), within(1e-14));
    assertThat(ConvolutionTheorem.check(new double[] {Double.NaN}, new double[] {1}).holds())
        .isFalse();
  }

  /** Runs in a JVM without the vector module. */
  static final class Guest {
    public static void main(String[] arguments) {
      double[] x = new Random(1).doubles(300_000).toArray();
      Convolution.ofDoubles().apply(x, x);
      Spectrum.of(Arrays.copyOf(x, 100_003));
      System.out.print(
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> !thread.isDaemon())
              .map(Thread::getName)
              .toList());
    }
  }

  /** Starts cold, on plain loops, and runs until the vector leaves have taken over. */
  static final class Cold {
    public static void main(String[] arguments) {
      float[] x = Kernels.toFloats(new Random(1).doubles(500 * 500 * 3).toArray());
      Convolution<float[]> c = Convolution.ofFloats().axes(0, 1);
      List<Plan<float[]>> plans =
          List.of(
              c.method(Method.DIRECT).plan(Grid.of(Arrays.copyOf(x, 63), 7, 9), 500, 500, 3),
              c.method(Method.DIRECT).plan(Kernels.toFloats(Kernels.disk(5)), 500, 500, 3),
              c.plan(Grid.of(Arrays.copyOf(x, 9), 3, 3), 500, 500, 3),
              c.axes(1, 2).plan(Grid.of(Arrays.copyOf(x, 9), 3, 3), 50_000, 3, 5),
              c.separable(List.of(Arrays.copyOf(x, 25), Arrays.copyOf(x, 19)), 500, 500, 3),
              c.plan(
                  Kernels.toFloats(Kernels.outer(Kernels.box(99), Kernels.box(99))), 500, 500, 3));
      Set<List<Integer>> results = new HashSet<>();
      for (int warm = 0;
          warm < 2;
          warm +=
              ColdStart.scan(FloatStorage.INSTANCE).lanes() < Providers.lanes(Float.BYTES)
                  ? 0
                  : 1) {
        results.add(plans.stream().map(plan -> Arrays.hashCode(plan.apply(x))).toList());
      }
      Simd.endColdStart();
      results.add(plans.stream().map(plan -> Arrays.hashCode(plan.apply(x))).toList());
      System.out.print(results.size());
    }
  }

  static final class Hurried {
    public static void main(String[] arguments) {
      System.out.print(ColdStart.lasts() == Simd.isVectorized());
      Simd.endColdStart();
      System.out.print(" " + ColdStart.lasts());
    }
  }

  private static void launch(Path folder, String flag, Class<?> main) throws Exception {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                flag,
                "-cp",
                System.getProperty("java.class.path"),
                main.getName())
            .redirectOutput(folder.resolve("out").toFile())
            .redirectError(folder.resolve("err").toFile())
            .start();
    assertThat(process.waitFor()).isZero();
  }

  @Test
  void aColdStartGivesTheSameBits(@TempDir Path folder) throws Exception {
    launch(folder, "--add-modules=jdk.incubator.vector", Cold.class);
    assertThat(folder.resolve("out")).hasContent("1");
  }

  @Test
  void aProgramCanEndTheColdStart(@TempDir Path folder) throws Exception {
    launch(folder, "--add-modules=jdk.incubator.vector", Hurried.class);
    assertThat(folder.resolve("out")).hasContent("true false");
  }

  @Test
  void withoutVectorsItSaysWhyOnceAndLeavesNoThread(@TempDir Path folder) throws Exception {
    launch(folder, "-ea", Guest.class);
    assertThat(folder.resolve("out")).hasContent("[main]");
    assertThat(Files.readString(folder.resolve("err")))
        .containsOnlyOnce("without --add-modules jdk.incubator.vector")
        .doesNotContain("Unsafe");
  }
}
