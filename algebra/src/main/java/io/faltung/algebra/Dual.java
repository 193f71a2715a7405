package io.faltung.algebra;

import io.faltung.algebra.internal.Needs;
import io.faltung.algebra.internal.Structures;
import io.faltung.core.Ring;
import io.faltung.core.Semiring;
import io.faltung.core.StarSemiring;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A value with its derivative. Code written against {@link Semiring} and run on these
 * differentiates itself.
 *
 * @param <T> the numbers
 * @param value the value
 * @param derivative its derivative; one for the variable, and zero for a constant
 */
public record Dual<T>(T value, T derivative) {
  /** Returns the dual numbers over a semiring. Their star needs the semiring to have one. */
  public static <T> StarSemiring<Dual<T>> semiring(Semiring<T> s) {
    return structure(s).withStar(a -> a.star(s));
  }

  private Dual<T> star(Semiring<T> s) {
    T star = Needs.star(s, value);
    return new Dual<>(star, s.times(s.times(star, derivative), star));
  }

  /** Returns the dual numbers over a ring. They have a star if it does. */
  public static <T> Ring<Dual<T>> ring(Ring<T> ring) {
    UnaryOperator<Dual<T>> negate =
        a -> new Dual<>(ring.negate(a.value), ring.negate(a.derivative));
    return ring instanceof StarSemiring
        ? structure(ring).withNegationAndStar(negate, a -> a.star(ring))
        : structure(ring).withNegation(negate);
  }

  private static <T> Structures<Dual<T>> structure(Semiring<T> s) {
    return new Structures<>(
        List.of("dual numbers", s),
        new Dual<>(s.zero(), s.zero()),
        new Dual<>(s.one(), s.zero()),
        (a, b) -> new Dual<>(s.plus(a.value, b.value), s.plus(a.derivative, b.derivative)),
        (a, b) ->
            new Dual<>(
                s.times(a.value, b.value),
                s.plus(s.times(a.derivative, b.value), s.times(a.value, b.derivative))));
  }
}
