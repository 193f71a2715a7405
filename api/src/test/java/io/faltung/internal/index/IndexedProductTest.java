package io.faltung.internal.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.faltung.Convolution;
import io.faltung.FastPath;
import io.faltung.Index;
import io.faltung.IndexedConvolution;
import io.faltung.Kind;
import io.faltung.Method;
import io.faltung.core.Arithmetic;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.Modular;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class IndexedProductTest extends FastPath {
  @ParameterizedTest
  @EnumSource(Index.class)
  void everySemiringAgreesWithTheReference(Index index) {
    for (Kind<?> kind : Kind.all()) {
      for (int n :
          index.compareTo(Index.SUBSET) <= 0
              ? new int[] {1, 2, 16, 256}
              : new int[] {0, 1, 2, 37, 210}) {
        agrees(kind, index, n, 0);
        agrees(kind, index, n, kind.name().equals("complex") ? 0 : 0.01);
      }
    }
  }

  private <A> void agrees(Kind<A> kind, Index index, int n, double odd) {
    Grid<A> a = kind.grid(random, odd, n);
    Grid<A> b = kind.grid(random, odd, n);
    kind.agree(
        method -> kind.convolution().method(method).indexedBy(index).apply(a, b).data(),
        index + " of " + n,
        8 * n);
  }

  @ParameterizedTest
  @EnumSource(
      value = Index.class,
      names = {"XOR", "AND", "OR", "SUBSET", "GCD", "LCM"})
  void longArraysGoByTransform(Index index) {
    for (long m : new long[] {998244353, 1L << 31, 1L << 62}) {
      long[] a = random.longs(index.compareTo(Index.GCD) < 0 ? 1 << 13 : 70_001).toArray();
      long[] b =
          IntStream.range(0, a.length)
              .mapToLong(j -> j < 6 || random.nextInt(a.length) < 30 ? random.nextLong() : 0)
              .toArray();
      IndexedConvolution<long[]> c = Convolution.modulo(m).indexedBy(index);
      assertThat(c.explain(a.length)).contains("transform");
      long[] expected = new long[a.length];
      Modular ring = new Modular(m);
      for (int j = 0; j < b.length; j++) {
        for (int i = 0; b[j] != 0 && i < a.length; i++) {
          int at = index.meet(i, j, a.length);
          if (at >= 0) {
            expected[at] = ring.plus(expected[at], ring.times(a[i], b[j]));
          }
        }
      }
      assertThat(c.apply(a, b)).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @EnumSource(Index.class)
  void smallRealOutputsKeepTheirDigits(Index index) {
    for (double decades : new double[] {0, 200}) {
      double[] a =
          random
              .doubles(512)
              .map(value -> value < 0.9 ? 0 : Math.pow(10, -decades * random.nextDouble()) * value)
              .toArray();
      double[] b = random.doubles(512).map(value -> value < 0.9 ? 0 : value).toArray();
      double[] expected =
          Convolution.ofDoubles().method(Method.REFERENCE).indexedBy(index).apply(a, b);
      double[] actual = Convolution.ofDoubles().method(Method.FFT).indexedBy(index).apply(a, b);
      IntStream.range(0, 512)
          .forEach(
              i ->
                  assertThat(Math.abs(actual[i] - expected[i]))
                      .isLessThanOrEqualTo(1e-9 * expected[i]));
    }
  }

  @ParameterizedTest
  @EnumSource(Index.class)
  void aPowerIsARepeatedProductFromTheUnit(Index index) {
    IndexedConvolution<long[]> c = Convolution.modulo(1_000_000_007).indexedBy(index);
    long[] a = random.longs(32).toArray();
    long[] expected = c.power(a, 0);
    for (int exponent = 1; exponent < 7; exponent++) {
      expected = c.apply(expected, a);
      assertThat(c.power(a, exponent)).isEqualTo(expected);
    }
  }

  @Test
  void badArgumentsAreNamed() {
    IndexedConvolution<int[]> xor = Convolution.ofInts().indexedBy(Index.XOR);
    assertThatThrownBy(() -> xor.apply(new int[3], new int[3]))
        .hasMessageContaining("power of two");
    assertThatThrownBy(() -> xor.apply(new int[2], new int[4])).hasMessageContaining("one length");
    assertThatThrownBy(() -> xor.power(new int[2], -1)).hasMessageContaining("negative");
    assertThatThrownBy(() -> Convolution.ofInts().mode(Mode.SAME).indexedBy(Index.OR))
        .hasMessageContaining("SAME");
    assertThatThrownBy(
            () -> Convolution.ofInts(Arithmetic.MIN_PLUS).indexedBy(Index.GCD).power(new int[9], 0))
        .hasMessageContaining("no unit");
    assertThat(
            Convolution.ofBits()
                .indexedBy(Index.XOR)
                .apply(BitSet.valueOf(new long[] {0b100}), BitSet.valueOf(new long[] {0b10})))
        .isEqualTo(BitSet.valueOf(new long[] {0b1000}));
  }
}
