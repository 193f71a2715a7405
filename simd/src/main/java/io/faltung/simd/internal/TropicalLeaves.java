package io.faltung.simd.internal;

import io.faltung.core.Arithmetic;

/**
 * Min-plus, max-plus and max-min. No weight is the semiring's zero. Integers wrap, so callers bound
 * their values first.
 *
 * @param <A> the array
 */
public interface TropicalLeaves<A> extends Leaves {
  /** Returns the leaf for an arithmetic; only a {@code careful} one is right where there is NaN. */
  BlockLeaf<A> block(Arithmetic arithmetic, boolean careful);

  /**
   * Returns a number of leading pairs none of whose products equals {@code values[at]}. It stops
   * within one vector of the first that does.
   */
  int mismatches(Arithmetic arithmetic, A a, int aAt, A b, int bAt, int count, A values, int at);

  /**
   * Returns a faster leaf for floating-point min-plus or max-plus that compares sums by their bits.
   * None may be NaN. Either all have the sign given; or that is the better sign, and the outputs
   * have it already.
   */
  BlockLeaf<A> ofOneSign(Arithmetic arithmetic, boolean negative);
}
