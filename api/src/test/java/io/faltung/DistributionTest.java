package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class DistributionTest {
  private static final MathContext DIGITS = MathContext.DECIMAL128;

  private static void sixDigits(double actual, BigDecimal exact) {
    if (exact.doubleValue() > 1e-280) {
      assertThat(actual).isCloseTo(exact.doubleValue(), withinPercentage(1e-4));
    }
  }

  @Test
  void theTailsOfManyDiceAreThoseOfTheirCounts() {
    BigInteger[] die = Collections.nCopies(6, BigInteger.ONE).toArray(BigInteger[]::new);
    BigInteger[] ways = Convolution.ofBigIntegers().power(die, 1000);
    double[] fair = DoubleStream.generate(() -> 1 / 6.0).limit(6).toArray();
    Distribution sum = Distribution.of(1, fair).sumOf(999).plus(Distribution.of(-2, fair));
    BigDecimal below = BigDecimal.ZERO;
    for (int i = 0; i < ways.length; i++) {
      BigDecimal exact =
          new BigDecimal(ways[i]).divide(BigDecimal.valueOf(6).pow(1000, DIGITS), DIGITS);
      below = below.add(exact, DIGITS);
      sixDigits(sum.probability(997 + i), exact);
      sixDigits(sum.atMost(997 + i), below);
      sixDigits(sum.atLeast(5997 - i), below);
    }
    assertThat(sum.mean()).isCloseTo(3497, within(1e-9));
    assertThat(sum.quantile(0.5)).isEqualTo(3497);
    assertThat(sum.atMost(sum.quantile(1e-100) - 1)).isLessThan(1e-100);
    assertThat(sum.atMost(sum.quantile(1e-100))).isGreaterThanOrEqualTo(1e-100);
    assertThat(Distribution.of(1, fair).quantile(4 / 6.0)).isEqualTo(4);
  }

  /**
   * Panjer's recursion in decimals, whose exponents have no limit. The first probability is found
   * from the total.
   */
  @Test
  void aCompoundLawIsRightWhereItsFirstProbabilityUnderflows() {
    double[] claims = {0.125, 0.5, 0, 0.25, 0.125};
    for (double rate : new double[] {0.01, 3, 1500}) {
      BigDecimal[] exact = new BigDecimal[9000];
      exact[0] = BigDecimal.ONE;
      for (int k = 1; k < exact.length; k++) {
        exact[k] = BigDecimal.ZERO;
        for (int j = 1; j <= Math.min(k, 4); j++) {
          exact[k] =
              exact[k].add(
                  exact[k - j]
                      .multiply(new BigDecimal(rate * j * claims[j]))
                      .divide(BigDecimal.valueOf(k), DIGITS),
                  DIGITS);
        }
      }
      BigDecimal total = Arrays.stream(exact).reduce(BigDecimal.ZERO, (a, b) -> a.add(b, DIGITS));
      int upTo = (int) (3 * rate) + 150;
      Distribution law = Distribution.of(0, claims).compoundPoisson(rate, upTo);
      BigDecimal above = BigDecimal.ZERO;
      for (int k = exact.length - 1; k >= 0; k--) {
        above = above.add(exact[k], DIGITS);
        if (k <= upTo) {
          sixDigits(law.probability(k), exact[k].divide(total, DIGITS));
          sixDigits(law.atLeast(k), above.divide(total, DIGITS));
        }
      }
      assertThat(law.mean()).isCloseTo(1.75 * rate, withinPercentage(1e-9));
      assertThatThrownBy(() -> law.probability(upTo + 1L)).hasMessageContaining("raise upTo");
    }
  }

  @Test
  void aBillionCoinsTakeOnlyTheirWidth() {
    Distribution heads = Distribution.of(0, new double[] {0.5, 0.5}).sumOf(1_000_000_000);
    assertThat(heads.probability(500_000_000))
        .isCloseTo(Math.sqrt(2 / Math.PI / 1e9), withinPercentage(1e-4));
  }

  @Test
  void whatIsNoLawIsRefused() {
    for (double bad : new double[] {-0.1, Double.NaN, Double.POSITIVE_INFINITY}) {
      assertThatThrownBy(() -> Distribution.of(7, new double[] {0.5, bad}))
          .hasMessageContaining("probability of 8");
    }
    assertThatThrownBy(() -> Distribution.of(0, new double[] {1, 2}))
        .hasMessageContaining("add up to 3");
    assertThatThrownBy(() -> Distribution.of(-1, new double[] {1}).compoundPoisson(1, 5))
        .hasMessageContaining("draws from -1");
    assertThatThrownBy(() -> Distribution.of(0, new double[] {0.5, 0.5}).sumOf(1L << 60))
        .hasMessageContaining("largest array");
  }
}
