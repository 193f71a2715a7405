package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Small inputs that other tools get wrong. */
class CasesTest {
  private static final double NAN = Double.NaN;

  private static double[] of(double... values) {
    return values;
  }

  private static double[] ones(int count) {
    return DoubleStream.generate(() -> 1).limit(count).toArray();
  }

  private static void is(double[] actual, double... expected) {
    assertThat(Arrays.stream(actual).map(x -> Math.rint(x * 1e9) / 1e9 + 0.0).toArray())
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void numbers(Method method) {
    Convolution<double[]> full = Convolution.ofDoubles().method(method);
    Convolution<double[]> same = full.mode(Mode.SAME);
    is(full.apply(of(1, 2, NAN, 4, 5, 6), of(1, 1)), 1, 3, NAN, NAN, 9, 11, 6);
    is(
        full.correlate().window(new int[] {2}, new int[] {3}).apply(of(1, 2, 3, 4), of(1, 2, 3, 4)),
        20,
        30,
        20);
    is(same.apply(of(1, 2), of(1, 2, 3, 4, 5)), 7, 10);
    is(same.apply(of(1, 2, 3, 4), of(1, 1)), 1, 3, 5, 7);
    is(same.anchor(1).apply(of(1, 2, 3, 4), of(1, 1)), 3, 5, 7, 4);
    is(same.apply(of(0, 1, 0), of(1, 2, 3)), 1, 2, 3);
    is(same.boundary(Boundary.WRAP).apply(of(1, 2, 3, 4), ones(3)), 7, 6, 9, 8);
    is(same.boundary(Boundary.REFLECT).apply(of(1, 2), ones(17)), 25, 26);
    Convolution<long[]> longs = Convolution.ofLongs().method(method);
    assertThatThrownBy(() -> longs.apply(new long[] {1L << 62, 1L << 62}, new long[] {1, 1}))
        .isInstanceOf(ArithmeticException.class);
    assertThat(longs.apply(new long[] {94906267}, new long[] {94906267}))
        .containsExactly(9007199515875289L);
  }

  @ParameterizedTest
  @CsvSource({
    "1e20, 1, 1",
    "-3.4e38, 1, 1",
    "1e300, 7, 1",
    "1e20, 3000, 1",
    "1e8, 1, 1",
    "1e20, 3000, 0"
  })
  void hugeSamplesSpoilOnlyTheirOwnOutputs(double mark, int marks, double level) {
    double[] signal = DoubleStream.generate(() -> level).limit(100_000).toArray();
    Arrays.fill(signal, 50_000, 50_000 + marks, mark);
    for (int taps : new int[] {2000, 100_000}) {
      double[] kernel = ones(taps);
      Convolution<double[]> fft = Convolution.ofDoubles().method(Method.FFT);
      for (double[] out :
          List.of(
              Convolution.ofDoubles().apply(signal, kernel),
              Convolution.ofDoubles().apply(kernel, signal),
              fft.apply(signal, kernel),
              fft.apply(kernel, signal))) {
        for (int i = 0; i < out.length; i += 97) {
          int covered =
              Math.max(0, Math.min(i + 1, 50_000 + marks) - Math.max(i - taps + 1, 50_000));
          double expected =
              covered * mark
                  + level * (Math.min(i + 1, signal.length) - Math.max(0, i - taps + 1) - covered);
          if (level > 0 || taps == 2000) {
            assertThat(out[i])
                .as("output %d of %d taps", i, taps)
                .isCloseTo(expected, within(1e-12 * Math.max(Math.abs(expected), level * taps)));
          }
        }
      }
    }
  }

  @Test
  void noDataMarksInFloatsStayFinite() {
    float[] picture = Kernels.toFloats(ones(300 * 300));
    picture[150 * 300 + 150] = -3.4e38f;
    for (Grid<double[]> kernel :
        List.of(Kernels.disk(30), Kernels.outer(Kernels.box(31), Kernels.box(31)))) {
      float[] out =
          Convolution.ofFloats()
              .mode(Mode.VALID)
              .apply(Grid.of(picture, 300, 300), Kernels.toFloats(kernel))
              .data();
      assertThat(out[0]).isCloseTo(1, within(1e-5f));
      assertThat(IntStream.range(0, out.length).allMatch(i -> Float.isFinite(out[i]))).isTrue();
    }
  }

  @Test
  void gapsAreSkippedAndCounted() {
    Convolution<double[]> same = Convolution.ofDoubles().mode(Mode.SAME);
    assertThat(Gaps.skip(same, Grid.of(of(1, NAN, 3)), Grid.of(Kernels.box(3))).values().data()[1])
        .isCloseTo(2, within(1e-15));
    Gaps<double[]> wide =
        Gaps.skip(
            same.boundary(Boundary.REFLECT),
            Grid.of(of(4, NAN, NAN, NAN, 8, 2)),
            Grid.of(Kernels.box(3)));
    is(wide.values().data(), 4, 4, NAN, 8, 5, 4);
    assertThat(wide.empty()).isEqualTo(1);
    is(
        Gaps.skip(
                same.boundary(Boundary.constant(NAN)),
                Grid.of(of(5, 5, NAN, 5)),
                Grid.of(of(1, -2, 1)))
            .values()
            .data(),
        0,
        0,
        0,
        0);
    assertThatThrownBy(() -> Kernels.normalize(of(1, 0, -1))).hasMessageContaining("sums to zero");
  }

  @Test
  void morphology() {
    Morphology<double[]> m = Morphology.ofDoubles();
    is(m.open(Grid.of(of(0, 0, 9, 9, 0, 0)), StructuringElement.box(2)).data(), 0, 0, 9, 9, 0, 0);
    is(
        m.dilate(Grid.of(of(9, 1, 1)), StructuringElement.mask(Grid.of(new int[] {1, 0, 1})))
            .data(),
        1,
        9,
        1);
    is(m.erode(Grid.of(of(5, 3, 7)), StructuringElement.mask(Grid.of(ones(3)))).data(), 3, 3, 3);
    is(m.erode(Grid.of(of(5, 3, 7)), StructuringElement.heights(Grid.of(ones(3)))).data(), 2, 2, 2);
    assertThat(m.distance(Grid.of(ones(6), 2, 3)).data()).containsOnly(Double.POSITIVE_INFINITY);
  }

  @Test
  void pictureKernelsKeepAFlatField() {
    for (Grid<double[]> kernel :
        List.of(Kernels.sharpen(), Kernels.unsharp(2, 1.5), Kernels.disk(2))) {
      assertThat(Arrays.stream(kernel.data()).sum()).isCloseTo(1, within(1e-14));
    }
    assertThat(Arrays.stream(Kernels.disk(2).data()).filter(tap -> tap > 0).count()).isEqualTo(13);
  }
}
