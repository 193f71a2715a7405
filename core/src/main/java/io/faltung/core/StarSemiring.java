package io.faltung.core;

/**
 * A semiring in which a value can be repeated any number of times.
 *
 * @param <T> the values
 */
public interface StarSemiring<T> extends Semiring<T> {
  /** Returns a* = 1 ⊕ a ⊕ a² ⊕ …, which satisfies a* = 1 ⊕ a ⊗ a* = 1 ⊕ a* ⊗ a. */
  T star(T a);
}
