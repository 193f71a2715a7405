package io.faltung.simd.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The conversions of residues, on both sides, against exact arithmetic. */
class ModularLeavesTest {
  private static final int COUNT = 203;
  private static final List<ModularLeaves> SIDES =
      List.of(Providers.chosen().modular(), Providers.scalar().modular());

  private final Random random = new Random(1);

  /** Returns values from the least to the greatest, a third of them at one of those ends. */
  private long[] between(long least, long greatest) {
    long[] ends = {least, greatest};
    return IntStream.range(0, COUNT)
        .mapToLong(
            i ->
                random.nextInt(3) == 0 ? ends[random.nextInt(2)] : random.nextLong(least, greatest))
        .toArray();
  }

  /**
   * No operand of a split or of the scaling after it is larger than 18.1·p, and no twiddle than p /
   * 2.
   */
  @ParameterizedTest
  @ValueSource(longs = {97, 998244353, (9L << 43) + 1, (21L << 41) + 1, (27L << 40) + 1})
  void sparseButterfliesAreExactAtTheirBound(long p) {
    assertThat(ModularLeaves.isSparse(p)).isTrue();
    int half = 128;
    for (long w : between(-p / 2, p / 2)) {
      long[] operands = between(-181 * p / 10, 181 * p / 10);
      double[] data = new double[2 * half];
      Arrays.setAll(data, i -> i < half ? 0 : (double) operands[i - half]);
      double[] twiddles = {(double) p, 1.0 / p, (double) w, 0};
      Providers.chosen().sparseModular().split2(data, 0, 2 * half, twiddles, 7, 0, half);
      for (int i = 0; i < half; i++) {
        BigInteger product = BigInteger.valueOf(operands[i]).multiply(BigInteger.valueOf(w));
        assertThat(Math.floorMod((long) data[i], p))
            .isEqualTo(product.mod(BigInteger.valueOf(p)).longValue());
        assertThat(Math.abs(data[i])).isLessThanOrEqualTo(p / 2.0 + Math.abs(operands[i]) / 100.0);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {113, 1_000_000_007, (15L << 44) + 1, (131050L << 30) + 1})
  void otherPrimesAreNotSparse(long p) {
    assertThat(ModularLeaves.isSparse(p)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(longs = {2, 257, 998244353, (1L << 47) - 1})
  void anyLongEntersAndLeaves(long p) {
    for (ModularLeaves side : SIDES) {
      for (long[] values :
          List.of(between(0, p - 1), between(-p, p), between(Long.MIN_VALUE, Long.MAX_VALUE))) {
        double[] residues = new double[COUNT + 2];
        side.enter(values, 0, residues, 2, COUNT, p);
        assertThat(Arrays.stream(residues).map(Math::abs).max().orElseThrow())
            .isLessThanOrEqualTo(p / 2.0);
        long[] back = new long[COUNT];
        side.leave(residues, 2, back, 0, COUNT, p);
        assertThat(back).isEqualTo(Arrays.stream(values).map(x -> Math.floorMod(x, p)).toArray());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {257, 998244353, (1L << 47) - 1})
  void onlyLongsWithinThePrimeEnterAsTheyAre(long p) {
    for (ModularLeaves side : SIDES) {
      long[] values = between(-p, p);
      double[] residues = new double[COUNT];
      assertThat(side.enterSmall(values, 0, residues, 0, COUNT, p)).isTrue();
      assertThat(residues).isEqualTo(Arrays.stream(values).asDoubleStream().toArray());
      for (long stray : new long[] {-p - 1, p + 1, Long.MIN_VALUE, Long.MAX_VALUE}) {
        for (int at : new int[] {5, COUNT - 1}) {
          long[] spoilt = values.clone();
          spoilt[at] = stray;
          assertThat(side.enterSmall(spoilt, 0, residues, 0, COUNT, p)).isFalse();
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {2, 1_000_000_007, (1L << 61) - 1, 1L << 62})
  void onlyResiduesAreBalanced(long m) {
    for (ModularLeaves side : SIDES) {
      long[] values = between(0, m - 1);
      long[] balanced = new long[COUNT];
      assertThat(side.balance(values, 0, balanced, 0, COUNT, m)).isTrue();
      assertThat(Arrays.stream(balanced).map(Math::abs).max().orElseThrow())
          .isLessThanOrEqualTo(m / 2);
      assertThat(Arrays.stream(balanced).map(x -> Math.floorMod(x, m)).toArray()).isEqualTo(values);
      for (long stray : new long[] {-1, m, Long.MIN_VALUE, Long.MAX_VALUE}) {
        for (int at : new int[] {5, COUNT - 1}) {
          long[] spoilt = values.clone();
          spoilt[at] = stray;
          assertThat(side.balance(spoilt, 0, balanced, 0, COUNT, m)).isFalse();
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {2, 1_000_000_007, (1L << 61) - 1, 1L << 62})
  void digitsCombineExactly(long m) {
    double[][] digits = new double[4][];
    Arrays.setAll(
        digits,
        i -> Arrays.stream(between(1 - (1L << 46), (1L << 46) - 1)).asDoubleStream().toArray());
    for (long[] places :
        List.of(random.longs(4, 0, m).toArray(), new long[] {m - 1, m - 1, m - 1, m - 1})) {
      long[] expected = new long[COUNT];
      Arrays.setAll(
          expected,
          at ->
              IntStream.range(0, 4)
                  .mapToObj(
                      i ->
                          BigInteger.valueOf((long) digits[i][at])
                              .multiply(BigInteger.valueOf(places[i])))
                  .reduce(BigInteger.ZERO, BigInteger::add)
                  .mod(BigInteger.valueOf(m))
                  .longValue());
      for (ModularLeaves side : SIDES) {
        long[] values = new long[COUNT];
        side.combine(digits, 0, places, values, 0, COUNT, m);
        assertThat(values).isEqualTo(expected);
      }
    }
  }
}
