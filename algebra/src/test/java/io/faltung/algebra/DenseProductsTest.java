package io.faltung.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.algebra.internal.Fractions;
import io.faltung.algebra.poly.GroebnerBasis;
import io.faltung.algebra.poly.Monomial;
import io.faltung.algebra.poly.MonomialOrder;
import io.faltung.algebra.poly.Polynomial;
import io.faltung.algebra.poly.SparsePolynomial;
import io.faltung.algebra.series.Series;
import io.faltung.core.Complex;
import io.faltung.core.Field;
import io.faltung.core.Ring;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;

/**
 * Products that are packed for the kernels, against the same over a semiring that hides what it is.
 */
class DenseProductsTest {
  private static final Field<BigFraction> Q = Samples.Q;
  private final Random random = new Random(1);

  private BigFraction fraction(Random r) {
    return BigFraction.of(
        new BigInteger(r.nextInt(700), r).negate().add(BigInteger.TEN),
        new BigInteger(r.nextInt(40), r).add(BigInteger.ONE));
  }

  @Test
  void rationalAndNestedPolynomials() {
    List<BigFraction> a = Stream.generate(() -> fraction(random)).limit(40).toList();
    assertThat(Polynomial.of(Q, a).power(2).coefficients())
        .isEqualTo(Polynomial.of(Samples.disguised(Q), a).power(2).coefficients());
    Ring<Polynomial<BigInteger>> inner = Polynomial.ring(Samples.Z);
    List<Polynomial<BigInteger>> b =
        Stream.generate(
                () ->
                    Polynomial.of(Samples.Z, Samples.some(random, 9, r -> Samples.z(r.nextLong()))))
            .limit(30)
            .toList();
    assertThat(Polynomial.of(inner, b).power(2).coefficients())
        .isEqualTo(Polynomial.of(Samples.disguised(inner), b).power(2).coefficients());
    assertThat(
            Polynomial.of(
                    Semirings.reals(),
                    IntStream.rangeClosed(0, 2000).mapToObj(i -> i == 0 ? 1e-9 : 1.0).toList())
                .power(2)
                .get(0))
        .isCloseTo(1e-18, within(1e-30));
  }

  @Test
  void sparsePolynomials() {
    for (String text : List.of("1/2 + x + y - 3z", "x^900 + y^70z + (2/3)t^5000 + 1 + u")) {
      SparsePolynomial<BigFraction> f = SparsePolynomial.parse(Q, text).power(4);
      Weighted<Monomial, BigFraction> terms = Weighted.of(Q, f.terms());
      assertThat(f.times(f).terms()).isEqualTo(terms.lift2(terms, Monomial::times).entries());
    }
  }

  @Test
  void weightedKeys() {
    for (Monoid<Long> keys :
        List.of(
            Monoid.sums(),
            Monoid.xor(),
            Monoid.and(),
            Monoid.or(),
            Monoid.gcd(),
            Monoid.cyclic(200))) {
      Weighted<Long, BigInteger> a =
          Weighted.of(
              Samples.Z,
              random
                  .longs(150, 1, 200)
                  .distinct()
                  .boxed()
                  .collect(Collectors.toMap(key -> key, key -> Samples.z(random.nextInt()))));
      assertThat(a.convolve(a, keys)).isEqualTo(a.lift2(a, keys.operation()));
      // Only an array puts the keys in order.
      assertThat(List.copyOf(a.map(key -> 200 - key).convolve(a, keys).entries().keySet()))
          .isSorted();
    }
  }

  @Test
  void lehmersGcdIsEuclids() {
    for (int round = 0; round < 500; round++) {
      BigInteger common = new BigInteger(random.nextInt(300), random);
      BigInteger a = new BigInteger(random.nextInt(900), random).multiply(common);
      BigInteger b = new BigInteger(random.nextInt(900), random).multiply(common).negate();
      assertThat(Fractions.gcd(a, b)).isEqualTo(a.gcd(b));
    }
  }

  private <T> void readsBack(Semiring<T> s, Function<Random, T> value) {
    for (int round = 0; round < 60; round++) {
      Polynomial<T> p =
          Polynomial.of(
              s,
              Samples.some(
                  random,
                  4,
                  r -> r.nextInt(4) > 0 ? value.apply(r) : r.nextBoolean() ? s.zero() : s.one()));
      assertThat(Polynomial.parse(s, p.toString())).as("%s", p).isEqualTo(p);
    }
  }

