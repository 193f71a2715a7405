package io.faltung.fft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Grid;
import io.faltung.core.View;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.fft.internal.dft.AxisTransform;
import io.faltung.simd.Simd;
import io.faltung.simd.internal.Providers;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FftTest {
  private final Random random = new Random(1);

  /** The definition, along one axis. */
  private static double[] byDefinition(double[] x, int[] shape, int axis) {
    int n = shape[axis];
    int stride = Shapes.strides(shape)[axis];
    double[] cos = IntStream.range(0, n).mapToDouble(j -> Math.cos(2 * Math.PI * j / n)).toArray();
    double[] sin = IntStream.range(0, n).mapToDouble(j -> Math.sin(2 * Math.PI * j / n)).toArray();
    double[] out = new double[x.length];
    for (int at = 0; at < x.length / 2; at++) {
      int k = at / stride % n;
      for (int j = 0, root = 0; j < n; j++, root = (root + k) % n) {
        int p = 2 * (at + (j - k) * stride);
        out[2 * at] += x[p] * cos[root] + x[p + 1] * sin[root];
        out[2 * at + 1] += x[p + 1] * cos[root] - x[p] * sin[root];
      }
    }
    return out;
  }

  private static int[] numbers(String text) {
    return Arrays.stream(text.split(" ", -1)).mapToInt(Integer::parseInt).toArray();
  }

  private static <A> void close(RealStorage<A> type, A actual, double[] expected) {
    double peak = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
    double[] got = type.widened(actual);
    assertThat(got).hasSameSizeAs(expected);
    assertThat(
            IntStream.range(0, got.length)
                .mapToDouble(i -> Math.abs(got[i] - expected[i]))
                .max()
                .orElseThrow())
        .isLessThanOrEqualTo(peak * (type.bytes() == 4 ? 2e-6 : 1e-13));
  }

  @ParameterizedTest
  @CsvSource({
    "1,0",
    "2,0",
    "7,0",
    "12,0",
    "1031,0",
    "2062,0",
    "2048,0",
    "4620,0",
    "3375,0",
    "2540,0",
    "1080 9,0",
    "20 54,1",
    "8192,0",
    "40 64,1",
    "37 90,0 1",
    "37 90,1 0",
    "90 37,0",
    "33 35,0 1",
    "3 2400,1",
    "2400 3,0",
    "5 256,1",
    "2000 1,0 1",
    "1500 2,1",
    "6 10 21,0 2",
    "14 22 6,2 0 1",
    "20 131,0 1",
    "9 4160,1",
    "240 601,0",
    "2 120 1101,1"
  })
  void everyWayGivesTheDefinition(String lengths, String along) {
    int[] shape = numbers(lengths);
    int[] axes = numbers(along);
    double[] complex = random.ints(2 * Shapes.size(shape), -99, 100).asDoubleStream().toArray();
    double[] real =
        IntStream.range(0, complex.length).mapToDouble(i -> i % 2 == 0 ? complex[i] : 0).toArray();
    double[] spectrum = complex;
    double[] whole = real;
    for (int axis : axes) {
      spectrum = byDefinition(spectrum, shape, axis);
      whole = byDefinition(whole, shape, axis);
    }
    int[] halved = Fft.ofFloats(shape).axes(axes).realSpectrumShape();
    double[] half =
        View.of(Grid.of(whole, Shapes.append(shape, 2)))
            .region(new int[shape.length + 1], Shapes.append(halved, 2))
            .toGrid()
            .data();
    double[] samples = IntStream.range(0, real.length / 2).mapToDouble(i -> real[2 * i]).toArray();
    check(
        DoubleStorage.INSTANCE, Fft.ofDoubles(shape).axes(axes), complex, spectrum, samples, half);
    check(FloatStorage.INSTANCE, Fft.ofFloats(shape).axes(axes), complex, spectrum, samples, half);
  }

  private static <A> void check(
      RealStorage<A> type,
      Fft<A> fft,
      double[] complex,
      double[] spectrum,
      double[] samples,
      double[] half) {
    A inPlace = type.narrowed(complex);
    fft.forward(inPlace, inPlace);
    close(type, inPlace, spectrum);
    close(type, fft.inverse(type.narrowed(spectrum)), complex);
    close(type, fft.forwardReal(type.narrowed(samples)), half);
    A given = type.narrowed(half);
    close(type, fft.inverseReal(given), samples);
    assertThat(given).isEqualTo(type.narrowed(half));
  }

  @Test
  void everyLengthButTheShortestReachesTheVectors() {
    for (int n : new int[] {2048, 4620, 3375, 2540, 1031, 12}) {
      assertThat(
              new AxisTransform<>(FloatStorage.INSTANCE, new int[] {n}, 0, false)
                  .usesVectors(FloatStorage.INSTANCE))
          .isEqualTo(n > 12 && Providers.hasMasks(Providers.lanes(4)) && Simd.isVectorized());
    }
  }

  @Test
  void aLongLineAgreesWithJTransformsOnAnyNumberOfThreads() {
    double[] x = random.doubles(960_000, -1, 1).toArray();
    double[] expected = x.clone();
    new DoubleFFT_1D(480_000).complexForward(expected);
    double[] actual = Fft.ofDoubles(480_000).threads(1).forward(x);
    close(DoubleStorage.INSTANCE, actual, expected);
    assertThat(Fft.ofDoubles(480_000).threads(3).forward(x)).isEqualTo(actual);
  }

  @Test
  void wrongArgumentsAreNamed() {
    assertThatThrownBy(() -> Fft.ofFloats(4, 4).forward(new float[16]))
        .hasMessageContaining("two for each element");
    assertThatThrownBy(() -> Fft.ofFloats(4, 4).inverseReal(new float[32]))
        .hasMessageContaining("[4, 3]");
    assertThatThrownBy(() -> Fft.ofFloats(4, 4).axes(1, 1)).hasMessageContaining("[1, 1]");
    assertThat(Fft.ofFloats(0, 4).forwardReal(new float[0])).isEmpty();
    assertThat(IntStream.of(0, 7, 121, 1081).map(Fft::fastLength)).containsExactly(2, 8, 128, 1152);
  }

  @Test
  void editedValuesBecomeASpectrumAgain() {
    Grid<double[]> values = Spectrum.of(new double[] {1, 2, 6}).values();
    values.data()[0] = 0;
    assertThat(Spectrum.ofValues(values).inverse().data())
        .containsExactly(new double[] {-2, 0, -1, 0, 3, 0}, within(1e-14));
  }
}
