package io.faltung.algebra;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.algebra.poly.GroebnerBasis;
import io.faltung.algebra.poly.MonomialOrder;
import io.faltung.algebra.poly.SparsePolynomial;
import io.faltung.core.Field;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Gröbner bases whose coefficients are long enough for pairs to be tried modulo 2^31 − 1. */
class LongCoefficientsTest {
  private static final Field<BigFraction> Q = Rationals.field();
  private static final BigInteger LONG = BigInteger.ONE.shiftLeft(300);
  private static final BigInteger PRIME = BigInteger.valueOf(Integer.MAX_VALUE);
  private static final List<String> VARIABLES = List.of("x", "y", "z", "w");

  private static List<SparsePolynomial<BigFraction>> parsed(Stream<String> texts) {
    return texts.map(text -> SparsePolynomial.parse(Q, text)).toList();
  }

  @Test
  void aPairThatVanishesOnlyModuloThePrimeIsNotLost() {
    List<SparsePolynomial<BigFraction>> ideal =
        parsed(Stream.of(LONG + "z - 1", "xy + " + PRIME + "w", "x^2"));
    assertThat(GroebnerBasis.of(Q, MonomialOrder.DEGLEX, VARIABLES, ideal).polynomials())
        .isEqualTo(
            parsed(Stream.of("x^2", "xy + " + PRIME + "w", "xw", "w^2", "z - (1/" + LONG + ")")));
  }

  @ParameterizedTest
  @EnumSource(names = {"DEGLEX", "DEGREVLEX"})
  void everyPairOfTheBasisReducesToZero(MonomialOrder order) {
    Random random = new Random(order.ordinal());
    List<BigInteger> values = List.of(BigInteger.ONE, PRIME, LONG, LONG.multiply(PRIME));
    for (int trial = 0; trial < 12; trial++) {
      List<SparsePolynomial<BigFraction>> ideal =
          parsed(
              Stream.of("x^2 xy z", "xy yz w", "xz y^2 x")
                  .map(
                      terms ->
                          Stream.of(terms.split(" ", -1))
                              .map(term -> values.get(random.nextInt(values.size())) + term)
                              .collect(Collectors.joining(" + "))));
      GroebnerBasis<BigFraction> basis = GroebnerBasis.of(Q, order, VARIABLES, ideal);
      assertThat(ideal).allMatch(basis::contains);
      for (SparsePolynomial<BigFraction> f : basis.polynomials()) {
        assertThat(basis.polynomials())
            .allMatch(g -> basis.contains(GroebnerBasis.sPolynomial(Q, order, VARIABLES, f, g)));
      }
    }
  }
}
