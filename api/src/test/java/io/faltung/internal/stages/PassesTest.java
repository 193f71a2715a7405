package io.faltung.internal.stages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.faltung.Convolution;
import io.faltung.FastPath;
import io.faltung.Kernels;
import io.faltung.Kind;
import io.faltung.Method;
import io.faltung.Plan;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.Semirings;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;

class PassesTest extends FastPath {
  @Test
  void slabsJoinUp() {
    // Every sum of these is exact.
    Grid<float[]> signal =
        Grid.of(
            Kernels.toFloats(random.ints(700 * 500 * 3, -999, 999).asDoubleStream().toArray()),
            700,
            500,
            3);
    float[] down = {1, 2, 3, 4};
    float[] across = {0.5f, -1, 2};
    for (Boundary boundary : Kind.BOUNDARIES) {
      Convolution<float[]> c = Convolution.ofFloats().axes(0, 1).stride(2, 1).boundary(boundary);
      Plan<float[]> plan = c.separable(List.of(down, across), signal.shape());
      takes("axis by axis", plan);
      float[] kernel =
          Kernels.toFloats(Kernels.outer(new double[] {1, 2, 3, 4}, new double[] {0.5, -1, 2}))
              .data();
      assertThat(
              Arrays.mismatch(
                  plan.apply(signal.data()),
                  c.method(Method.DIRECT).apply(signal, Grid.of(kernel, 4, 3)).data()))
          .isEqualTo(-1);
    }
  }

  @Test
  void onlyAnOutputHasToFit() {
    Convolution<int[]> valid = Convolution.ofInts().mode(Mode.VALID);
    int[] large = {2_000_000_000, 2_000_000_000, 2_000_000_000, 2_000_000_001};
    assertThat(valid.separable(List.of(new int[] {1, 1}, new int[] {1, -1}), 2, 2).apply(large))
        .containsExactly(1);
    assertThatThrownBy(
            () -> valid.separable(List.of(new int[] {1, 1}, new int[] {1, 1}), 2, 2).apply(large))
        .isInstanceOf(ArithmeticException.class);
  }

  @Test
  void bitsAndTheCallersOwnSemiringHaveFactorsToo() {
    BitSet pair = BitSet.valueOf(new long[] {3});
    assertThat(
            Convolution.ofBits()
                .separable(List.of(pair, pair), 2, 2)
                .apply(BitSet.valueOf(new long[] {1}))
                .stream())
        .containsExactly(0, 1, 3, 4);
    Double[] costs = {0.0, 1.0};
    assertThat(
            Convolution.over(Semirings.minPlus())
                .separable(List.of(costs, costs), 1, 1)
                .apply(new Double[] {5.0}))
        .containsExactly(5.0, 6.0, 6.0, 7.0);
  }
}
