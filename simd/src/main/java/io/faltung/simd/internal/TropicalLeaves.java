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

  /** Returns the fast leaves, which are right only where there is no NaN. */
  Loops<A> loops(Arithmetic arithmetic);

  /** Returns the leaf for an arithmetic; only a {@code careful} one is right where there is NaN. */
  BlockLeaf<A> block(Arithmetic arithmetic, boolean careful);

  /**
   * Skips pairs, a vector at a time, whose product is not {@code values[at]}, and returns how many.
   * It stops less than one vector before the first pair whose product is that value.
   */
  int mismatches(Arithmetic arithmetic, A a, int aAt, A b, int bAt, int count, A values, int at);

  /**
   * Returns faster leaves for floating-point min-plus or max-plus. They compare sums as integers,
   * which orders floating-point values of one sign. So no sum may be NaN, and either all sums have
   * the given sign, or that sign wins (negative in min-plus) and every output has it already.
   */
  Loops<A> ofOneSign(Arithmetic arithmetic, boolean negative);
}
