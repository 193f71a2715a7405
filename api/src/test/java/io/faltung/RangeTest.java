package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.faltung.core.Arithmetic;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Values at the ends of a type's range, and values that are no numbers. */
class RangeTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  @ParameterizedTest
  @ValueSource(ints = {8, 256})
  void anInfinityStaysBesideAHugeMark(int side) {
    double[] picture = new double[side * side];
    picture[0] = INF;
    picture[picture.length - 1] = -Double.MAX_VALUE;
    double[] bell = {0.25, 0.5, 0.25};
    double[] out =
        Convolution.ofDoubles()
            .mode(Mode.SAME)
            .separable(List.of(bell, bell), side, side)
            .apply(picture);
    assertThat(out[side + 1]).isEqualTo(INF);
    assertThat(out[out.length - 1]).isEqualTo(-Double.MAX_VALUE / 4);
  }

  @Test
  void aSumBeyondTheRangeIsInfinite() {
    double[] huge = new double[9];
    Arrays.fill(huge, 1e308);
    double[] ones = {1, 1, 1};
    Plan<double[]> sum =
        Convolution.ofDoubles().mode(Mode.VALID).separable(List.of(ones, ones), 3, 3);
    assertThat(sum.apply(huge)).containsExactly(INF);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 300})
  void noPassUnderflowsWhereTheSumDoesNot(int side) {
    float[] picture = new float[side * side];
    Arrays.fill(picture, 1e-30f);
    float[] tiny = {1e-20f, 1e-20f};
    float[] large = {1e20f, 1e20f};
    Convolution<float[]> c = Convolution.ofFloats().mode(Mode.VALID);
    for (List<float[]> factors : List.of(List.of(tiny, large), List.of(large, tiny))) {
      assertThat(c.separable(factors, side, side).apply(picture)[0])
          .isCloseTo(4e-30f, withinPercentage(1e-4));
      assertThat(c.upsample(2, 2).separable(factors, side, side).apply(picture)[0])
          .isCloseTo(1e-30f, withinPercentage(1e-4));
    }
    // No shift of the gain between these two factors would help.
    float[] wide = {1e-25f, 1e10f};
    float[] gain = {1e20f, 1e20f};
    float[] corner = new float[side * side];
    corner[side + 1] = 1e-30f;
    for (List<float[]> factors : List.of(List.of(wide, gain), List.of(gain, wide))) {
      assertThat(c.separable(factors, side, side).apply(corner)[0])
          .isCloseTo(1e-35f, withinPercentage(1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 200})
  void complexPassesAreGuardedAsRealOnesAre(int side) {
    float[] real = new float[side * side];
    Arrays.fill(real, 3);
    real[2 * side + 2] = -Float.MAX_VALUE;
    float[] pairs = new float[2 * real.length];
    IntStream.range(0, real.length).forEach(i -> pairs[2 * i + 1] = real[i]);
    float[] expected =
        Convolution.ofFloats()
            .method(Method.REFERENCE)
            .separable(
                List.of(new float[] {1, 2, 1}, new float[] {0.0625f, 0.125f, 0.0625f}), side, side)
            .apply(real);
    float[] ones = {1, 0, 2, 0, 1, 0};
    float[] sixteenths = {0.0625f, 0, 0.125f, 0, 0.0625f, 0};
    for (List<float[]> factors : List.of(List.of(ones, sixteenths), List.of(sixteenths, ones))) {
      float[] actual = Convolution.ofComplexFloats().separable(factors, side, side).apply(pairs);
      for (int i = 0; i < expected.length; i++) {
        assertThat(actual[2 * i + 1]).isCloseTo(expected[i], withinPercentage(0.1));
        assertThat(Math.abs(actual[2 * i])).isLessThanOrEqualTo(1e-3f * Math.abs(expected[i]));
      }
    }
  }

  @Test
  void aNanTapMeetsAConstantBoundary() {
    Convolution<double[]> c =
        Convolution.ofDoubles().dilation(2).boundary(Boundary.constant(2.0)).method(Method.FFT);
    assertThat(c.apply(new double[] {1}, new double[] {Double.NaN, 2}))
        .containsExactly(Double.NaN, Double.NaN, Double.NaN);
  }

  @Test
  void manyInfiniteTapsAreCounted() {
    Random random = new Random(1);
    double[] signal = random.doubles(700, 1, 2).toArray();
    signal[650] = -1;
    signal[690] = 0;
    double[] kernel = random.doubles(400).toArray();
    Arrays.fill(kernel, 100, 130, INF);
    kernel[399] = Double.NaN;
    for (Boundary boundary : List.of(Boundary.ZERO, Boundary.WRAP)) {
      Convolution<double[]> c = Convolution.ofDoubles().boundary(boundary);
      double[] expected = c.method(Method.REFERENCE).apply(signal, kernel);
      double[] actual = c.method(Method.FFT).apply(signal, kernel);
      for (int i = 0; i < expected.length; i++) {
        assertThat(Double.valueOf(Math.rint(1e3 * actual[i])))
            .isEqualTo(Double.valueOf(Math.rint(1e3 * expected[i])));
      }
    }
  }

  @Test
  void aFlatPictureHasNoCurvature() {
    for (double sigma : new double[] {0.3, 0.7, 1, 3.3}) {
      for (int rank = 1; rank <= 3; rank++) {
        double sum = Arrays.stream(Kernels.laplacianOfGaussian(sigma, rank).data()).sum();
        assertThat(30_000 * sum).isBetween(-1e-9, 1e-9);
      }
    }
  }

  @Test
  void aNanEndsWithTheResponseThatIsFadedTo() {
    double[] longer = new double[1000];
    Arrays.fill(longer, 1);
    LiveConvolution<double[]> live = Convolution.ofDoubles().live(longer, 128);
    double[] block = new double[128];
    block[0] = Double.NaN;
    live.push(block, block, 16);
    live.fadeTo(live.prepare(new double[] {1, 1}), 20);
    Arrays.fill(block, 0);
    live.push(block, block, 100);
    assertThat(block[19]).isNaN();
    assertThat(Arrays.copyOfRange(block, 20, 100)).containsOnly(0);
  }

  @Test
  void hugeTropicalValuesAreExactWithAConvexKernel() {
    for (Arithmetic arithmetic : List.of(Arithmetic.MIN_PLUS, Arithmetic.MAX_PLUS)) {
      int sign = arithmetic == Arithmetic.MIN_PLUS ? 1 : -1;
      long[] signal = new long[1500];
      Arrays.setAll(signal, i -> sign * (i % 700 == 5 ? i : Long.MAX_VALUE / 2 + i % 3));
      long[] kernel = IntStream.range(0, 1200).mapToLong(i -> (long) sign * i * i).toArray();
      Convolution<long[]> c = Convolution.ofLongs(arithmetic);
      assertThat(c.apply(signal, kernel))
          .isEqualTo(c.method(Method.REFERENCE).apply(signal, kernel));
      double[] costs = new double[signal.length];
      Arrays.setAll(costs, i -> sign * (i % 700 == 5 ? i : Double.MAX_VALUE / (1 + i % 2)));
      double[] steep = Arrays.stream(kernel).mapToDouble(x -> x * 0x1p1003).toArray();
      Convolution<double[]> d = Convolution.ofDoubles(arithmetic);
      assertThat(d.plan(Grid.of(steep), costs.length).explain()).contains("kernel, by divide");
      assertThat(d.apply(costs, steep)).isEqualTo(d.method(Method.REFERENCE).apply(costs, steep));
    }
  }
}
