package io.faltung.internal.exact;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.Convolution;
import io.faltung.FastPath;
import io.faltung.Method;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BitsetProductTest extends FastPath {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bits | DIRECT | shift-and-or | 20001 | 200
          bits | FFT | number-theoretic | 70 130 | 9 9
          """)
  void agreesWithTheReference(String kind, Method method, String path, String n, String m) {
    reaches(path, kind, method, n, m);
  }

  @Test
  void bitsThatNeverFillGoToTheTransform() {
    BitSet evens = new BitSet();
    IntStream.range(0, 1 << 19).forEach(i -> evens.set(2 * i));
    BitSet sums = Convolution.ofBits().apply(evens, evens);
    assertThat(sums.cardinality()).isEqualTo((1 << 20) - 1);
    assertThat(sums.stream().allMatch(i -> i % 2 == 0)).isTrue();
  }
}
