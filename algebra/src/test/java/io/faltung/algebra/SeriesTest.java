package io.faltung.algebra;

import static io.faltung.algebra.Samples.MATRICES;
import static io.faltung.algebra.Samples.P;
import static io.faltung.algebra.Samples.Q;
import static io.faltung.algebra.Samples.Z;
import static io.faltung.algebra.Samples.matrix;
import static io.faltung.algebra.Samples.q;
import static io.faltung.algebra.Samples.qs;
import static io.faltung.algebra.Samples.some;
import static io.faltung.algebra.Samples.z;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.algebra.internal.Structures;
import io.faltung.algebra.matrix.Matrix;
import io.faltung.algebra.poly.Polynomial;
import io.faltung.algebra.series.Series;
import io.faltung.core.Ring;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import java.math.BigInteger;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;

class SeriesTest {
  private final Series<BigFraction> x = Series.x(Q);
  private final Series<BigFraction> one = Series.constant(Q, Q.one());

  private static <T> void same(Series<T> a, Series<T> b, int count) {
    assertThat(a.coefficients(count)).isEqualTo(b.coefficients(count));
  }

  @Test
  void sinCosAndExpComeFromTheirEquations() {
    Series<BigFraction> exp = Series.recursive(Q, f -> f.integral(Q.one()));
    Series<BigFraction> sin =
        Series.recursive(Q, f -> f.negate().integral(Q.one()).integral(Q.zero()));
    assertThat(exp.toString(4)).isEqualTo("1 + x + (1/2)x^2 + (1/6)x^3 + O(x^4)");
    assertThat(sin.coefficients(6)).isEqualTo(qs("0 1 0 -1/6 0 1/120"));
    same(x.exp(), exp, 40);
    same(x.sin(), sin, 40);
    same(x.cos(), sin.derivative(), 40);
    same(sin.power(2).plus(x.cos().power(2)), one, 40);
    same(exp.log(), x, 40);
    same(exp.compose(sin), sin.exp(), 20);
    assertThat(sin.divide(x.cos()).coefficients(6)).isEqualTo(qs("0 1 0 1/3 0 2/15"));
    assertThat(sin.divide(x).coefficients(3)).isEqualTo(qs("1 0 -1/6"));
  }

  @Test
  void aDifferentialEquationMeetsItsClosedForm() {
    Function<String, Series<BigFraction>> e = rate -> x.scale(q(rate)).exp();
    Series<BigFraction> f =
        Series.differentialEquation(
            Q,
            qs("1 0"),
            d -> e.apply("3").plus(d.get(1).scale(q("3"))).minus(d.get(0).scale(q("2"))));
    same(
        f,
        e.apply("3")
            .scale(q("1/2"))
            .minus(e.apply("2").scale(q("2")))
            .plus(e.apply("1").scale(q("5/2"))),
        30);
  }

  @Test
  void taylorCoefficientsAtAPoint() {
    assertThat(Series.taylor(Q, t -> t.power(3), q("2")).coefficients(5))
        .isEqualTo(qs("8 12 6 1 0"));
    assertThat(Series.taylor(Semirings.reals(), t -> t.sin().divide(t.exp()), 1.0).get(2))
        .isCloseTo(-Math.cos(1) / Math.E, within(1e-15));
    assertThat(Series.taylor(Semirings.reals(), Series::log, 2.0).get(3))
        .isCloseTo(1.0 / 24, within(1e-15));
  }

  @Test
  void fibonacciAndCatalan() {
    assertThat(x.plus(x.power(2)).star().coefficients(8)).isEqualTo(qs("1 1 2 3 5 8 13 21"));
    for (UnaryOperator<Series<BigFraction>> rule :
        List.<UnaryOperator<Series<BigFraction>>>of(
            c -> one.plus(x.times(c).times(c)),
            c -> one.plus(c.times(c).times(x)),
            c -> c.times(x).star())) {
      assertThat(Series.recursive(Q, rule).coefficients(7)).isEqualTo(qs("1 1 2 5 14 42 132"));
    }
  }

  /** The best value, and of the packings that reach it the first by name. */
  private record Packing(int value, String items) {}

