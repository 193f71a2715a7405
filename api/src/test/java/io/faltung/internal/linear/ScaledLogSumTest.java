package io.faltung.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.faltung.Convolution;
import io.faltung.FastPath;
import io.faltung.Method;
import io.faltung.core.Arithmetic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScaledLogSumTest extends FastPath {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          LOG_SUM doubles | AUTO | scaled | 5001 | 70
          LOG_SUM floats | AUTO | scaled | 50 70 | 5 5
          LOG_SUM doubles | AUTO | scaled | 900 3 | 30 1
          """)
  void agreesWithTheReference(String kind, Method method, String path, String n, String m) {
    reaches(path, kind, method, n, m);
  }

  @Test
  void logSumKeepsTheDigitsOfATail() {
    double[] sum = {Math.log(0.5), Math.log(0.5)};
    for (int i = 0; i < 11; i++) {
      sum = Convolution.ofDoubles(Arithmetic.LOG_SUM).apply(sum, sum);
    }
    double choose = 0;
    for (int k = 0; k <= 1024; k++) {
      assertThat(sum[k]).isCloseTo(choose + 2048 * Math.log(0.5), within(1e-10));
      choose += Math.log((2048.0 - k) / (k + 1));
    }
  }
}
