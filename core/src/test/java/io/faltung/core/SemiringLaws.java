package io.faltung.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.Function;

/** The laws that every semiring in the project runs, on seeded random values. */
public final class SemiringLaws<T> {
  private final Semiring<T> s;
  private final Function<Random, T> values;
  private final BiPredicate<T, T> same;

  private SemiringLaws(Semiring<T> semiring, Function<Random, T> values, BiPredicate<T, T> same) {
    this.s = semiring;
    this.values = values;
    this.same = same;
  }

  public static <T> void check(Semiring<T> semiring, Function<Random, T> values) {
    check(semiring, values, Object::equals);
  }

  /** Checks the semiring laws, and those of a ring, field or star semiring where it is one. */
  public static <T> void check(
      Semiring<T> semiring, Function<Random, T> values, BiPredicate<T, T> same) {
    SemiringLaws<T> laws = new SemiringLaws<>(semiring, values, same);
    Random random = new Random(1);
    for (int i = 0; i < 100; i++) {
      laws.checkOnce(random);
    }
  }

  private void checkOnce(Random random) {
    T a = values.apply(random);
    T b = values.apply(random);
    T c = values.apply(random);
    equal("plus associates", s.plus(s.plus(a, b), c), s.plus(a, s.plus(b, c)));
    equal("plus commutes", s.plus(a, b), s.plus(b, a));
    equal("zero is neutral", s.plus(a, s.zero()), a);
    equal("times associates", s.times(s.times(a, b), c), s.times(a, s.times(b, c)));
    equal("one is neutral on the left", s.times(s.one(), a), a);
    equal("one is neutral on the right", s.times(a, s.one()), a);
    equal("zero absorbs on the left", s.times(s.zero(), a), s.zero());
    equal("zero absorbs on the right", s.times(a, s.zero()), s.zero());
    equal("left distribution", s.times(a, s.plus(b, c)), s.plus(s.times(a, b), s.times(a, c)));
    equal("right distribution", s.times(s.plus(a, b), c), s.plus(s.times(a, c), s.times(b, c)));
    equal("power", s.power(a, 3), s.times(a, s.times(a, a)));
    equal("multiple", s.multiple(a, 3), s.plus(a, s.plus(a, a)));
    assertThat(s.isZero(s.zero())).isTrue();
    if (s instanceof Ring<T> ring) {
      equal("minus undoes plus", ring.minus(s.plus(a, b), b), a);
    }
    if (s instanceof Field<T> field && !s.isZero(b)) {
      equal("divide undoes times", field.divide(s.times(a, b), b), a);
    }
    if (s instanceof StarSemiring<T> star && !(s instanceof Field && same.test(a, s.one()))) {
      equal("star unrolls on the left", star.star(a), s.plus(s.one(), s.times(a, star.star(a))));
      equal("star unrolls on the right", star.star(a), s.plus(s.one(), s.times(star.star(a), a)));
    }
  }

  private void equal(String law, T left, T right) {
    if (!same.test(left, right)) {
      throw new AssertionError(law + " fails in " + s + ": " + left + " is not " + right);
    }
  }
}