  @Test
  void theKnapsackIsAStar() {
    Packing none = new Packing(-1, "");
    Semiring<Packing> best =
        new Structures<Packing>(
            "packings",
            none,
            new Packing(0, ""),
            BinaryOperator.maxBy(
                Comparator.comparingInt(Packing::value)
                    .thenComparing(Packing::items, Comparator.reverseOrder())),
            (a, b) ->
                a.value < 0 || b.value < 0
                    ? none
                    : new Packing(a.value + b.value, a.items + b.items));
    int[][] coins = {{1, 3}, {5, 6}, {7, 8}, {10, 6}};
    Series<Packing> items =
        IntStream.range(0, 4)
            .mapToObj(
                i ->
                    Series.constant(best, new Packing(coins[i][0], "abcd".substring(i, i + 1)))
                        .shift(coins[i][1]))
            .reduce(Series::plus)
            .orElseThrow();
    assertThat(items.star().get(23)).isEqualTo(new Packing(28, "acdd"));
    assertThat(items.star().get(7)).isEqualTo(none);
  }

  @Test
  void badDefinitionsAreNamed() {
    for (UnaryOperator<Series<BigFraction>> rule :
        List.<UnaryOperator<Series<BigFraction>>>of(
            f -> f,
            f -> one.plus(f),
            f -> one.plus(f.times(f)),
            f -> f.derivative().shift(1),
            f -> f.times(one),
            Series::exp)) {
      Series<BigFraction> f = Series.recursive(Q, rule);
      for (int attempt = 0; attempt < 2; attempt++) {
        assertThatThrownBy(() -> f.get(3)).hasMessageContaining("needs its own coefficient");
      }
    }
    assertThatThrownBy(() -> one.divide(x).get(0)).hasMessageContaining("no power series");
    assertThatThrownBy(() -> x.divide(x.minus(x)).get(0)).hasMessageContaining("no power series");
    assertThatThrownBy(() -> x.exp().compose(one).get(0)).hasMessageContaining("starts with zero");
    assertThatThrownBy(() -> one.exp().get(0)).hasMessageContaining("starts with 0");
    assertThatThrownBy(() -> Series.x(Z).integral(z(0))).hasMessageContaining("Field");
  }

  @Test
  void depthNeedsNoStack() {
    Series<BigFraction> sum = x;
    for (int i = 0; i < 100_000; i++) {
      sum = sum.plus(x);
    }
    assertThat(sum.get(1)).isEqualTo(q("100001"));
  }

  /** Requests of mixed sizes switch between bulk, Newton and online steps. */
  @Property(seed = "1", tries = 20)
  void everyWayOfAskingGivesTheSameCoefficients(@ForAll long seed) {
    Random random = new Random(seed);
    List<Long> a = random.longs(2000).boxed().collect(Collectors.toList());
    Collections.fill(a.subList(0, 1 + random.nextInt(3)), 0L);
    List<Long> b = some(random, 2000, Random::nextLong);
    Series<Long> product = Series.of(P, a).times(Series.of(P, b));
    Series<Long> star = Series.of(P, a).star();
    for (int count = 1; count < 2500; count += random.nextInt(1 << random.nextInt(11)) + 1) {
      product.get(count);
      star.get(count);
    }
    assertThat(Polynomial.of(P, product.coefficients(4000)))
        .isEqualTo(Polynomial.of(P, a).times(Polynomial.of(P, b)));
    same(star, Series.of(P, a).star(), 2500);
    same(
        star,
        Series.recursive(P, f -> Series.constant(P, 1L).plus(f.times(Series.of(P, a)))),
        2500);
  }

  @Test
  void onlineProductsKeepTheirOrder() {
    Random random = new Random(1);
    Series<Matrix<Long>> a = Series.generate(MATRICES, n -> matrix(random));
    Series<Matrix<Long>> b = Series.generate(MATRICES, n -> matrix(random));
    Series<Matrix<Long>> online = a.times(b);
    assertThat(IntStream.range(0, 100).mapToObj(online::get))
        .isEqualTo(a.times(b).coefficients(100));
  }

  @Test
  void aMillionCoefficientsOfAnInverse() {
    Series<Long> inverse =
        Series.constant(P, 1L).divide(Series.generate(P, n -> n == 0 ? 1L : -1L));
    assertThat(inverse.get(999_999)).isEqualTo(P.power(2L, 999_998));
  }

  @Test
  void aRingOfSeriesKeepsItsStar() {
    Ring<BigInteger> z = Semirings.integers();
    Series<BigInteger> one = Series.constant(z, BigInteger.ONE);
    assertThat(Series.of(Series.ring(z), List.of(Series.x(z), one)).star().get(5).get(5))
        .isEqualTo(252);
  }
}
