package io.faltung.batch.cli;

import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.Method;
import io.faltung.Morphology;
import io.faltung.Plan;
import io.faltung.StructuringElement;
import io.faltung.core.Arithmetic;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.fft.ConvolutionTheorem;
import io.faltung.simd.Simd;
import java.lang.reflect.Array;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    description =
        "Checks the convolution theorem, and every fast path against the reference, on this machine.")
final class CheckCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  private final Random random = new Random(1);
  private int passed;
  private int failed;

  @Override
  public Integer call() {
    // Jobs this small would otherwise all run on the scalar code of a cold start.
    System.getProperties().putIfAbsent("faltung.vector", "eager");
    spec.commandLine().getOut().println("kernels: " + Simd.reason());
    theorem("1-D", reals(1000), reals(77));
    theorem(
        "2-D complex",
        Grid.of(reals(2 * 20 * 31).data(), 20, 31),
        Grid.of(reals(2 * 5 * 4).data(), 5, 4));
    sumProduct();
    tropical();
    exact();
    morphology();
    spec.commandLine().getOut().println(passed + " passed, " + failed + " failed");
    return failed == 0 ? 0 : 1;
  }

  private void theorem(String name, Grid<double[]> a, Grid<double[]> b) {
    ConvolutionTheorem theorem = ConvolutionTheorem.check(a, b);
    report("convolution theorem, " + name, theorem.product().error(), theorem.product().bound());
    report("linearity, " + name, theorem.linearity().error(), theorem.linearity().bound());
  }

  private void sumProduct() {
    Grid<double[]> signal = reals(3001);
    signal.data()[1234] = Double.NaN;
    Grid<double[]> sparse =
        Grid.of(IntStream.range(0, 400).mapToDouble(i -> i % 97 == 0 ? 1 : 0).toArray());
    Grid<double[]> blur = Kernels.outer(Kernels.gaussian(1.5), Kernels.gaussian(1.5));
    for (Method method : List.of(Method.DIRECT, Method.FFT)) {
      String path = method == Method.FFT ? "overlap-save" : "dense";
      both(path, Arithmetic.SUM_PRODUCT, method, signal, reals(67), 67);
      both(path, Arithmetic.SUM_PRODUCT, method, reals(40, 140), reals(5, 7), 35);
      path(
          "four real",
          Convolution.ofComplex().method(method),
          Grid.of(reals(4000).data(), 2000),
          Grid.of(reals(80).data(), 40),
          1e-12);
    }
    both("separable", Arithmetic.SUM_PRODUCT, Method.AUTO, reals(64, 256), blur, 13);
    both("sparse", Arithmetic.SUM_PRODUCT, Method.AUTO, reals(9000), sparse, 5);
    both(
        "scaled probabilities",
        Arithmetic.LOG_SUM,
        Method.AUTO,
        Grid.of(random.doubles(2000, -900, 0).toArray()),
        reals(50),
        900);
  }

  private void tropical() {
    for (Arithmetic a : List.of(Arithmetic.MIN_PLUS, Arithmetic.MAX_PLUS, Arithmetic.MAX_MIN)) {
      both("register blocks", a, Method.DIRECT, reals(2001), reals(131), 0);
      path(
          "register blocks",
          Convolution.ofInts(a),
          Grid.of(random.ints(2001, -999, 999).toArray()),
          Grid.of(random.ints(131, -999, 999).toArray()),
          0);
      path(
          "register blocks",
          Convolution.ofLongs(a),
          longs(2001, 1L << 60),
          longs(131, 1L << 60),
          0);
    }
    both(
        "running extrema",
        Arithmetic.MIN_PLUS,
        Method.AUTO,
        reals(60, 130),
        Grid.of(new double[9 * 11], 9, 11),
        0);
    both(
        "chords",
        Arithmetic.MAX_PLUS,
        Method.AUTO,
        reals(50, 130),
        Grid.of(
            Arrays.stream(Kernels.disk(9).data()).map(tap -> Math.log(Math.signum(tap))).toArray(),
            19,
            19),
        0);
    path(
        "convex kernel",
        Convolution.ofLongs(Arithmetic.MIN_PLUS),
        longs(1500, 1 << 20),
        Grid.of(LongStream.range(-600, 600).map(j -> j * j).toArray()),
        0);
  }

  private void exact() {
    for (Method method : List.of(Method.DIRECT, Method.FFT)) {
      String transform = "number-theoretic";
      path(
          method == Method.FFT ? transform : "integer register",
          Convolution.ofInts().method(method),
          Grid.of(random.ints(2001, -999, 999).toArray()),
          Grid.of(random.ints(45, -999, 999).toArray()),
          0);
      path(
          method == Method.FFT ? transform : "integer register",
          Convolution.ofLongs().method(method),
          longs(2001, 1 << 28),
          longs(45, 1 << 28),
          0);
      path(
          method == Method.FFT ? transform : "shift-and-or",
          Convolution.ofBits().method(method),
          Grid.of(bits(9000, 0.02), 9000),
          Grid.of(bits(200, 0.1), 200),
          0);
    }
    for (long m : new long[] {998244353, 1_000_000_007, 1L << 62}) {
      path(
          "number-theoretic",
          Convolution.modulo(m).method(Method.FFT),
          longs(1001, m),
          longs(200, m),
          0);
    }
    Grid<BigInteger[]> big =
        Grid.of(
            Stream.generate(() -> new BigInteger(300, random))
                .limit(100)
                .toArray(BigInteger[]::new));
    path("limbs", Convolution.ofBigIntegers().method(Method.FFT), big, big, 0);
  }

  private void morphology() {
    byte[] bytes = new byte[40 * 700];
    random.nextBytes(bytes);
    Convolution<double[]> reference =
        Convolution.ofDoubles(Arithmetic.MAX_PLUS).mode(Mode.SAME).method(Method.REFERENCE);
    double[] dilated =
        reference.apply(Grid.of(unsigned(bytes), 40, 700), Grid.of(new double[35], 5, 7)).data();
    report(
        "dilation of unsigned bytes",
        error(
            unsigned(
                Morphology.ofUnsignedBytes()
                    .dilate(Grid.of(bytes, 40, 700), StructuringElement.box(5, 7))
                    .data()),
            dilated),
        0);

    BitSet picture = bits(30 * 30, 0.98);
    double[] sites =
        IntStream.range(0, 900)
            .mapToDouble(i -> picture.get(i) ? Double.NEGATIVE_INFINITY : 0)
            .toArray();
    double[] parabola =
        IntStream.range(0, 59 * 59)
            .mapToDouble(i -> -Math.pow(Math.floorDiv(i, 59) - 29, 2) - Math.pow(i % 59 - 29, 2))
            .toArray();
    double[] distances =
        Arrays.stream(reference.apply(Grid.of(sites, 30, 30), Grid.of(parabola, 59, 59)).data())
            .map(square -> Math.sqrt(-square))
            .toArray();
    report(
        "distance transform",
        error(Morphology.ofBits().distance(Grid.of(picture, 30, 30)).data(), distances),
        0);
  }

  /** Checks doubles and floats; {@code size} bounds the sum of the sizes of an output's terms. */
  private void both(
      String path,
      Arithmetic arithmetic,
      Method method,
      Grid<double[]> signal,
      Grid<double[]> kernel,
      double size) {
    path(
        path,
        Convolution.ofDoubles(arithmetic).method(method),
        signal,
        kernel,
        16 * size * Math.ulp(1.0));
    path(
        path,
        Convolution.ofFloats(arithmetic).method(method),
        Kernels.toFloats(signal),
        Kernels.toFloats(kernel),
        16 * size * Math.ulp(1f));
  }

  private <A> void path(
      String path, Convolution<A> convolution, Grid<A> signal, Grid<A> kernel, double bound) {
    Plan<A> plan = convolution.plan(kernel, signal.shape());
    String[] lines = plan.explain().split("\n", -1);
    String name =
        lines[0].substring(0, lines[0].indexOf(':')) + ", " + signal.rank() + "-D, " + path;
    double error =
        error(
            plan.apply(signal.data()),
            convolution.method(Method.REFERENCE).apply(signal, kernel).data());
    report(
        lines[1].contains(path)
            ? name
            : name + " (passed over here for " + lines[1].split("[,;]", 2)[0] + ")",
        error,
        bound);
  }

  private static double error(Object actual, Object expected) {
    if (!(actual instanceof double[] || actual instanceof float[])) {
      return Objects.deepEquals(actual, expected) ? 0 : Double.POSITIVE_INFINITY;
    }
    double worst = 0;
    for (int i = 0; i < Array.getLength(expected); i++) {
      double a = Array.getDouble(actual, i);
      double b = Array.getDouble(expected, i);
      worst = Math.max(worst, Double.compare(a, b) == 0 ? 0 : Math.abs(a - b));
    }
    return worst;
  }

  private void report(String name, double error, double bound) {
    boolean ok = error <= bound;
    passed += ok ? 1 : 0;
    failed += ok ? 0 : 1;
    spec.commandLine()
        .getOut()
        .printf(
            Locale.ROOT,
            "%-4s %-62s %s%n",
            ok ? "ok" : "FAIL",
            name,
            bound == 0 && ok
                ? "exact"
                : String.format(Locale.ROOT, "error %.1e, bound %.1e", error, bound))
        .flush();
  }

  private Grid<double[]> reals(int... shape) {
    return Grid.of(
        random.doubles(Arrays.stream(shape).reduce(1, Math::multiplyExact), -1, 1).toArray(),
        shape);
  }

  private Grid<long[]> longs(int count, long bound) {
    return Grid.of(random.longs(count, -bound, bound).toArray());
  }

  private BitSet bits(int count, double density) {
    return IntStream.range(0, count)
        .filter(i -> random.nextDouble() < density)
        .collect(BitSet::new, BitSet::set, BitSet::or);
  }

  private static double[] unsigned(byte[] bytes) {
    return IntStream.range(0, bytes.length).mapToDouble(i -> bytes[i] & 0xff).toArray();
  }
}
