package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The paths that keep odd shapes and values as fast as easy ones. */
class CliffsTest extends FastPath {
  @ParameterizedTest
  @ValueSource(strings = {"SUM_PRODUCT floats", "MIN_PLUS floats"})
  void shortRowsAreTurned(String name) {
    Kind<float[]> kind = kind(name, float[].class);
    for (Boundary boundary : List.of(Boundary.ZERO, Boundary.REFLECT, Boundary.constant(2))) {
      Convolution<float[]> c = kind.convolution().mode(Mode.SAME).boundary(boundary);
      reaches(
          "longest axis last",
          kind,
          c,
          kind.grid(random, 0.001, 5001, 2),
          kind.grid(random, 0, 2, 15));
      kind.check(
          c.stride(2, 1, 1), kind.grid(random, 0.001, 2001, 4, 3), kind.grid(random, 0, 1, 3, 8));
    }
  }

  @Test
  void theEndsOfALongProductAreDoneApart() {
    Kind<long[]> kind = kind("SUM_PRODUCT longs", long[].class);
    long[] x = random.longs(4100, -1 << 20, 1 << 20).toArray();
    reaches(
        "ends apart",
        kind,
        kind.convolution().method(Method.FFT),
        Grid.of(x),
        Grid.of(random.longs(4200, 0, 1 << 20).toArray()));
  }

  @Test
  void theEndsOfALongRealProductAreDoneApart() {
    double[] x = IntStream.range(0, 132_000).mapToDouble(i -> Math.exp(-i / 1000.0)).toArray();
    Plan<double[]> plan = Convolution.ofDoubles().plan(Grid.of(x), x.length);
    assertThat(plan.explain().lines().skip(1).findFirst().orElseThrow()).contains("ends apart");
    double[] product = plan.apply(x);
    for (int i = 0; i < product.length; i++) {
      // Every term of an output is the same.
      double expected = Math.min(i + 1, product.length - i) * Math.exp(-i / 1000.0);
      assertThat(Math.abs(product[i] / expected - 1)).isLessThan(1e-9);
    }
  }

  @Test
  void thumbnailsAndWideRowsAgreeWithTheReference() {
    Kind<float[]> kind = kind("SUM_PRODUCT floats", float[].class);
    for (Boundary boundary : List.of(Boundary.ZERO, Boundary.MIRROR)) {
      Convolution<float[]> c =
          kind.convolution().method(Method.DIRECT).mode(Mode.SAME).boundary(boundary);
      reaches(
          "register blocks",
          kind,
          c,
          kind.grid(random, 1e-3, 31, 7, 9),
          kind.grid(random, 0, 1, 3, 3));
      reaches(
          "register blocks",
          kind,
          c,
          kind.grid(random, 1e-4, 26, 1101, 3),
          kind.grid(random, 0, 3, 3, 1));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"MIN_PLUS doubles", "MAX_PLUS doubles", "MAX_MIN doubles", "SUM_PRODUCT doubles"})
  void aFewNansSpreadAsFarAsTheirTerms(String name) {
    Kind<double[]> kind = kind(name, double[].class);
    for (int variant = 0; variant < 8; variant++) {
      double[] x =
          random.doubles(90 * 300).map(u -> u < 0.3 ? 1 / 0.0 : u < 0.6 ? -1 / 0.0 : u).toArray();
      x = name.startsWith("SUM") ? random.doubles(x.length).toArray() : x;
      double[] k = random.doubles(8 * 9).toArray();
      x[random.nextInt(x.length)] = Double.NaN;
      k[random.nextInt(k.length)] = variant % 2 == 0 ? Double.NaN : 1 / 0.0;
      Convolution<double[]> c = kind.convolution().stride(1 + variant / 2 % 2, 1 + variant / 4);
      reaches(
          "register blocks", kind, c.method(Method.DIRECT), Grid.of(x, 90, 300), Grid.of(k, 8, 9));
    }
  }

  @Test
  void onlyTheOutputsOfALargeIntegerAreWidened() {
    Kind<int[]> kind = kind("SUM_PRODUCT ints", int[].class);
    int[] x = random.ints(80 * 200, 0, 256).toArray();
    int[] k = random.ints(25, -8, 9).toArray();
    x[8100] = 100_000_000;
    for (int stride : new int[] {1, 2}) {
      reaches(
          "integer register blocks",
          kind,
          kind.convolution().stride(stride, stride),
          Grid.of(x, 80, 200),
          Grid.of(k, 5, 5));
    }
    k[7] = 30;
    assertThatThrownBy(() -> kind.convolution().apply(Grid.of(x, 80, 200), Grid.of(k, 5, 5)))
        .isInstanceOf(ArithmeticException.class);
  }

  @Test
  void tapsBeyondTheEdgesAreAddedUp() {
    Kind<double[]> kind = kind("SUM_PRODUCT doubles", double[].class);
    for (Boundary boundary :
        List.of(
            Boundary.WRAP,
            Boundary.REFLECT,
            Boundary.MIRROR,
            Boundary.NEAREST,
            Boundary.constant(2))) {
      for (int width = 1; width <= 4; width++) {
        Grid<double[]> kernel =
            Grid.of(random.ints(3 * 120, 1, 9).asDoubleStream().toArray(), 3, 120);
        Convolution<double[]> c =
            kind.convolution()
                .mode(Mode.SAME)
                .boundary(boundary)
                .anchor(1, random.nextInt(120))
                .stride(1, 1 + width / 4);
        Grid<double[]> signal =
            Grid.of(random.ints(300 * width, -9, 10).asDoubleStream().toArray(), 300, width);
        signal.data()[77] = INF;
        assertThat(c.plan(kernel, 300, width).explain()).contains("beyond the edges added up");
        assertThat(c.apply(signal, kernel).data())
            .containsExactly(c.method(Method.REFERENCE).apply(signal, kernel).data(), within(1e-9));
        kernel.data()[5] = -1;
        assertThat(c.apply(signal, kernel).data())
            .containsExactly(c.method(Method.REFERENCE).apply(signal, kernel).data(), within(1e-9));
      }
    }
  }
}
