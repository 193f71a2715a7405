package io.faltung.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.faltung.Convolution;
import io.faltung.Method;
import io.faltung.Plan;
import io.faltung.SampleType;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.View;
import io.faltung.core.internal.Geometry;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Providers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HalvedBytesTest {
  private static final float[] DOWN = {1 / 16f, 3 / 16f, 7 / 16f, 0, 5 / 16f};
  private static final float[] ALONG = {2 / 16f, 9 / 16f, 4 / 16f, 1 / 16f};

  private static boolean serves(float[] along) {
    Geometry g =
        Geometry.of(
            new int[] {9, 500}, new int[] {5, along.length}, Mode.SAME, null, Boundary.ZERO);
    Runner<float[]> general = (signal, sink, threads) -> {};
    return HalvedBytes.beside(
            general,
            g,
            new RateChange<>(along, along.length, 1, 2, 1),
            new RateChange<>(DOWN, 5, 1, 2, 2))
        instanceof HalvedBytes;
  }

  @Test
  void onlySumsThatFitSixteenBitsAreTaken() {
    assumeTrue(Providers.bits() >= 256, "these leaves are not compiled here");
    assertThat(serves(ALONG)).isTrue();
    assertThat(serves(new float[] {8 / 16f, 9 / 16f})).isFalse();
    assertThat(serves(new float[] {1 / 32f, 9 / 32f})).isFalse();
    assertThat(serves(new float[] {-1 / 16f, 9 / 16f})).isFalse();
    assertThat(serves(new float[] {0.3f, 0.5f})).isFalse();
  }

  /** Means of two and of four are often ties. */
  @Test
  void tiesGoToEvenWithinARegion() {
    byte[] bytes = new byte[20 * 900];
    new Random(1).nextBytes(bytes);
    for (float[] down : List.of(new float[] {0, 1}, new float[] {0.5f, 0.5f})) {
      Convolution<float[]> c = Convolution.ofFloats().mode(Mode.VALID).stride(2, 2);
      List<float[]> factors = List.of(down, new float[] {0.5f, 0.5f});
      List<byte[]> results = new ArrayList<>();
      for (Method method : List.of(Method.DIRECT, Method.REFERENCE)) {
        byte[] out = new byte[12 * 500];
        c.method(method)
            .separable(factors, 20, 900)
            .on(SampleType.UNSIGNED_BYTE)
            .apply(
                View.of(Grid.of(bytes, 20, 900)),
                View.of(Grid.of(out, 12, 500)).region(new int[] {1, 7}, new int[] {10, 450}));
        results.add(out);
      }
      assertThat(results.get(0)).isEqualTo(results.get(1));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {131, 260, 777, 9001})
  void resultsAreTheReferencesToTheBit(int width) {
    byte[] bytes = new byte[11 * width];
    new Random(width).nextBytes(bytes);
    Arrays.fill(bytes, 4 * width + 50, 10 * width, (byte) 255);
    for (Mode mode : Mode.values()) {
      for (Boundary boundary :
          List.of(Boundary.ZERO, Boundary.MIRROR, Boundary.WRAP, Boundary.constant(200f))) {
        Convolution<float[]> c = Convolution.ofFloats().mode(mode).boundary(boundary).stride(2, 2);
        Plan<float[]> plan = c.method(Method.DIRECT).separable(List.of(DOWN, ALONG), 11, width);
        if (width > 500 && Providers.bits() >= 256) {
          assertThat(plan.explain().lines().skip(1).findFirst().orElseThrow())
              .contains("resampled");
        }
        assertThat(plan.on(SampleType.UNSIGNED_BYTE).apply(bytes))
            .isEqualTo(
                c.method(Method.REFERENCE)
                    .separable(List.of(DOWN, ALONG), 11, width)
                    .on(SampleType.UNSIGNED_BYTE)
                    .apply(bytes));
      }
    }
  }
}
