package io.faltung.batch.cli;

import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.Method;
import io.faltung.Morphology;
import io.faltung.StructuringElement;
import io.faltung.core.Arithmetic;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.fft.ConvolutionTheorem;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The jobs of {@code faltung check}, on seeded data, each made to reach one fast path. */
final class Checks {
  private final Random random = new Random(1);
  private final Checklist list;

  Checks(Checklist list) {
    this.list = list;
  }

  void all() {
    theorem("1-D", reals(1000), reals(77));
    theorem(
        "2-D complex",
        Grid.of(reals(2 * 20 * 31).data(), 20, 31),
        Grid.of(reals(2 * 5 * 4).data(), 5, 4));
    sumProduct();
    tropical();
    exact();
    morphology();
    new IndexChecks(list, random).all();
  }

  private void theorem(String name, Grid<double[]> a, Grid<double[]> b) {
    ConvolutionTheorem theorem = ConvolutionTheorem.check(a, b);
    list.report(
        "convolution theorem, " + name, theorem.product().error(), theorem.product().bound());
    list.report("linearity, " + name, theorem.linearity().error(), theorem.linearity().bound());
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
      list.path(
          "four real",
          Convolution.ofComplex().method(method),
          Grid.of(reals(4000).data(), 2000),
          Grid.of(reals(80).data(), 40),
          1e-12);
    }
    both("separable", Arithmetic.SUM_PRODUCT, Method.AUTO, reals(64, 256), blur, 13);
    both("a box", Arithmetic.SUM_PRODUCT, Method.AUTO, reals(60_000), Grid.of(Kernels.box(150)), 4);
    both("dense", Arithmetic.SUM_PRODUCT, Method.DIRECT, reals(30, 200, 3), reals(3, 5, 1), 15);
    both("symmetric", Arithmetic.SUM_PRODUCT, Method.DIRECT, reals(160, 400), Kernels.disk(5), 4);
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
      list.path(
          "register blocks",
          Convolution.ofInts(a),
          Grid.of(random.ints(2001, -999, 999).toArray()),
          Grid.of(random.ints(131, -999, 999).toArray()),
          0);
      list.path(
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
    list.path(
        "convex kernel",
        Convolution.ofLongs(Arithmetic.MIN_PLUS),
        longs(1500, 1 << 20),
        Grid.of(LongStream.range(-600, 600).map(j -> j * j).toArray()),
        0);
  }

  private void exact() {
    for (Method method : List.of(Method.DIRECT, Method.FFT)) {
      String transform = "number-theoretic";
      list.path(
          method == Method.FFT ? transform : "integer register",
          Convolution.ofInts().method(method),
          Grid.of(random.ints(2001, -999, 999).toArray()),
          Grid.of(random.ints(45, -999, 999).toArray()),
          0);
      list.path(
          method == Method.FFT ? transform : "integer register",
          Convolution.ofLongs().method(method),
          longs(2001, 1 << 28),
          longs(45, 1 << 28),
          0);
      list.path(
          method == Method.FFT ? transform : "shift-and-or",
          Convolution.ofBits().method(method),
          Grid.of(bits(9000, 0.02), 9000),
          Grid.of(bits(200, 0.1), 200),
          0);
    }
    for (long m : new long[] {998244353, 1_000_000_007, 1L << 62}) {
      list.path(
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
    list.path("limbs", Convolution.ofBigIntegers().method(Method.FFT), big, big, 0);
  }

  private void morphology() {
    byte[] bytes = new byte[40 * 700];
    random.nextBytes(bytes);
    Convolution<double[]> reference =
        Convolution.ofDoubles(Arithmetic.MAX_PLUS).mode(Mode.SAME).method(Method.REFERENCE);
    double[] dilated =
        reference.apply(Grid.of(unsigned(bytes), 40, 700), Grid.of(new double[35], 5, 7)).data();
    list.report(
        "dilation of unsigned bytes",
        Checklist.error(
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
    list.report(
        "distance transform",
        Checklist.error(Morphology.ofBits().distance(Grid.of(picture, 30, 30)).data(), distances),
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
    list.path(
        path,
        Convolution.ofDoubles(arithmetic).method(method),
        signal,
        kernel,
        16 * size * Math.ulp(1.0));
    list.path(
        path,
        Convolution.ofFloats(arithmetic).method(method),
        Kernels.toFloats(signal),
        Kernels.toFloats(kernel),
        16 * size * Math.ulp(1f));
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
