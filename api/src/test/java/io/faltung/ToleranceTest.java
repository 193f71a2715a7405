package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Grid;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** {@link Plan#within}. */
class ToleranceTest {
  private static final Convolution<double[]> FFT = Convolution.ofDoubles().method(Method.FFT);
  private static final Convolution<double[]> REFERENCE = FFT.method(Method.REFERENCE);

  private final Random random = new Random(1);
  private final double[] kernel = random.doubles(301).toArray();

  /** Noise with a stretch of silence. */
  private double[] signal(int length) {
    double[] signal = random.doubles(length, -1, 1).toArray();
    Arrays.fill(signal, length / 3, length / 2, 0);
    return signal;
  }

  private static void agree(double[] actual, double[] expected, double tolerance) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < actual.length; i++) {
      double allowed = tolerance + 1e-9 * Math.abs(expected[i]);
      if (Double.compare(actual[i], expected[i]) != 0) {
        assertThat(Math.abs(actual[i] - expected[i])).as("output %d", i).isLessThan(allowed);
      }
    }
  }

  @Test
  void silenceKeepsTheTransformsOwnNoise() {
    for (int length : new int[] {3001, 20_011}) {
      double[] signal = signal(length);
      Plan<double[]> plan = FFT.plan(Grid.of(kernel), length);
      double[] tolerant = plan.within(1e-10).apply(signal);
      agree(tolerant, REFERENCE.apply(signal, kernel), 1e-10);
      int from = length / 3 + kernel.length;
      assertThat(Arrays.stream(tolerant, from, length / 2)).anyMatch(value -> value != 0);
      assertThat(Arrays.stream(plan.apply(signal), from, length / 2)).allMatch(value -> value == 0);
    }
  }

  @Test
  void aToleranceBelowTheTransformsErrorChangesNothing() {
    double[] signal = signal(3001);
    Plan<double[]> plan = FFT.plan(Grid.of(kernel), signal.length);
    assertThat(plan.within(1e-14).apply(signal)).isEqualTo(plan.apply(signal));
  }

  @Test
  void marksStayLocal() {
    for (double mark : new double[] {1e20, -1e300, Double.NaN, Double.POSITIVE_INFINITY}) {
      double[] signal = signal(5000);
      signal[4000] = mark;
      agree(
          FFT.plan(Grid.of(kernel), signal.length).within(1e-10).apply(signal),
          REFERENCE.apply(signal, kernel),
          1e-10);
    }
  }

  @Test
  void aLaterFactorDoesNotMagnifyIt() {
    double[] signal = signal(1500 * 2);
    double[] small = Arrays.stream(kernel).map(tap -> tap * 1e-6).toArray();
    for (List<double[]> factors :
        List.of(List.of(small, new double[] {1e12}), List.of(new double[] {1e12}, small))) {
      int[] shape = factors.get(0) == small ? new int[] {1500, 2} : new int[] {2, 1500};
      agree(
          FFT.separable(factors, shape).within(1e-10).apply(signal),
          REFERENCE.separable(factors, shape).apply(signal),
          1e-10);
    }
  }

  @Test
  void storedSamplesTakeItEitherWayRound() {
    short[] signal = new short[3000];
    signal[1000] = 10_000;
    double[] whole = random.ints(301, -3, 4).asDoubleStream().toArray();
    Plan<double[]> plan = FFT.plan(Grid.of(whole), signal.length);
    assertThat(plan.on(SampleType.SHORT).within(0.01).apply(signal))
        .isEqualTo(plan.within(0.01).on(SampleType.SHORT).apply(signal))
        .isEqualTo(
            REFERENCE.plan(Grid.of(whole), signal.length).on(SampleType.SHORT).apply(signal));
  }

  @Test
  void whatCannotBeToleratedIsRefused() {
    Plan<double[]> plan = FFT.plan(Grid.of(kernel), 1);
    for (double bad : new double[] {-1, Double.NaN, Double.POSITIVE_INFINITY}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> plan.within(bad))
          .withMessageContaining("not " + bad);
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plan.within(1).apply(new double[1], kernel))
        .withMessageContaining("also the kernel");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Convolution.ofInts().plan(Grid.of(new int[] {1}), 1).within(1))
        .withMessageContaining("doubles or floats");
  }

  @Test
  void aPowerKeepsTheToleranceAsAWhole() {
    double[] die = {0.1, 0.2, 0.3, 0.15, 0.05, 0.2};
    double[] expected = Convolution.ofDoubles().method(Method.DIRECT).power(die, 3000);
    assertThat(Convolution.ofDoubles().within(1e-6).power(die, 3000))
        .containsExactly(expected, within(1e-6));
    assertThat(Convolution.ofDoubles().within(1e-6).product(Collections.nCopies(3000, die)))
        .containsExactly(expected, within(1e-6));
  }
}
