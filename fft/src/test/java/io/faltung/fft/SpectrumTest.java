package io.faltung.fft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Grid;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.fft.DoubleFFT_2D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpectrumTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 8, 31, 37, 100, 2048, 4096, 4099, 6000})
  void anyLengthAgreesWithJTransforms(int n) {
    double[] values = random.doubles(2 * n, -1, 1).toArray();
    double[] expected = values.clone();
    new DoubleFFT_1D(n).complexForward(expected);
    Spectrum spectrum = Spectrum.of(Grid.of(values, n));
    assertThat(spectrum.values().data()).containsExactly(expected, within(1e-11));
    assertThat(spectrum.inverse().data()).containsExactly(values, within(1e-13));
  }

  @Test
  void aPaddedRealPictureAgreesWithJTransforms() {
    double[] pixels = random.doubles(4 * 5).toArray();
    double[] expected = new double[2 * 6 * 7];
    IntStream.range(0, pixels.length).forEach(i -> expected[2 * (i / 5 * 7 + i % 5)] = pixels[i]);
    new DoubleFFT_2D(6, 7).complexForward(expected);
    Spectrum spectrum = Spectrum.of(Grid.of(pixels, 4, 5), 6, 7);
    assertThat(spectrum.shape()).containsExactly(6, 7);
    assertThat(spectrum.values().data()).containsExactly(expected, within(1e-13));
    assertThat(spectrum.get(2, 3).im()).isCloseTo(expected[2 * 17 + 1], within(1e-13));
    assertThatThrownBy(() -> Spectrum.of(Grid.of(pixels, 4, 5), 3, 7))
        .hasMessageContaining("cannot be padded");
    assertThatThrownBy(() -> spectrum.times(Spectrum.of(pixels)))
        .hasMessageContaining("cannot be multiplied");
  }

  @Test
  void aProductOfSpectraIsACircularConvolution() {
    assertThat(
            Spectrum.of(new double[] {1, 2, 3})
                .times(Spectrum.of(new double[] {0, 1, 10}))
                .inverse()
                .data())
        .containsExactly(new double[] {23, 0, 31, 0, 12, 0}, within(1e-13));
  }

  @Test
  void theTheoremHoldsWithinATightBoundAndCanFail() {
    ConvolutionTheorem theorem =
        ConvolutionTheorem.check(
            Grid.of(random.doubles(60).toArray(), 5, 6),
            Grid.of(random.doubles(6).toArray(), 3, 2));
    assertThat(theorem.holds()).isTrue();
    for (ConvolutionTheorem.Measure measure : List.of(theorem.product(), theorem.linearity())) {
      assertThat(measure.bound()).isBetween(1e-14, 1e-11);
      assertThat(measure.error()).isPositive();
    }
    assertThat(ConvolutionTheorem.check(new double[] {Double.NaN}, new double[] {1}).holds())
        .isFalse();
  }
}
