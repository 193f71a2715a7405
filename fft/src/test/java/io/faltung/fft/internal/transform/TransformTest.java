package io.faltung.fft.internal.transform;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.core.Boundary;
import io.faltung.core.Mode;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.LongStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.fft.internal.Blocks;
import io.faltung.fft.internal.ExactTile;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransformTest {
  private static final DoubleStorage DOUBLES = DoubleStorage.INSTANCE;
  private final Random random = new Random(1);

  private static double[] byJTransforms(double[] a, double[] b) {
    int n = a.length;
    DoubleFFT_1D fft = new DoubleFFT_1D(2L * n);
    double[] x = Arrays.copyOf(a, 4 * n);
    double[] y = Arrays.copyOf(b, 4 * n);
    fft.realForwardFull(x);
    fft.realForwardFull(y);
    for (int i = 0; i < x.length; i += 2) {
      double re = x[i] * y[i] - x[i + 1] * y[i + 1];
      x[i + 1] = x[i] * y[i + 1] + x[i + 1] * y[i];
      x[i] = re;
    }
    fft.complexInverse(x, true);
    // What overflows comes round with its sign changed.
    return IntStream.range(0, n).mapToDouble(i -> x[2 * i] - x[2 * (n + i)]).toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "64, 1",
    "128, 1",
    "2048, 1",
    "2560, 1",
    "3072, 1",
    "65536, 1",
    "262144, 3",
    "393216, 2"
  })
  void productsAgreeWithJTransforms(int size, int threads) {
    assertThat(Transform.size(size - 1)).isEqualTo(size);
    double[] a = random.doubles(size, -1, 1).toArray();
    double[] b = random.doubles(size, -1, 1).toArray();
    double[] expected = byJTransforms(a, b);
    for (RealStorage<?> type : List.of(DOUBLES, FloatStorage.INSTANCE)) {
      check(type, a, b, expected, threads);
    }
  }

  private static <A> void check(
      RealStorage<A> type, double[] a, double[] b, double[] expected, int threads) {
    Transform<A> transform = Transform.real(type, a.length);
    try (Scratch scratch = Scratch.take()) {
      for (boolean kept : new boolean[] {false, true}) {
        KernelSpectrum<A> kernel =
            new KernelSpectrum<>(type).set(transform, type.narrowed(b), 0, kept, scratch, threads);
        A fused = type.narrowed(a);
        transform.run(fused, 0, kernel, scratch, threads);
        SharedSpectra<A> shared = new SharedSpectra<>(transform, 3, scratch);
        for (int input = 0; input < 3; input++) {
          shared.store(input, type.narrowed(a), 0, input == 1, threads);
        }
        A twice = type.allocate(a.length);
        shared.sum(List.of(kernel, kernel, kernel), twice, 0, threads);
        double worst =
            IntStream.range(0, a.length)
                .mapToDouble(
                    i ->
                        Math.max(
                            Math.abs(type.get(fused, i) - expected[i]),
                            Math.abs(type.get(twice, i) / 2 - expected[i])))
                .max()
                .orElseThrow();
        assertThat(worst).isLessThan(16 * type.epsilon() * Math.sqrt(a.length));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 8", "0, 25", "998244353, 29", "1000000007, 29", "4611686018427387904, 61"})
  void exactProductsAreExact(long modulus, int bits) {
    for (int n : new int[] {300, 1100, 1101, 2700, 2701}) {
      Primes primes = n % 2 == 0 ? Primes.SPARSE : Primes.GREATEST;
      long[] x = random.longs(n, -1L << bits, 1L << bits).toArray();
      long[] k = random.longs(n / 2 * 2, -1L << bits, 1L << bits).toArray();
      Geometry g = Geometry.of(new int[] {n}, new int[] {k.length}, Mode.FULL, null, Boundary.ZERO);
      Blocks blocks = Blocks.cheapest(g, new Blocks.Cost(100, 10, 0.1, 1, 1, 8, false));
      long[] out = new long[g.outputs()];
      LongStorage longs = LongStorage.INSTANCE;
      blocks
          .tiling()
          .forEachTile(
              new ExactTile<>(
                  blocks,
                  new ExactTile.Taps<>(k, ExactTile.sumOfMagnitudes(k)),
                  primes,
                  modulus,
                  longs,
                  longs),
              new Signal<>(longs, x, new long[1]),
              new Sink<>(longs, out),
              1);
      for (int w = 0; w < out.length; w += w < 9 || w > out.length - 40 ? 1 : 29) {
        BigInteger sum = BigInteger.ZERO;
        for (int u = Math.max(0, w - k.length + 1); u <= Math.min(w, n - 1); u++) {
          sum = sum.add(BigInteger.valueOf(x[u]).multiply(BigInteger.valueOf(k[w - u])));
        }
        assertThat(out[w])
            .isEqualTo(
                (modulus == 0 ? sum : sum.mod(BigInteger.valueOf(modulus))).longValueExact());
      }
    }
  }
}
