package io.faltung.fft.internal.repair;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WrapAroundTest {
  private static final int LENGTH = 4000;
  private static final int SAFE = 8192;

  private static double termsOf(double[] values, int output) {
    return IntStream.range(Math.max(0, output - LENGTH + 1), Math.min(LENGTH, output + 1))
        .mapToDouble(u -> values[u] * values[output - u])
        .sum();
  }

  @ParameterizedTest
  @CsvSource({
    "1000, 300, 0, 0, 4000, 6144",
    "3000, 300, 0, 4000, 7999, 6144",
    "1000, 100, 0, 0, 4000, 4096",
    "1000, 900, 0, 0, 4000, 8192",
    "1000, 100, 1e-9, 0, 4000, 6144",
    "1000, 100, 1e-3, 0, 4000, 8192"
  })
  void whatWrapsIsNegligible(int mean, int sigma, double floor, int first, int end, int expected) {
    double[] law =
        IntStream.range(0, LENGTH)
            .mapToDouble(i -> floor + Math.exp(-0.5 * Math.pow((double) (i - mean) / sigma, 2)))
            .toArray();
    WrapAround wrap = new WrapAround();
    double scale = wrap.measure(law, 0, LENGTH, law, 0, LENGTH);
    int size = wrap.leastSize(first, end, SAFE);
    for (int output = first; output < end; output++) {
      assertThat(termsOf(law, output - size) + termsOf(law, output + size))
          .isLessThanOrEqualTo(0x1p-54 * scale);
    }
    assertThat(size).isEqualTo(expected);
  }
}
