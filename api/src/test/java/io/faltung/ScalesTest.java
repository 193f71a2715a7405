package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Arithmetic;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.Shapes;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Data whose sizes differ widely: each output must be accurate beside its own terms. */
class ScalesTest {
  private static double[] data(Random random, int count, boolean floats, boolean signed) {
    double[] x = random.doubles(count).map(value -> signed ? 2 * value - 1 : value).toArray();
    double widest = floats ? 17 : 150;
    for (int flaw = random.nextInt(5); flaw > 0; flaw--) {
      int from = random.nextInt(count);
      int to = Math.min(count, from + 1 + random.nextInt(1 + (count >> random.nextInt(8))));
      double size = Math.pow(10, (random.nextBoolean() ? widest : 8) * random.nextDouble(-1, 1));
      double decay = Math.pow(10, -random.nextDouble(widest) / (to - from));
      int kind = random.nextInt(4);
      for (int i = from; i < to; i++) {
        x[i] =
            switch (kind) {
              case 0 -> 0;
              case 1 -> size;
              case 2 -> size * random.nextDouble(signed ? -1 : 0, 1);
              default -> Math.pow(decay, i - from);
            };
      }
    }
    return floats
        ? DoubleStorage.INSTANCE.widened(FloatStorage.INSTANCE.widened(Kernels.toFloats(x)))
        : x;
  }

  private static Grid<double[]> sizes(Grid<double[]> grid) {
    return Grid.of(Arrays.stream(grid.data()).map(Math::abs).toArray(), grid.shape());
  }

  private static double[] check(
      UnaryOperator<Convolution<?>> geometry, Grid<double[]> x, Grid<double[]> k, boolean floats) {
    Convolution<double[]> exact = with(geometry, Convolution.ofDoubles()).method(Method.DIRECT);
    double[] expected = exact.apply(x, k).data();
    double[] own = exact.apply(sizes(x), sizes(k)).data();
    double[] actual =
        floats
            ? FloatStorage.INSTANCE.widened(
                with(geometry, Convolution.ofFloats())
                    .method(Method.FFT)
                    .apply(Kernels.toFloats(x), Kernels.toFloats(k))
                    .data())
            : exact.method(Method.FFT).apply(x, k).data();
    for (int i = 0; i < own.length; i++) {
      double slack = own[i] == 0 ? 0 : floats ? 1e-3 * own[i] + 1e-42 : 1e-9 * own[i] + 1e-320;
      if (!(Math.abs(actual[i] - expected[i]) <= slack)) {
        throw new AssertionError(
            "output " + i + " is " + actual[i] + ", not " + expected[i] + " of " + own[i]);
      }
    }
    return actual;
  }

