package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Arithmetic;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.internal.Residues;
import io.faltung.core.internal.Shapes;
import io.faltung.fft.internal.Primes;
import io.faltung.internal.morphology.ByteSamples;
import io.faltung.internal.plan.Domain;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each fast path against the reference; {@code explain} shows that the job reaches it. */
class FastPathsTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  private final Random random = new Random(1);

  @SuppressWarnings("unchecked")
  private static <A> Kind<A> kind(String name, Class<A> type) {
    return (Kind<A>)
        Kind.all().stream()
            .filter(k -> k.name().equals(name))
            .findFirst()
            .orElseThrow(() -> new AssertionError(name + type));
  }

  private static <A> void reaches(
      String path, Kind<A> kind, Convolution<A> c, Grid<A> signal, Grid<A> kernel) {
    assertThat(c.plan(kernel, signal.shape()).explain().lines().toList().get(1))
        .as(kind.name())
        .contains(path);
    kind.check(c, signal, kernel);
  }

  private <A> void reaches(String path, Kind<A> kind, Method method, int[] n, int[] m) {
    Convolution<A> c = kind.convolution().method(method).mode(Mode.SAME);
    for (double odd : new double[] {0, 0.002}) {
      reaches(
          path,
          kind,
          c.boundary(odd == 0 ? Boundary.ZERO : Boundary.MIRROR),
          kind.grid(random, odd, n),
          kind.grid(random, 0, m));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      SUM_PRODUCT doubles | DIRECT | dense           | 40001   | 43
      SUM_PRODUCT floats  | DIRECT | dense           | 9001    | 83
      SUM_PRODUCT floats  | DIRECT | dense           | 150 1100| 3 3
      SUM_PRODUCT doubles | DIRECT | dense           | 140 300 | 7 2
      SUM_PRODUCT floats  | DIRECT | dense           | 40 256  | 9 5
      SUM_PRODUCT doubles | DIRECT | dense           | 50 60 3 | 3 3 1
      SUM_PRODUCT doubles | FFT    | overlap-save    | 9001    | 130
      SUM_PRODUCT floats  | FFT    | overlap-save    | 90 130  | 9 12
      SUM_PRODUCT doubles | FFT    | overlap-save    | 20 21 22| 4 5 6
      complex             | FFT    | four real       | 5001    | 100
      SUM_PRODUCT ints    | DIRECT | integer register| 9001    | 33
      SUM_PRODUCT longs   | DIRECT | integer register| 70 90   | 5 5
      SUM_PRODUCT longs   | FFT    | number-theoretic| 3001    | 100
      modulo 998244353    | FFT    | number-theoretic| 3001    | 100
      modulo 257          | DIRECT | integer register| 3001    | 20
      big integers        | FFT    | limbs           | 300     | 100
      bits                | DIRECT | shift-and-or    | 20001   | 200
      bits                | FFT    | number-theoretic| 70 130  | 9 9
      LOG_SUM doubles     | AUTO   | scaled          | 5001    | 70
      LOG_SUM floats      | AUTO   | scaled          | 50 70   | 5 5
      MIN_PLUS doubles    | DIRECT | skipping        | 5001    | 300
      MAX_PLUS floats     | DIRECT | skipping        | 60 140  | 9 9
      MAX_MIN doubles     | DIRECT | skipping        | 5001    | 100
      MIN_PLUS ints       | DIRECT | skipping        | 5001    | 100
      MAX_PLUS longs      | DIRECT | skipping        | 5001    | 100
      MAX_MIN ints        | DIRECT | skipping        | 5001    | 100
      """)
  void denseJobs(String name, Method method, String path, String n, String m) {
    reaches(path, kind(name, Object.class), method, shape(n), shape(m));
  }

  private static int[] shape(String text) {
    return Arrays.stream(text.split(" ", -1)).mapToInt(Integer::parseInt).toArray();
  }

  @Test
  void fewLagsAreDotProducts() {
    Kind<double[]> kind = kind("SUM_PRODUCT doubles", double[].class);
    reaches(
        "dot product",
        kind,
        kind.convolution().correlate().window(new int[] {20_000}, new int[] {3}),
        kind.grid(random, 0, 20_003),
        kind.grid(random, 0, 20_003));
  }

  @Test
  void separableAndSparseKernelsAreSeen() {
    Kind<float[]> kind = kind("SUM_PRODUCT floats", float[].class);
    Convolution<float[]> same = kind.convolution().mode(Mode.SAME);
    float[] sparse = new float[900];
    random.ints(7, 0, 900).forEach(i -> sparse[i] = 1.5f);
    for (double odd : new double[] {0, 0.0005}) {
      reaches(
          "separable",
          kind,
          same,
          kind.grid(random, odd, 80, 270),
          Kernels.toFloats(Kernels.outer(Kernels.gaussian(1.5, 1), Kernels.gaussian(1.7))));
      reaches(
          "separable",
          kind,
          same.boundary(Boundary.WRAP),
          kind.grid(random, odd, 16, 17, 130),
          Kernels.toFloats(Kernels.outer(Kernels.box(5), Kernels.gaussian(0.6), Kernels.box(6))));
      reaches("sparse", kind, same, kind.grid(random, odd, 12_001), Grid.of(sparse));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "MIN_PLUS doubles",
        "MAX_PLUS floats",
        "MAX_MIN floats",
        "MAX_PLUS ints",
        "MIN_PLUS longs"
      })
  void flatElementsAreSeen(String name) {
    Kind<Object> kind = kind(name, Object.class);
    flat(kind, "running extrema", StructuringElement.box(300), 5000);
    flat(kind, "running extrema", StructuringElement.box(41, 3), 70, 140);
    flat(kind, "running extrema", StructuringElement.box(4, 7, 8), 10, 14, 40);
    flat(kind, "chords", StructuringElement.disk(9.5), 50, 100);
  }

  private <A> void flat(Kind<A> kind, String path, StructuringElement element, int... shape) {
    Domain<A> domain = kind.convolution().domain();
    int taps = Shapes.size(element.shape());
    A kernel = domain.storage().allocate(taps);
    A height = domain.fill(Boundary.constant(3 * random.nextInt(2)), kernel);
    for (int i = 0; i < taps; i++) {
      domain
          .storage()
          .move(
              element.members().get(i) ? height : domain.fill(Boundary.ZERO, kernel),
              0,
              1,
              kernel,
              i,
              1);
    }
    reaches(
        path,
        kind,
        kind.convolution().mode(Mode.SAME),
        kind.grid(random, 0.001, shape),
        Grid.of(kernel, element.shape()));
  }

  private long[] convex(int n) {
    long[] values = random.longs(n, -1000, 1000).sorted().toArray();
    Arrays.parallelPrefix(values, Long::sum);
    return values;
  }

  @Test
  void convexSidesAreSeen() {
    Kind<long[]> longs = kind("MIN_PLUS longs", long[].class);
    Kind<double[]> doubles = kind("MAX_PLUS doubles", double[].class);
    long[] gappy =
        random.longs(1500, -99_999, 99_999).map(x -> x % 3 == 0 ? Long.MAX_VALUE : x).toArray();
    Arrays.fill(gappy, 100, 1400, Long.MAX_VALUE);
    for (long[] signal :
        List.of(random.longs(1500, -99_999, 99_999).toArray(), convex(1500), gappy)) {
      long[] kernel = convex(1200);
      Arrays.fill(kernel, 0, 7, Long.MAX_VALUE);
      reaches("convex kernel", longs, longs.convolution(), Grid.of(signal), Grid.of(kernel));
      reaches("", longs, longs.convolution().mode(Mode.SAME), Grid.of(kernel), Grid.of(signal));
      witnessed(Arithmetic.MIN_PLUS, signal, kernel);
      witnessed(Arithmetic.MIN_PLUS, kernel, signal);
      // Sums of these round, and tie after rounding.
      double[] rough =
          Arrays.stream(signal)
              .mapToDouble(x -> x == Long.MAX_VALUE ? -INF : x / 7e9 + 1e9)
              .toArray();
      double[] concave =
          Arrays.stream(kernel)
              .mapToDouble(x -> x == Long.MAX_VALUE ? -INF : -x * 0x1p-33)
              .toArray();
      reaches(
          "convex kernel",
          doubles,
          doubles.convolution().mode(Mode.SAME).boundary(Boundary.REFLECT),
          Grid.of(rough),
          Grid.of(concave));
      rough[77] = Double.NaN;
      reaches("convex kernel", doubles, doubles.convolution(), Grid.of(rough), Grid.of(concave));
    }
  }

  @Test
  void witnessesAreTheLowestBestSplit() {
    for (Arithmetic arithmetic :
        List.of(Arithmetic.MIN_PLUS, Arithmetic.MAX_PLUS, Arithmetic.MAX_MIN)) {
      long zero = arithmetic == Arithmetic.MIN_PLUS ? Long.MAX_VALUE : Long.MIN_VALUE;
      witnessed(
          arithmetic,
          random.longs(300, 0, 9).map(x -> x < 5 ? zero : x).toArray(),
          random.longs(77, 0, 9).toArray());
      witnessed(arithmetic, new long[] {zero, 1}, new long[] {2, zero});
    }
    assertThat(
            Convolution.ofDoubles(Arithmetic.MIN_PLUS)
                .witnesses(new double[] {1, Double.NaN, 1}, new double[] {0, 0})
                .splits())
        .containsExactly(0, 1, 1, 2);
  }

  private static void witnessed(Arithmetic arithmetic, long[] a, long[] b) {
    Witnesses<long[]> found = Convolution.ofLongs(arithmetic).witnesses(a, b);
    long zero = arithmetic == Arithmetic.MIN_PLUS ? Long.MAX_VALUE : Long.MIN_VALUE;
    int[] expected =
        IntStream.range(0, found.values().length)
            .map(
                w ->
                    IntStream.rangeClosed(Math.max(0, w - b.length + 1), Math.min(w, a.length - 1))
                        .filter(
                            u ->
                                a[u] != zero
                                    && b[w - u] != zero
                                    && found.values()[w]
                                        == (arithmetic == Arithmetic.MAX_MIN
                                            ? Math.min(a[u], b[w - u])
                                            : a[u] + b[w - u]))
                        .findFirst()
                        .orElse(-1))
            .toArray();
    assertThat(found.splits()).isEqualTo(expected);
  }

  @Test
  void bitsThatNeverFillGoToTheTransform() {
    BitSet evens = new BitSet();
    IntStream.range(0, 1 << 19).forEach(i -> evens.set(2 * i));
    BitSet sums = Convolution.ofBits().apply(evens, evens);
    assertThat(sums.cardinality()).isEqualTo((1 << 20) - 1);
    assertThat(sums.stream().allMatch(i -> i % 2 == 0)).isTrue();
  }

  /** Constant inputs of the greatest size make every sum as large as the bound allows. */
  @Test
  void exactTransformsHoldAtTheirWorstCase() {
    int n = 1 << 17;
    for (long m :
        new long[] {
          998244353,
          Primes.get(0),
          1L << 14,
          (1L << 15) + 1,
          (1L << 38) - 1,
          (1L << 46) - 1,
          1L << 62
        }) {
      long[] half = new long[n];
      Arrays.fill(half, m / 2);
      long square = Residues.multiply(m / 2, m / 2, m);
      assertThat(Convolution.modulo(m).method(Method.FFT).apply(half, half))
          .isEqualTo(
              IntStream.range(0, 2 * n - 1)
                  .mapToLong(
                      i -> Residues.multiply(square, (Math.min(i, 2 * n - 2 - i) + 1) % m, m))
                  .toArray());
    }
    Convolution<long[]> fft = Convolution.ofLongs().method(Method.FFT);
    long[] extremes = {Long.MIN_VALUE, Long.MAX_VALUE, -1};
    assertThat(fft.apply(extremes, new long[] {1})).isEqualTo(extremes);
    assertThatThrownBy(() -> fft.apply(extremes, new long[] {-1}))
        .isInstanceOf(ArithmeticException.class);
    long[] huge = new long[n];
    Arrays.fill(huge, Long.MAX_VALUE);
    long[] alternating =
        IntStream.range(0, n)
            .mapToLong(i -> i % 2 == 0 ? Long.MAX_VALUE : -Long.MAX_VALUE)
            .toArray();
    assertThat(fft.mode(Mode.VALID).apply(huge, alternating)).containsExactly(0);
    BigInteger ones = BigInteger.ONE.shiftLeft(200_000).subtract(BigInteger.ONE);
    assertThat(
            Convolution.ofBigIntegers()
                .method(Method.FFT)
                .apply(new BigInteger[] {ones}, new BigInteger[] {ones.negate()})[0])
        .isEqualTo(ones.multiply(ones).negate());
  }

  @Test
  void logSumKeepsTheDigitsOfATail() {
    double[] sum = {Math.log(0.5), Math.log(0.5)};
    for (int i = 0; i < 11; i++) {
      sum = Convolution.ofDoubles(Arithmetic.LOG_SUM).apply(sum, sum);
    }
    double choose = 0;
    for (int k = 0; k <= 1024; k++) {
      assertThat(sum[k]).isCloseTo(choose + 2048 * Math.log(0.5), within(1e-10));
      choose += Math.log((2048.0 - k) / (k + 1));
    }
  }

  @Test
  void distancesAreExactNearAndFar() {
    for (double density : new double[] {0.3, 0.0005}) {
      BitSet background = Kind.bits(random, 130 * 170, density);
      BitSet picture = new BitSet();
      picture.set(0, 130 * 170);
      picture.andNot(background);
      int[] zeros = background.stream().toArray();
      double[] expected =
          IntStream.range(0, 130 * 170)
              .mapToDouble(
                  p ->
                      Math.sqrt(
                          Arrays.stream(zeros)
                              .map(
                                  q ->
                                      (p / 170 - q / 170) * (p / 170 - q / 170)
                                          + (p % 170 - q % 170) * (p % 170 - q % 170))
                              .min()
                              .orElseThrow()))
              .toArray();
      assertThat(Morphology.ofBits().distance(Grid.of(picture, 130, 170)).data())
          .isEqualTo(expected);
    }
  }

  @Test
  void unsignedSamplesAgreeWithFloatsAcrossTiles() {
    byte[] bytes = new byte[300 * 2100];
    random.nextBytes(bytes);
    ByteSamples type = new ByteSamples();
    for (StructuringElement e :
        List.of(
            StructuringElement.box(40, 3),
            StructuringElement.disk(2),
            StructuringElement.cross(2, 6))) {
      assertThat(Morphology.ofUnsignedBytes().gradient(Grid.of(bytes, 300, 2100), e).data())
          .isEqualTo(
              type.round(
                  Morphology.ofFloats()
                      .gradient(Grid.of(type.toFloats(bytes), 300, 2100), e)
                      .data()));
    }
  }
}