  @Test
  void whatIsPrintedIsReadBack() {
    Function<Random, BigFraction> small =
        r -> BigFraction.of(r.nextInt(-3, 4), r.nextBoolean() ? -1 : 2);
    readsBack(Q, small);
    readsBack(Samples.P, r -> r.nextLong(99));
    readsBack(Semirings.reals(), r -> r.nextInt(-3, 4) * Math.pow(10, r.nextInt(-9, 9)));
    readsBack(Semirings.minPlus(), r -> (double) r.nextInt(-2, 3));
    readsBack(Semirings.booleans(), Random::nextBoolean);
    readsBack(Semirings.complex(), r -> new Complex(r.nextInt(-2, 3), r.nextInt(-2, 3)));
    readsBack(Polynomial.ring(Q), r -> Polynomial.of(Q, Samples.some(r, 3, small)));
    assertThat(Polynomial.of(Q, List.of(Q.zero(), BigFraction.of(2, -1)))).hasToString("-2x");
    assertThat(Polynomial.x(Polynomial.ring(Samples.Z)).scale(Polynomial.parse(Samples.Z, "2x")))
        .hasToString("(2y)x");
    assertThatThrownBy(() -> Polynomial.parse(Q, "x^2 + 3q"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("3q");
  }

  @Test
  void gcds() {
    assertThat(
            Polynomial.parse(Samples.Z, "-6x^2 + 6")
                .gcd(Polynomial.parse(Samples.Z, "4x^2 + 8x + 4")))
        .hasToString("2x + 2");
    assertThat(Polynomial.parse(Q, "2x^3 - (1/4)").gcd(Polynomial.parse(Q, "4x^2 - 1")))
        .hasToString("x - 1/2");
    assertThat(Polynomial.parse(Samples.P, "x^6 - 1").gcd(Polynomial.parse(Samples.P, "3x^4 - 3")))
        .isEqualTo(Polynomial.parse(Samples.P, "x^2 - 1"));
    assertThat(Polynomial.parse(Q, "0").gcd(Polynomial.parse(Q, "0")).degree()).isEqualTo(-1);
  }

  @Test
  void seriesHaveRootsAndInverses() {
    Series<BigFraction> f = Series.of(Q, Samples.qs("0 0 9/4 1 5"));
    assertThat(f.sqrt().power(2).coefficients(40)).isEqualTo(f.coefficients(40));
    assertThat(Series.x(Q).sin().revert().truncate(6)).hasToString("(3/40)x^5 + (1/6)x^3 + x");
    assertThat(
            Series.of(Samples.Z, List.of(Samples.z(0), Samples.z(1), Samples.z(-1)))
                .revert()
                .get(11))
        .isEqualTo(16796);
    assertThat(Series.x(Q).exp().map(Semirings.reals(), BigFraction::doubleValue).evaluate(1.0, 20))
        .isCloseTo(Math.E, within(1e-15));
    assertThat(
            Series.x(Q)
                .divide(Series.x(Q).exp().minus(Series.constant(Q, Q.one())))
                .coefficients(80)
                .get(12))
        .isEqualTo(Samples.q("-691/1307674368000"));
    assertThatThrownBy(() -> Series.x(Q).sqrt().get(0)).isInstanceOf(ArithmeticException.class);
    assertThatThrownBy(() -> Series.x(Q).exp().revert().get(0))
        .isInstanceOf(ArithmeticException.class);
  }

  @Test
  void groebnerStepsAreExposed() {
    List<String> xy = List.of("x", "y");
    List<SparsePolynomial<BigFraction>> divisors =
        List.of(SparsePolynomial.parse(Q, "2xy - 2"), SparsePolynomial.parse(Q, "y^2 - 1"));
    GroebnerBasis.Division<BigFraction> division =
        GroebnerBasis.divide(
            Q, MonomialOrder.LEX, xy, SparsePolynomial.parse(Q, "x^2y + xy^2 + y^2"), divisors);
    assertThat(division)
        .hasToString("Division[quotients=[(1/2)x + (1/2)y, 1], remainder=x + y + 1]");
    assertThat(
            GroebnerBasis.sPolynomial(Q, MonomialOrder.LEX, xy, divisors.get(0), divisors.get(1)))
        .hasToString("x - y");
    assertThatThrownBy(
            () ->
                GroebnerBasis.of(
                    Semirings.reals(),
                    MonomialOrder.LEX,
                    xy,
                    List.of(SparsePolynomial.parse(Semirings.reals(), "0.1x + 0.3y"))))
        .hasMessageContaining("exact");
  }
}
