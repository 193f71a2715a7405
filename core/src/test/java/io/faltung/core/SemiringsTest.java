package io.faltung.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SemiringsTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  private static boolean close(double a, double b) {
    return a == b || Math.abs(a - b) < 1e-9 * (1 + Math.abs(a));
  }

  @Test
  void exactSemiringsObeyTheLaws() {
    SemiringLaws.check(Semirings.booleans(), Random::nextBoolean);
    SemiringLaws.check(
        Semirings.integers(), r -> new BigInteger(90, r).subtract(BigInteger.ONE.shiftLeft(89)));
    for (long m : new long[] {1, 2, 998244353, (1L << 61) - 1}) {
      SemiringLaws.check(Semirings.modulo(m), r -> r.nextLong(m));
    }
  }

  @Test
  void floatingSemiringsObeyTheLaws() {
    SemiringLaws.check(Semirings.reals(), Random::nextGaussian, SemiringsTest::close);
    SemiringLaws.check(
        Semirings.complex(),
        r -> new Complex(r.nextGaussian(), r.nextGaussian()),
        (a, b) -> close(a.re(), b.re()) && close(a.im(), b.im()));
    SemiringLaws.check(
        Semirings.logSum(), r -> r.nextInt(9) == 0 ? -INF : r.nextGaussian(), SemiringsTest::close);
    double[] values = {-INF, INF, -3, -1, 0, 2, 7};
    for (var tropical : List.of(Semirings.minPlus(), Semirings.maxPlus(), Semirings.maxMin())) {
      SemiringLaws.check(
          tropical, r -> values[r.nextInt(values.length)], (a, b) -> (double) a == (double) b);
      assertThat(tropical.times(Double.NaN, tropical.zero())).isEqualTo(tropical.zero());
      assertThat(tropical.plus(Double.NaN, tropical.one())).isNaN();
    }
  }

  @Test
  void theSuiteRejectsAFalseSemiring() {
    assertThatThrownBy(() -> SemiringLaws.check(Semirings.reals(), Random::nextGaussian))
        .isInstanceOf(AssertionError.class);
  }

  @Property(seed = "1")
  void modularProductsAreExact(@ForAll long a, @ForAll long b, @ForAll long seed) {
    Random random = new Random(seed);
    long m =
        Math.max(
            1,
            (1L << random.nextInt(63))
                - random.nextInt(3) * random.nextLong(1L << random.nextInt(60)));
    BigInteger product = BigInteger.valueOf(a).multiply(BigInteger.valueOf(b));
    assertThat(Semirings.modulo(m).times(a, b))
        .isEqualTo(product.mod(BigInteger.valueOf(m)).longValue());
  }
}
