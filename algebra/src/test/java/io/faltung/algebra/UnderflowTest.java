package io.faltung.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.faltung.algebra.matrix.Trellis;
import io.faltung.algebra.series.Series;
import io.faltung.core.Arithmetic;
import io.faltung.core.Grid;
import io.faltung.core.Semirings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Results that a double holds, though the steps to them leave its range. */
class UnderflowTest {
  @ParameterizedTest
  @ValueSource(ints = {500, 740, 1000, 9000})
  void aPoissonLawIsRightWhereItsFirstProbabilityUnderflows(int mean) {
    Series<Double> law = Series.of(Semirings.reals(), List.of(-1.0 * mean, 1.0 * mean)).exp();
    for (int k : new int[] {mean * 4 / 5, mean, mean * 6 / 5}) {
      double logFactorial = IntStream.rangeClosed(1, k).mapToDouble(Math::log).sum();
      assertThat(law.get(k))
          .isCloseTo(Math.exp(k * Math.log(mean) - mean - logFactorial), withinPercentage(1e-5));
    }
  }

  private static Grid<double[]> emissions(int steps, double first, double second) {
    double[] weights = new double[2 * steps];
    Arrays.setAll(weights, i -> i < steps ? first : second);
    return Grid.of(weights, steps, 2);
  }

  @Test
  void aTrellisRefusesATotalOutsideTheRange() {
    Trellis coin =
        Trellis.of(
            Arithmetic.SUM_PRODUCT,
            new double[] {0.5, 0.5},
            Grid.of(new double[] {0.5, 0.5, 0.5, 0.5}, 2, 2));
    for (double weight : new double[] {0.5, 2}) {
      assertThatThrownBy(() -> coin.total(emissions(5000, weight, weight)))
          .isInstanceOf(ArithmeticException.class)
          .hasMessageContaining("LOG_SUM");
    }
    assertThatThrownBy(() -> coin.forward(emissions(5000, 0.5, 2))).hasMessageContaining("LOG_SUM");
    assertThat(coin.total(emissions(5000, 0.5, 2))).isCloseTo(1, withinPercentage(1e-6));
    assertThat(coin.total(emissions(5000, 0.5, 0))).isZero();
  }
}
