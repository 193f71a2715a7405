package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Arithmetic;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Wide spacings and far windows cost what their outputs do. */
class SpacingTest {
  @ParameterizedTest
  @EnumSource(Method.class)
  void aWindowMayReachOutsideTheFullResult(Method method) {
    Convolution<double[]> c = Convolution.ofDoubles().method(method);
    double[] signal = {1, 10};
    double[] kernel = {1, 2, 3};
    assertThat(c.upsample(2).window(new int[] {0}, new int[] {6}).apply(signal, kernel))
        .containsExactly(new double[] {1, 2, 13, 20, 30, 0}, within(1e-12));
    assertThat(c.window(new int[] {-2}, new int[] {4}).apply(signal, kernel))
        .containsExactly(new double[] {0, 0, 1, 12}, within(1e-12));
    assertThat(c.window(new int[] {Integer.MAX_VALUE}, new int[] {2}).apply(signal, kernel))
        .containsExactly(0, 0);
    assertThat(
            c.boundary(Boundary.WRAP).window(new int[] {-9}, new int[] {2}).apply(signal, kernel))
        .containsExactly(new double[] {42, 24}, within(1e-12));
  }

  @Test
  void outputsOutsideHaveNoWitness() {
    Witnesses<long[]> found =
        Convolution.ofLongs(Arithmetic.MIN_PLUS)
            .window(new int[] {-1}, new int[] {5})
            .witnesses(new long[] {4, 1}, new long[] {0, 1});
    assertThat(found.values()).containsExactly(Long.MAX_VALUE, 4, 1, 2, Long.MAX_VALUE);
    assertThat(found.splits()).containsExactly(-1, 0, 1, 1, -1);
  }

  @Test
  void tenOutputsOfAHugeUpsampling() {
    int up = 1_000_000_000;
    double[] signal = {1, 10, 100, 1000, 10_000};
    Convolution<double[]> c = Convolution.ofDoubles().upsample(up);
    assertThat(c.window(new int[] {2 * up - 4}, new int[] {10}).apply(signal, new double[] {1, 2}))
        .containsExactly(0, 0, 0, 0, 100, 200, 0, 0, 0, 0);
    assertThat(c.stride(up).apply(signal, new double[] {3, 2}))
        .containsExactly(3, 30, 300, 3000, 30_000);
  }

  @Test
  void aResampledResultThatFitsIsComputed() {
    float[] signal = new float[14_000_000];
    signal[signal.length - 1] = 1;
    float[] ramp = new float[320];
    for (int i = 0; i < ramp.length; i++) {
      ramp[i] = i;
    }
    float[] out = Convolution.ofFloats().upsample(160).stride(147).apply(signal, ramp);
    long lastSample = 160L * (signal.length - 1);
    assertThat(out).hasSize((int) ((lastSample + 319) / 147 + 1));
    assertThat(out[out.length - 1]).isEqualTo((float) (147L * (out.length - 1) - lastSample));
  }

  @Test
  void gapsAreKeptUnderAWideDilation() {
    double[] picture = new Random(1).doubles(64 * 64).toArray();
    picture[70] = Double.NaN;
    Convolution<double[]> c = Convolution.ofDoubles().mode(Mode.SAME).dilation(40_960, 40_960);
    Grid<double[]> kernel = Grid.of(new double[] {1, 1, 1, 1, 1, 1, 1, 1, 1}, 3, 3);
    Gaps<double[]> kept = Gaps.keep(c, Grid.of(picture, 64, 64), kernel);
    assertThat(kept.values().data()).isEqualTo(picture);
    assertThat(kept.empty()).isEqualTo(1);
  }

  @Test
  void anUpsampledPlanExplainsAPhaseThatHasTaps() {
    Plan<long[]> plan =
        Convolution.ofLongs()
            .upsample(5)
            .window(new int[] {3}, new int[] {9})
            .plan(Grid.of(new long[] {1, 2}), 4);
    assertThat(plan.explain()).contains("DIRECT").doesNotContain("nothing to compute");
  }

  /** The values are those of {@code cv2.pyrUp}, whose two edges differ. */
  @Test
  void thePyramidRecipeDoublesAsOpenCvDoes() {
    float[] padded =
        Convolution.ofFloats()
            .boundary(Boundary.NEAREST)
            .window(new int[] {0}, new int[] {5})
            .apply(new float[] {0, 0, 0, 8}, new float[] {1});
    float[] doubled =
        Convolution.ofFloats()
            .boundary(Boundary.MIRROR)
            .upsample(2)
            .window(new int[] {2}, new int[] {8})
            .separable(List.of(new float[] {0.125f, 0.5f, 0.75f, 0.5f, 0.125f}), 5)
            .apply(padded);
    assertThat(doubled).containsExactly(0, 0, 0, 0, 1, 4, 7, 8);
  }
}
