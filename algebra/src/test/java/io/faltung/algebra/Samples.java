package io.faltung.algebra;

import io.faltung.algebra.internal.Needs;
import io.faltung.algebra.internal.Structures;
import io.faltung.algebra.matrix.Matrix;
import io.faltung.core.Field;
import io.faltung.core.Modular;
import io.faltung.core.Ring;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import io.faltung.core.StarSemiring;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;

/** Values that several tests use. */
final class Samples {
  static final Field<BigFraction> Q = Rationals.field();
  static final Ring<BigInteger> Z = Semirings.integers();
  static final Modular P = Semirings.modulo(998244353);

  /** Weights whose product does not commute. */
  static final StarSemiring<Matrix<Long>> MATRICES = Matrix.semiring(P, 2);

  private Samples() {}

  static BigFraction q(String text) {
    return BigFraction.parse(text);
  }

  static List<BigFraction> qs(String text) {
    return Arrays.stream(text.split(" ", -1)).map(Samples::q).toList();
  }

  static BigInteger z(long value) {
    return BigInteger.valueOf(value);
  }

  static Matrix<Long> matrix(Random random) {
    return Matrix.of(P, 2, 2, (i, j) -> random.nextLong(P.modulus()));
  }

  static <T> List<T> some(Random random, int most, Function<Random, T> value) {
    return Stream.generate(() -> value.apply(random)).limit(random.nextInt(most + 1)).toList();
  }

  /** Returns the same semiring as one that no fast path knows. */
  static <T> StarSemiring<T> disguised(Semiring<T> s) {
    return new Structures<T>("disguised", s.zero(), s.one(), s::plus, s::times)
        .withStar(a -> Needs.star(s, a));
  }
}
