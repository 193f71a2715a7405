package io.faltung.internal.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.faltung.Convolution;
import io.faltung.FastPath;
import io.faltung.Method;
import io.faltung.core.Mode;
import io.faltung.core.internal.Residues;
import io.faltung.fft.internal.transform.Primes;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExactTransformTest extends FastPath {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SUM_PRODUCT longs | FFT | number-theoretic | 3001 | 100
          modulo 998244353 | FFT | number-theoretic | 3001 | 100
          modulo 998244353 | FFT | number-theoretic | 3001 2 | 100 1
          """)
  void agreesWithTheReference(String kind, Method method, String path, String n, String m) {
    reaches(path, kind, method, n, m);
  }

  /** Constant inputs of the greatest size make every sum as large as the bound allows. */
  @Test
  void exactTransformsHoldAtTheirWorstCase() {
    int n = 1 << 17;
    for (long m :
        new long[] {
          998244353,
          Primes.SPARSE.get(0),
          Primes.SPARSE.get(1),
          Primes.GREATEST.get(0),
          1L << 14,
          (1L << 15) + 1,
          (1L << 38) - 1,
          3L << 37,
          (1L << 47) - 1,
          1L << 62
        }) {
      long[] half = new long[n];
      Arrays.fill(half, m / 2);
      long square = Residues.multiply(m / 2, m / 2, m);
      assertThat(Convolution.modulo(m).method(Method.FFT).apply(half, half))
          .isEqualTo(
              IntStream.range(0, 2 * n - 1)
                  .mapToLong(
                      i -> Residues.multiply(square, (Math.min(i, 2 * n - 2 - i) + 1) % m, m))
                  .toArray());
    }
    Convolution<long[]> fft = Convolution.ofLongs().method(Method.FFT);
    long[] extremes = {Long.MIN_VALUE, Long.MAX_VALUE, -1};
    assertThat(fft.apply(extremes, new long[] {1})).isEqualTo(extremes);
    assertThatThrownBy(() -> fft.apply(extremes, new long[] {-1}))
        .isInstanceOf(ArithmeticException.class);
    long[] huge = new long[n];
    Arrays.fill(huge, Long.MAX_VALUE);
    long[] alternating =
        IntStream.range(0, n)
            .mapToLong(i -> i % 2 == 0 ? Long.MAX_VALUE : -Long.MAX_VALUE)
            .toArray();
    assertThat(fft.mode(Mode.VALID).apply(huge, alternating)).containsExactly(0);
    BigInteger ones = BigInteger.ONE.shiftLeft(200_000).subtract(BigInteger.ONE);
    assertThat(
            Convolution.ofBigIntegers()
                .method(Method.FFT)
                .apply(new BigInteger[] {ones}, new BigInteger[] {ones.negate()})[0])
        .isEqualTo(ones.multiply(ones).negate());
  }
}
