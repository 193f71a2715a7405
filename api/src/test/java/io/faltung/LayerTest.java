package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.simd.Simd;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Layers beside PyTorch, and each algorithm beside sums in doubles. */
class LayerTest {
  private final Random random = new Random(44);

  private static int[] ints(Grid<double[]> values) {
    return Arrays.stream(values.data()).mapToInt(value -> (int) value).toArray();
  }

  private static void agree(Grid<float[]> actual, Grid<double[]> expected) {
    assertThat(actual.shape()).isEqualTo(expected.shape());
    assertThat(actual.data()).containsExactly(Kernels.toFloats(expected.data()), within(1e-3f));
  }

  @TestFactory
  Stream<DynamicTest> passesAndGradientsArePyTorchs() throws IOException {
    return Golden.each(
        "layers.txt",
        golden -> {
          Layer<float[]> plain =
              Layer.ofFloats(Kernels.toFloats(golden.get(4)))
                  .groups((int) golden.number(0))
                  .stride(ints(golden.get(0)))
                  .padding(ints(golden.get(1)))
                  .dilation(ints(golden.get(2)))
                  .bias(Kernels.toFloats(golden.get(5).data()))
                  .clamp(-9, 12);
          Layer<float[]> layer =
              golden.number(1) == 1 ? plain.transposed(ints(golden.get(3))) : plain;
          Grid<float[]> input = Kernels.toFloats(golden.get(6));
          Grid<float[]> gradient = Kernels.toFloats(golden.get(7));
          agree(layer.plan(input.shape()).apply(input), golden.get(8));
          agree(layer.inputGradient(gradient, input.shape()), golden.get(9));
          agree(layer.weightGradient(input, gradient), golden.get(10));
        });
  }

  private Grid<float[]> draw(DoubleSupplier value, int... shape) {
    return Grid.of(
        Kernels.toFloats(DoubleStream.generate(value).limit(Shapes.size(shape)).toArray()), shape);
  }

  /** Returns a 2-D layer's sums of some function of its terms. */
  private static double[] sums(
      Grid<float[]> weights,
      Grid<float[]> input,
      int padding,
      int[] out,
      DoubleUnaryOperator ofTerm) {
    int[] w = weights.shape();
    int[] in = input.shape();
    double[] sums = new double[Shapes.size(out)];
    for (int i = 0; i < sums.length; i++) {
      int output = i % out[3];
      int first = output / (out[3] / (in[3] / w[1])) * w[1];
      for (int tap = 0; tap < w[2] * w[3]; tap++) {
        int y = i / out[3] / out[2] % out[1] + tap / w[3] - padding;
        int x = i / out[3] % out[2] + tap % w[3] - padding;
        for (int c = 0; y >= 0 && y < in[1] && x >= 0 && x < in[2] && c < w[1]; c++) {
          sums[i] +=
              ofTerm.applyAsDouble(
                  (double) weights.data()[(output * w[1] + c) * w[2] * w[3] + tap]
                      * input
                          .data()[
                          ((i / (out[1] * out[2] * out[3]) * in[1] + y) * in[2] + x) * in[3]
                              + first
                              + c]);
        }
      }
    }
    return sums;
  }

