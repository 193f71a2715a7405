package io.faltung.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.Convolution;
import io.faltung.algebra.language.Trie;
import io.faltung.algebra.matrix.Trellis;
import io.faltung.algebra.poly.Polynomial;
import io.faltung.algebra.series.Series;
import io.faltung.core.Arithmetic;
import io.faltung.core.Field;
import io.faltung.core.Grid;
import io.faltung.core.Modular;
import io.faltung.core.Ring;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpecialistsTest {
  private final Random random = new Random(1);

  /** The same field under another name, which has no primitive form. */
  private record Plain(Modular m) implements Field<Long> {
    @Override
    public Long zero() {
      return 0L;
    }

    @Override
    public Long one() {
      return 1L;
    }

    @Override
    public Long plus(Long a, Long b) {
      return m.plus(a, b);
    }

    @Override
    public Long times(Long a, Long b) {
      return m.times(a, b);
    }

    @Override
    public Long negate(Long a) {
      return m.negate(a);
    }

    @Override
    public Long inverse(Long a) {
      return m.inverse(a);
    }
  }

  private List<Long> residues(long head, int count, long p) {
    return LongStream.concat(LongStream.of(head), random.longs(count - 1, 1, p)).boxed().toList();
  }

  @ParameterizedTest
  @CsvSource({
    "998244353,64",
    "998244353,131",
    "1000000007,97",
    "2305843009213693951,50",
    "211,200"
  })
  void seriesInBulkAreTheirLazyDefinitions(long p, int n) {
    Modular ring = new Modular(p);
    List<Long> unit = residues(1, n + 9, p);
    List<Long> small = residues(0, n + 9, p);
    List<BinaryOperator<Series<Long>>> functions =
        List.of(
            (f, g) -> g.divide(f),
            (f, g) -> f.power(0).divide(f),
            (f, g) -> f.log(),
            (f, g) -> g.exp(),
            (f, g) -> f.shift(2).sqrt(),
            (f, g) -> f.scale(3L).power(1000),
            (f, g) -> g.power(64),
            (f, g) -> f.compose(g),
            (f, g) -> g.revert());
    for (BinaryOperator<Series<Long>> function : functions) {
      List<Long> expected =
          function
              .apply(Series.of(new Plain(ring), unit), Series.of(new Plain(ring), small))
              .coefficients(n + 2);
      Series<Long> actual =
          function.apply(Series.of(ring, unit), Series.generate(ring, small::get));
      assertThat(actual.coefficients(n)).isEqualTo(expected.subList(0, n));
      assertThat(actual.get(n + 1)).isEqualTo(expected.get(n + 1));
    }
  }

  @Test
  void aLongReversionIsCatalansAndFaultsAreStillNamed() {
    Modular ring = new Modular(998_244_353);
    // The lazy definition would need gigabytes for these.
    List<Long> reverted = Series.of(ring, List.of(0L, 1L, -1L)).revert().coefficients(9000);
    long catalan = 1;
    for (int n = 1;
        n < reverted.size();
        catalan = ring.divide(ring.times(catalan, 4L * n - 2), n + 1L), n++) {
      assertThat(reverted.get(n)).isEqualTo(catalan);
    }
    assertThatThrownBy(() -> Series.x(new Modular(101)).exp().coefficients(200))
        .hasMessageContaining("no inverse");
    assertThatThrownBy(() -> Series.x(ring).log().coefficients(200))
        .hasMessageContaining("starts with 1");
  }

  @ParameterizedTest
  @ValueSource(longs = {2, 3, 998_244_353, 2305843009213693951L})
  void aHalfGcdIsEuclids(long p) {
    Modular ring = new Modular(p);
    for (int[] sizes : new int[][] {{700, 700, 1}, {900, 300, 250}, {500, 1000, 30}}) {
      List<Polynomial<Long>> parts =
          Arrays.stream(sizes)
              .mapToObj(
                  size ->
                      Polynomial.of(ring, random.longs(size, 0, p).boxed().toList())
                          .plus(Polynomial.x(ring).power(size)))
              .toList();
      Polynomial<Long> a = parts.get(0).times(parts.get(2));
      Polynomial<Long> b = parts.get(1).times(parts.get(2));
      assertThat(a.gcd(b).coefficients())
          .isEqualTo(
              Polynomial.of(new Plain(ring), a.coefficients())
                  .gcd(Polynomial.of(new Plain(ring), b.coefficients()))
                  .coefficients());
      assertThat(a.divide(parts.get(2)).quotient()).isEqualTo(parts.get(0));
      assertThat(
              Polynomial.of(new Plain(ring), a.coefficients())
                  .divide(Polynomial.of(new Plain(ring), parts.get(2).coefficients()))
                  .quotient()
                  .coefficients())
          .isEqualTo(parts.get(0).coefficients());
    }
  }

  @Test
  void generatingFunctionsHaveTwoVariables() {
    Ring<BigInteger> z = Semirings.integers();
    Ring<Series<BigInteger>> inY = Series.ring(z);
    Series<Series<BigInteger>> denominator =
        Series.of(inY, List.of(inY.one().minus(Series.x(z)), inY.one().negate()));
    assertThat(Series.constant(inY, inY.one()).divide(denominator).get(5).get(5)).isEqualTo(252);
    Field<BigFraction> q = Rationals.field();
    Ring<Polynomial<BigFraction>> polynomials = Polynomial.ring(q);
    assertThat(Series.x(polynomials).scale(Polynomial.x(q)).exp().get(4).get(4))
        .isEqualTo(BigFraction.of(1, 24));
    Series<Series<BigFraction>> sum =
        Series.of(Series.ring(q), List.of(Series.x(q), Series.ring(q).one()));
    assertThat(sum.exp().get(3).get(2)).isEqualTo(BigFraction.of(1, 12));
    assertThat(sum.exp().log().get(1).coefficients(3))
        .containsExactly(BigFraction.ONE, BigFraction.ZERO, BigFraction.ZERO);
    assertThatThrownBy(
            () ->
                Series.x(polynomials).divide(Series.constant(polynomials, Polynomial.x(q))).get(1))
        .hasMessageContaining("no inverse");
  }

  @Test
  void aHundredDiceMerge() {
    Ring<BigInteger> z = Semirings.integers();
    Search<Integer, BigInteger> die =
        IntStream.rangeClosed(1, 6)
            .mapToObj(face -> Search.of(z, face))
            .reduce(Search::or)
            .orElseThrow();
    Search<Integer, BigInteger> left = Search.of(z, 0);
    Search<Integer, BigInteger> right = left;
    Splits<Integer> naturals = Splits.naturals();
    Function<Integer, BigInteger> ways = naturals.single(z, 0, z.one());
    for (int i = 0; i < 100; i++) {
      Search<Integer, BigInteger> rest = right;
      left = left.flatMap(sum -> Search.delay(z, () -> die).map(face -> sum + face)).merge();
      right = die.flatMap(face -> rest.map(sum -> sum + face)).merge();
      ways =
          naturals.remember(
              naturals.convolve(z, face -> face >= 1 && face <= 6 ? z.one() : z.zero(), ways));
    }
    BigInteger expected =
        Convolution.ofBigIntegers()
            .power(Collections.nCopies(6, z.one()).toArray(BigInteger[]::new), 100)[250];
    assertThat(
            List.of(
                left.levels().toList().get(100).get(350),
                right.levels().toList().get(0).get(350),
                ways.apply(350)))
        .containsOnly(expected);
  }

  @ParameterizedTest
  @EnumSource
  void aTrellisSumsEveryPath(Arithmetic arithmetic) {
    Semiring<Double> s = arithmetic.semiring();
    for (int states : new int[] {1, 5, 67}) {
      IntFunction<double[]> weights =
          count ->
              random.doubles(count, 0, 900).map(w -> w < 90 && states > 1 ? s.zero() : w).toArray();
      double[] initial = weights.apply(states);
      double[] moves = weights.apply(states * states);
      double[] emitted = weights.apply(3 * states);
      ToDoubleFunction<int[]> weight =
          p ->
              DoubleStream.of(
                      initial[p[0]],
                      emitted[p[0]],
                      moves[p[0] * states + p[1]],
                      emitted[states + p[1]],
                      moves[p[1] * states + p[2]],
                      emitted[2 * states + p[2]])
                  .reduce(s::times)
                  .orElseThrow();
      double expected =
          IntStream.range(0, states * states * states)
              .mapToDouble(
                  i ->
                      weight.applyAsDouble(
                          new int[] {i % states, i / states % states, i / states / states}))
              .reduce(s::plus)
              .orElseThrow();
      Trellis trellis = Trellis.of(arithmetic, initial, Grid.of(moves, states, states));
      assertThat(trellis.total(Grid.of(emitted, 3, states)))
          .isCloseTo(expected, within(1e-11 * Math.abs(expected)));
      if (arithmetic != Arithmetic.SUM_PRODUCT && arithmetic != Arithmetic.LOG_SUM) {
        assertThat(weight.applyAsDouble(trellis.best(Grid.of(emitted, 3, states)).states()))
            .isEqualTo(expected);
      }
    }
  }

  @Test
  void triesAreASemiringAndAComonad() {
    Ring<BigInteger> z = Semirings.integers();
    Trie<BigInteger> letters =
        Trie.single(z, "a", BigInteger.TWO).plus(Trie.single(z, "aa", z.one()));
    Trie<BigInteger> words = Trie.semiring(z).one().times(letters.star()).scale(BigInteger.TEN);
    assertThat(words.weight("aaa")).isEqualTo(120);
    assertThat(words.derivative("a").derivative("aa").root()).isEqualTo(120);
  }
}
