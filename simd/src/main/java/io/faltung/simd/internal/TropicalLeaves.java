package io.faltung.simd.internal;

import io.faltung.core.Arithmetic;
import org.jspecify.annotations.Nullable;

/**
 * Min-plus, max-plus and max-min. No weight is the semiring's zero. Integers wrap, so callers bound
 * their values first.
 *
 * @param <A> the array
 */
public interface TropicalLeaves<A> extends Leaves {
  /** The taps in a chain. */
  int CHAIN = 4;

  /**
   * Two leaves for the same terms.
   *
   * @param <A> the array
   * @param taps takes one tap a step
   * @param chains takes {@link #CHAIN} taps that lie one vector apart, so that loads serve them all
   */
  record Loops<A>(BlockLeaf<A> taps, @Nullable BlockLeaf<A> chains) {}

  /** Returns the leaves that are not careful. */
  Loops<A> loops(Arithmetic arithmetic);

  /** Returns the leaf for an arithmetic; only a {@code careful} one is right where there is NaN. */
  BlockLeaf<A> block(Arithmetic arithmetic, boolean careful);

  /**
   * Returns a number of leading pairs none of whose products equals {@code values[at]}. It stops
   * within one vector of the first that does.
   */
  int mismatches(Arithmetic arithmetic, A a, int aAt, A b, int bAt, int count, A values, int at);

  /**
   * Returns faster leaves for floating-point min-plus or max-plus that compare sums by their bits.
   * None may be NaN. Either all have the sign given; or that is the better sign, and the outputs
   * have it already.
   */
  Loops<A> ofOneSign(Arithmetic arithmetic, boolean negative);
}