  /** Checks each output by the largest sum of magnitudes within eight samples. */
  private static void withinBound(
      Grid<float[]> weights,
      Grid<float[]> input,
      int padding,
      Grid<float[]> actual,
      IntToDoubleFunction bias,
      double low,
      double high) {
    int[] shape = actual.shape();
    double[] exact = sums(weights, input, padding, shape, term -> term);
    Grid<double[]> sizes =
        Grid.of(
            sums(
                weights, input, padding, shape, term -> Double.isFinite(term) ? Math.abs(term) : 0),
            shape);
    double[] nearby =
        Morphology.ofDoubles().axes(1, 2).dilate(sizes, StructuringElement.box(17, 17)).data();
    assertThat(
            IntStream.range(0, exact.length)
                .filter(
                    i -> {
                      double added = bias.applyAsDouble(i % shape[3]);
                      double expected = Math.min(high, Math.max(low, exact[i] + added));
                      return Double.compare(expected, actual.data()[i]) != 0
                          && !(Math.abs(expected - actual.data()[i])
                              <= 1e-4 * nearby[i] + 1e-7 * Math.abs(added));
                    }))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "Winograd,40,56,3,1",
    "Winograd,32,35,3,1",
    "packed weights,19,24,1,1",
    "packed weights,9,104,5,1",
    "packed weights,6,100,2,2",
    "depthwise,21,21,3,21",
    "small groups,40,40,3,10",
    "small groups,11,33,5,11",
    "few outputs,70,1,3,1",
    "few outputs,128,2,1,2"
  })
  void eachAlgorithmHasTheBiasTheClampAndLocalNans(
      String path, int inputs, int outputs, int side, int groups) {
    for (int trial = 0; trial < 4; trial++) {
      Grid<float[]> weights = draw(random::nextGaussian, outputs, inputs / groups, side, side);
      Grid<float[]> input =
          draw(random::nextGaussian, 2, 15 + random.nextInt(20), 15 + random.nextInt(20), inputs);
      for (float wild : new float[] {Float.NaN, Float.POSITIVE_INFINITY, -1e30f}) {
        input.data()[random.nextInt(input.size())] = wild;
      }
      float[] bias = draw(random::nextGaussian, outputs).data();
      Layer<float[]> layer = Layer.ofFloats(weights).groups(groups).padding(trial % 2).bias(bias);
      double limit = trial < 2 ? 6 : Double.POSITIVE_INFINITY;
      Plan<float[]> plan = (trial < 2 ? layer.clamp(-limit, limit) : layer).plan(input.shape());
      if (Simd.vectorBits() >= 256) {
        assertThat(plan.explain().lines().skip(1).findFirst().orElseThrow()).contains(path);
      }
      withinBound(
          weights, input, trial % 2, plan.apply(input), channel -> bias[channel], -limit, limit);
    }
  }

  @Test
  void winogradKeepsTheBoundOnSparseInputsAndWideRanges() {
    List<DoubleSupplier> kinds =
        List.of(
            () -> random.nextInt(3000) == 0 ? 1 : 0,
            () -> Math.exp(12 * random.nextGaussian()),
            () -> random.nextInt(500) == 0 ? 1e12 : random.nextGaussian(),
            () -> 1000 + random.nextGaussian());
    for (int trial = 0; trial < 24; trial++) {
      int padding = trial / 4 % 3;
      Grid<float[]> weights =
          draw(
              trial < 12
                  ? random::nextGaussian
                  : () -> random.nextInt(3) == 0 ? random.nextGaussian() : 0,
              32,
              32,
              3,
              3);
      Grid<float[]> input =
          draw(kinds.get(trial % 4), 1, 20 + random.nextInt(9), 20 + random.nextInt(9), 32);
      // These meet few taps.
      input.data()[random.nextInt(32)] = 0x1p50f;
      input.data()[input.size() - 1] = 0x1p50f;
      Plan<float[]> plan = Layer.ofFloats(weights).padding(padding).plan(input.shape());
      assertThat(plan.explain().lines().skip(1).findFirst().orElseThrow()).contains("Winograd");
      withinBound(
          weights,
          input,
          padding,
          plan.apply(input),
          channel -> 0,
          Double.NEGATIVE_INFINITY,
          Double.POSITIVE_INFINITY);
    }
  }

  @Test
  void aMixTakesWinogradOnlyWithinItsTolerance() {
    Grid<float[]> input = draw(random::nextGaussian, 30, 33, 32);
    input.data()[5000] = 1e9f;
    Plan<float[]> plan =
        Convolution.ofFloats()
            .mode(Mode.SAME)
            .boundary(Boundary.REFLECT)
            .mix(draw(random::nextGaussian, 3, 3, 32, 32), input.shape());
    float[] direct = plan.apply(input.data());
    assertThat(plan.explain()).doesNotContain("Winograd");
    assertThat(plan.within(0.05).explain()).contains("Winograd");
    assertThat(plan.within(0.05).apply(input.data()))
        .isNotEqualTo(direct)
        .containsExactly(direct, within(0.05f));
    assertThat(plan.within(1e-9).apply(input.data())).isEqualTo(direct);
  }

  @Test
  void gradientsOfManyChunksAreAdjointOnAnyThreads() {
    for (int groups : new int[] {1, 16}) {
      Grid<float[]> weights = draw(random::nextGaussian, 32, 16 / groups, 3, 3);
      Grid<float[]> input = draw(random::nextGaussian, 2, 70, 61, 16);
      Grid<float[]> gradient = draw(random::nextGaussian, 2, 70, 61, 32);
      Layer<float[]> layer = Layer.ofFloats(weights).padding(1).groups(groups);
      double loss = dot(sums(weights, input, 1, gradient.shape(), term -> term), gradient);
      Grid<float[]> ofWeights = layer.threads(3).weightGradient(input, gradient);
      assertThat(dot(FloatStorage.INSTANCE.widened(weights.data()), ofWeights))
          .isCloseTo(loss, within(0.1));
      assertThat(
              dot(
                  FloatStorage.INSTANCE.widened(input.data()),
                  layer.inputGradient(gradient, input.shape())))
          .isCloseTo(loss, within(0.1));
      assertThat(layer.threads(1).weightGradient(input, gradient).data())
          .isEqualTo(ofWeights.data());
    }
  }

  private static double dot(double[] a, Grid<float[]> b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b.data()[i]).sum();
  }

  @Test
  void shapesThatDisagreeAreRefusedWithTheirNumbers() {
    Layer<float[]> layer = Layer.ofFloats(Grid.of(new float[108], 4, 3, 3, 3));
    assertThatThrownBy(() -> layer.plan(1, 8, 8, 6))
        .hasMessageContainingAll("[4, 3, 3, 3]", "[1, 8, 8, 6]");
    assertThatThrownBy(() -> layer.plan(1, 2, 8, 3)).hasMessageContaining("no output");
    assertThatThrownBy(() -> layer.bias(new float[3]).plan(1, 8, 8, 3))
        .hasMessageContainingAll("3 values", "4 outputs");
    assertThatThrownBy(() -> layer.groups(3)).hasMessageContaining("3 groups");
    assertThatThrownBy(() -> layer.stride(1, 2, 3)).hasMessageContaining("[1, 2, 3]");
    assertThatThrownBy(() -> layer.transposed(1).plan(1, 8, 8, 4))
        .hasMessageContaining("output padding");
    assertThatThrownBy(() -> layer.inputGradient(Grid.of(new float[4], 1, 1, 1, 4), 1, 8, 8, 3))
        .hasMessageContainingAll("[1, 6, 6, 4]", "[1, 1, 1, 4]");
    assertThat(layer.plan(0, 8, 8, 3).outputShape()).containsExactly(0, 6, 6, 4);
  }
}