  @SuppressWarnings("unchecked")
  private static <A> Convolution<A> with(UnaryOperator<Convolution<?>> geometry, Convolution<A> c) {
    return (Convolution<A>) geometry.apply(c);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyOutputIsAccurateBesideItsOwnTerms(boolean floats) {
    for (int seed = 0; seed < Integer.getInteger("scales.tries", 120); seed++) {
      Random random = new Random(seed);
      boolean plane = random.nextInt(3) == 0;
      int[] m = plane ? random.ints(2, 1, 40).toArray() : new int[] {1 + random.nextInt(4000)};
      int[] n = plane ? random.ints(2, 1, 200).toArray() : new int[] {1 + random.nextInt(20_000)};
      int[] shape = Arrays.copyOf(n, n.length + 1);
      shape[n.length] = random.nextInt(3) == 0 ? 3 : 1;
      Boundary boundary = Kind.BOUNDARIES.get(random.nextBoolean() ? 0 : random.nextInt(5));
      Mode mode = random.nextBoolean() ? Mode.FULL : Mode.SAME;
      int[] stride = random.ints(m.length, 1, random.nextInt(4) == 0 ? 4 : 2).toArray();
      UnaryOperator<Convolution<?>> geometry =
          c ->
              c.axes(IntStream.range(0, m.length).toArray())
                  .mode(mode)
                  .boundary(boundary)
                  .stride(stride);
      Grid<double[]> x =
          Grid.of(data(random, Shapes.size(shape), floats, random.nextBoolean()), shape);
      Grid<double[]> k = Grid.of(data(random, Shapes.size(m), floats, random.nextBoolean()), m);
      double[] once = check(geometry, x, k, floats);
      if (!floats
          && mode == Mode.SAME
          && once.length == x.size()
          && Arrays.stream(once).allMatch(value -> Math.abs(value) < 1e150)) {
        check(geometry, Grid.of(once, shape), k, false);
      }
    }
  }

  /**
   * Outputs that are small by chance are cleared by a few terms; those of a faint stripe are not.
   */
  @Test
  void signedFloatsKeepAFaintStripe() {
    Random random = new Random(1);
    double[] x = random.doubles(150 * 170, -1, 1).map(value -> (float) value).toArray();
    IntStream.range(90 * 170, 120 * 170).forEach(i -> x[i] = Math.scalb(x[i], -40));
    double[] k = random.doubles(19 * 19, -1, 1).map(value -> (float) value).toArray();
    check(c -> c.mode(Mode.SAME), Grid.of(x, 150, 170), Grid.of(k, 19, 19), true);
  }

  /** Its loud samples lie in most rows but few columns, so no transform of the whole is made. */
  @Test
  void theTailsOfANarrowBlobKeepTheirDigits() {
    double[] x = new double[120 * 400];
    Arrays.setAll(
        x, i -> Math.exp(-Math.pow(i % 400 - 130, 2) / 200 - Math.pow(i / 400.0 - 60, 2) / 900));
    Grid<double[]> k = Grid.of(new Random(1).doubles(21 * 21).toArray(), 21, 21);
    check(c -> c.mode(Mode.SAME), Grid.of(x, 120, 400), k, false);
  }

  @Test
  void notesThatDecayAlikeKeepTheirDigits() {
    Random random = new Random(1);
    double[] x = new double[60_000];
    double[] k = new double[5000];
    Arrays.setAll(x, i -> random.nextGaussian() * Math.exp(-(i % 10_000) / 300.0));
    Arrays.setAll(k, i -> random.nextGaussian() * Math.exp(-i / 300.0));
    check(c -> c, Grid.of(x), Grid.of(k), false);
  }

  @Test
  void marksOfSeveralSizesStayLocal() {
    double[] x = new double[20_000];
    Arrays.setAll(x, i -> i < 1000 ? 1e20 : i == 1000 ? 2.5e16 : i == 1001 ? 2e16 : 1);
    check(c -> c, Grid.of(x), Grid.of(Kernels.box(1000)), false);
    Arrays.setAll(x, i -> i < 100 ? 1 : 1e9);
    check(c -> c, Grid.of(x), Grid.of(Kernels.box(1000)), true);
    Arrays.setAll(x, i -> i / 3000 == 2 ? -Double.MAX_VALUE / 2 : 1e-300);
    check(c -> c, Grid.of(x), Grid.of(Kernels.box(3000)), false);
  }

  @Test
  void aMarkUnderAZeroTapAndAnEmptyHalfPlaneChangeNothing() {
    double[] x = new double[512 * 512];
    Arrays.setAll(
        x, i -> Math.hypot(i % 512 - 100, Math.floorDiv(i, 512) - 100) <= 50 ? -3.3e38 : 100);
    check(
        c -> c.mode(Mode.SAME).boundary(Boundary.REFLECT),
        Grid.of(x, 512, 512),
        Kernels.disk(20),
        true);
    Arrays.setAll(x, i -> i % 512 < 256 ? 0 : 1);
    check(c -> c, Grid.of(x, 512, 512), Kernels.disk(20), true);
  }

  @Test
  void plateausOfInfinitiesKeepTheirSigns() {
    Random random = new Random(1);
    double[] x = random.doubles(9000).toArray();
    Arrays.fill(x, 1000, 2500, Double.POSITIVE_INFINITY);
    Arrays.fill(x, 2900, 4000, Double.NEGATIVE_INFINITY);
    double[] k = random.doubles(600).toArray();
    k[590] = 0;
    k[500] = -1;
    Kind.all().stream()
        .filter(kind -> kind.name().equals("SUM_PRODUCT doubles"))
        .forEach(kind -> checkKind(kind, x, k));
  }

  @SuppressWarnings("unchecked")
  private static void checkKind(Kind<?> kind, double[] x, double[] k) {
    ((Kind<double[]>) kind).check(Convolution.ofDoubles(), Grid.of(x), Grid.of(k));
  }

  @Test
  void logSumsKeepTheirDigitsOverManyTaps() {
    int m = 1 << 20;
    for (double far : new double[] {0, 700}) {
      double[] x = new double[m + 200];
      Arrays.fill(x, -0.1);
      x[500] = 0;
      x[x.length - 1] = far;
      for (int outputs : new int[] {1, 100}) {
        double[] y =
            Convolution.ofDoubles(Arithmetic.LOG_SUM)
                .window(new int[] {m - 1}, new int[] {outputs})
                .apply(x, new double[m]);
        assertThat(y[0])
            .isCloseTo(Math.log((m - 1) * Math.exp(-0.1) + 1), within(300 * Math.ulp(1.0)));
      }
    }
  }

  @Test
  void halfOfTheRangeServesAsInfinity() {
    Random random = new Random(2);
    for (Kind<?> kind : Kind.all()) {
      if (kind.name().matches("M.._PLUS (ints|longs)")) {
        for (int round = 0; round < 12; round++) {
          halves(kind, random, round);
        }
      }
    }
  }

  @SuppressWarnings("unchecked")
  private static <A> void halves(Kind<A> kind, Random random, int round) {
    long top = kind.name().endsWith("ints") ? Integer.MAX_VALUE : Long.MAX_VALUE;
    long sign = kind.name().startsWith("MIN") ? 1 : -1;
    long far = top / 2 + (round % 3 == 0 ? top / 4 : -100);
    IntFunction<Grid<A>> make =
        count -> {
          long[] values =
              IntStream.range(0, count)
                  .mapToLong(
                      i ->
                          round % 2 == 0 && i / 300 == 1
                              ? (sign > 0 ? top : ~top)
                              : sign
                                  * (random.nextInt(round < 6 ? 3 : 40) > 0
                                      ? far
                                      : random.nextLong(-90, 90)))
                  .toArray();
          return (Grid<A>)
              (top == Long.MAX_VALUE
                  ? Grid.of(values)
                  : Grid.of(Arrays.stream(values).mapToInt(value -> (int) value).toArray()));
        };
    kind.check(
        kind.convolution().mode(round % 4 == 0 ? Mode.FULL : Mode.VALID),
        make.apply(900),
        make.apply(150));
  }

  @Test
  void sumsOfOneSignAreComparedByTheirBits() {
    Random random = new Random(3);
    for (Kind<?> kind : Kind.all()) {
      for (double sign :
          kind.name().matches("M.._PLUS (doubles|floats)") ? new double[] {1, -1} : new double[0]) {
        oneSign(
            kind,
            random.doubles(3000).map(value -> sign * (value < 0.01 ? Kind.INF : value)).toArray(),
            random.doubles(100).map(value -> sign * value).toArray());
      }
    }
  }

  @SuppressWarnings("unchecked")
  private static <A> void oneSign(Kind<A> kind, double[] x, double[] k) {
    boolean floats = kind.name().endsWith("floats");
    kind.check(
        kind.convolution().boundary(Boundary.WRAP),
        Grid.of((A) (floats ? Kernels.toFloats(x) : x), x.length),
        Grid.of((A) (floats ? Kernels.toFloats(k) : k), k.length));
  }

  @Test
  void aFewLongIntegersAreMultipliedOut() {
    Random random = new Random(4);
    BigInteger[] x = random.ints(600).mapToObj(BigInteger::valueOf).toArray(BigInteger[]::new);
    BigInteger[] k = random.ints(500).mapToObj(BigInteger::valueOf).toArray(BigInteger[]::new);
    x[77] = new BigInteger(20_000, random).negate();
    k[400] = new BigInteger(9_000, random);
    Convolution<BigInteger[]> c = Convolution.ofBigIntegers().mode(Mode.SAME).stride(2);
    assertThat(c.method(Method.FFT).apply(x, k)).isEqualTo(c.method(Method.REFERENCE).apply(x, k));
  }

  @Test
  void designsAndGapsAreRightAtTheirLimits() {
    double[] whole = new double[61];
    whole[30] = 1;
    assertThat(Kernels.savitzkyGolay(61, 60, 0)).containsExactly(whole, within(1e-12));
    assertThat(Kernels.savitzkyGolay(41, 40, 1)[19]).isCloseTo(20.0 / 21, within(1e-12));
    assertThatThrownBy(() -> Kernels.gaussian(1e-200, 1))
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(
            Gaps.skip(
                    Convolution.ofDoubles(),
                    Grid.of(new double[] {1, 2, 3}),
                    Grid.of(new double[] {0, 1, 0}))
                .values()
                .data())
        .containsExactly(0, 1, 2, 3, 0);
    assertThat(
            Gaps.skip(
                    Convolution.ofDoubles(),
                    Grid.of(new double[] {1, Double.NaN, 3}),
                    Grid.of(new double[] {0, 1, 0}))
                .values()
                .data())
        .containsExactly(0, 1, Double.NaN, 3, 0);
  }

  @Test
  void bitsUnderLargeElementsGoAsBytes() {
    Random random = new Random(5);
    BitSet bits = Kind.bits(random, 61 * 203, 0.999);
    byte[] bytes = new byte[61 * 203];
    bits.stream().forEach(i -> bytes[i] = 1);
    StructuringElement box = StructuringElement.box(20, 41);
    byte[] expected = Morphology.ofUnsignedBytes().open(Grid.of(bytes, 61, 203), box).data();
    assertThat(Morphology.ofBits().open(Grid.of(bits, 61, 203), box).data().stream())
        .isNotEmpty()
        .containsExactlyElementsOf(
            IntStream.range(0, bytes.length).filter(i -> expected[i] != 0).boxed().toList());
  }

  @Test
  void tapsThatMeetNoSampleAreLeftOut() {
    Kind.all().forEach(ScalesTest::cropped);
  }

  private static <A> void cropped(Kind<A> kind) {
    Random random = new Random(6);
    kind.check(
        kind.convolution().window(new int[] {40, 3}, new int[] {3, 9}),
        kind.grid(random, 0, 4, 70),
        kind.grid(random, 0, 50, 60));
    kind.check(
        kind.convolution().window(new int[] {2000}, new int[] {1}),
        kind.grid(random, 0, 1),
        kind.grid(random, 0, 3000));
  }
}
