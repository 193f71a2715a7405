package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Grid;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.internal.direct.ShortLines;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The ways round the planner and round padding, beside the reference. */
class ShortAndWildLinesTest {
  private final Random random = new Random(6);

  private double[] integers(int count) {
    return random.ints(count, -9, 10).asDoubleStream().toArray();
  }

  @Test
  void shortLinesNeedNoPlan() {
    for (int trial = 0; trial < 200; trial++) {
      double[] signal = integers(17 + random.nextInt(900));
      double[] kernel = integers(1 + random.nextInt(128));
      signal[random.nextInt(signal.length)] += trial % 4 == 0 ? Double.NaN : 0;
      assertThat(ShortLines.convolve(DoubleStorage.INSTANCE, signal, kernel))
          .satisfiesAnyOf(
              out ->
                  assertThat(out)
                      .containsExactly(
                          Convolution.ofDoubles().method(Method.REFERENCE).apply(signal, kernel),
                          within(0.0)),
              out -> assertThat(out == null && signal.length < kernel.length).isTrue());
    }
  }

  @Test
  void aDilatedNanTapLeavesOnlyTheBorderToTheDefinition() {
    for (int trial = 0; trial < 100; trial++) {
      Grid<double[]> signal = Grid.of(integers(20 * 23), 20, 23);
      Grid<double[]> kernel = Grid.of(integers(6), 2, 3);
      kernel.data()[random.nextInt(6)] = trial % 2 == 0 ? Double.NaN : Double.POSITIVE_INFINITY;
      Convolution<double[]> spaced =
          Convolution.ofDoubles()
              .dilation(2 + random.nextInt(3), 1 + random.nextInt(4))
              .stride(1 + random.nextInt(3), 1 + random.nextInt(2))
              .upsample(1 + random.nextInt(2), 1 + random.nextInt(3))
              .window(
                  new int[] {random.nextInt(9) - 6, random.nextInt(9) - 4},
                  new int[] {20 + random.nextInt(30), 20 + random.nextInt(70)});
      assertThat(spaced.plan(kernel, 20, 23).explain()).doesNotContain("REFERENCE");
      assertThat(spaced.apply(signal, kernel).data())
          .containsExactly(
              spaced.method(Method.REFERENCE).apply(signal, kernel).data(), within(0.0));
    }
  }
}
