package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Arithmetic;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PowersTest {
  private final Random random = new Random(1);

  @Test
  void everySemiringMultipliesInOrder() {
    Kind.all().forEach(this::multiplies);
  }

  /**
   * Small whole numbers have exact products in every type, so only log-sum is allowed any rounding.
   */
  private <A> void multiplies(Kind<A> kind) {
    List<A> factors =
        IntStream.range(0, 5)
            .mapToObj(i -> kind.small(random, 1 + random.nextInt(4)).data())
            .toList();
    Convolution<A> c = kind.convolution();
    Convolution<A> reference = c.method(Method.REFERENCE);
    Kind<A> exact =
        kind.name().startsWith("LOG") ? kind : new Kind<>(kind.name(), c, kind.maker(), 0);
    exact.compare(
        kind::name, c.product(factors), factors.stream().reduce(reference::apply).orElseThrow(), 0);
    A base = factors.get(0);
    exact.compare(
        kind::name,
        c.power(base, 5),
        Collections.nCopies(5, base).stream().reduce(reference::apply).orElseThrow(),
        0);
    exact.compare(kind::name, reference.apply(c.product(List.of()), base), c.power(base, 1), 0);
  }

  @Test
  void onlyTheWindowHasToFit() {
    for (int n : new int[] {100, 5000}) {
      assertThat(
              Convolution.ofInts()
                  .window(new int[] {n - 1}, new int[] {2})
                  .power(new int[] {1, 1}, n))
          .containsExactly(n, 1);
      assertThat(
              Convolution.ofLongs()
                  .window(new int[] {n - 2}, new int[] {1})
                  .product(Collections.nCopies(n, new long[] {1, 1})))
          .containsExactly(n * (n - 1) / 2);
    }
    assertThat(
            Convolution.ofInts()
                .window(new int[] {101}, new int[] {1})
                .power(new int[] {1, 0, 1}, 100))
        .containsExactly(0);
    assertThat(
            Convolution.ofInts(Arithmetic.MIN_PLUS)
                .window(new int[] {2}, new int[] {1})
                .power(new int[] {2_000_000_000, 1}, 2))
        .containsExactly(2);
    assertThatThrownBy(
            () ->
                Convolution.ofBigIntegers()
                    .power(new BigInteger[] {BigInteger.valueOf(3)}, 100_000_000_000L))
        .hasMessageContaining("bits or more");
  }

  @Test
  void aWindowTruncates() {
    long[] binomials =
        Convolution.modulo(998244353)
            .window(new int[] {0}, new int[] {3})
            .power(new long[] {1, 1}, 1_000_000_000_000L);
    assertThat(binomials)
        .containsExactly(
            1,
            1_000_000_000_000L % 998244353,
            BigInteger.TEN
                .pow(12)
                .multiply(BigInteger.valueOf(999_999_999_999L))
                .shiftRight(1)
                .mod(BigInteger.valueOf(998244353))
                .longValue());
    assertThat(Convolution.ofInts().window(new int[] {1}, new int[] {4}).power(new int[] {1, 1}, 2))
        .containsExactly(2, 1, 0, 0);
    int none = Integer.MIN_VALUE;
    assertThat(
            Convolution.ofInts(Arithmetic.MAX_PLUS)
                .window(new int[] {0}, new int[] {5})
                .product(List.of(new int[] {0, none, 3}, new int[] {0, 2})))
        .containsExactly(0, 2, 3, 5, none);
    assertThatThrownBy(() -> Convolution.ofInts().power(new int[2], 1L << 40))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void onlyTheResultHasToFit() {
    assertThat(
            Convolution.ofInts()
                .product(
                    List.of(
                        new int[] {1 << 30}, new int[] {1 << 30}, new int[] {0}, new int[] {5})))
        .containsExactly(0);
    assertThat(
            Convolution.ofInts(Arithmetic.MIN_PLUS)
                .product(
                    List.of(
                        new int[] {2_000_000_000},
                        new int[] {2_000_000_000},
                        new int[] {-2_000_000_000},
                        new int[] {-1_999_999_999})))
        .containsExactly(1);
    assertThatThrownBy(() -> Convolution.ofLongs().power(new long[] {2}, Long.MAX_VALUE))
        .isInstanceOf(ArithmeticException.class);
    assertThatThrownBy(
            () -> Convolution.ofLongs(Arithmetic.MIN_PLUS).power(new long[] {1L << 40}, 1L << 50))
        .isInstanceOf(ArithmeticException.class);
  }

  @Test
  void tailsKeepTheirDigits() {
    double[] die = new double[6];
    Arrays.fill(die, -Math.log(6));
    double[] sum = Convolution.ofDoubles(Arithmetic.LOG_SUM).power(die, 1000);
    assertThat(sum[1]).isCloseTo(Math.log(1000) - 1000 * Math.log(6), within(1e-10));
    double[] coins =
        Convolution.ofDoubles().product(Collections.nCopies(20_000, new double[] {0.5, 0.5}));
    assertThat(coins).hasSize(20_001);
    for (int heads = 8000; heads < 12_000; heads++) {
      assertThat(coins[heads + 1] / coins[heads])
          .isCloseTo((20_000.0 - heads) / (heads + 1), within(1e-8));
    }
  }
}
