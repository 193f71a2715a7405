package io.faltung.fft.internal;

import io.faltung.core.internal.Scratch;

/**
 * Multiplies blocks of a fixed size by one kernel, as polynomials whose overflow wraps round, with
 * or without a change of sign. Callers keep only outputs that no non-zero term has wrapped into.
 *
 * @param <A> the array
 */
interface Cyclic<A> {
  /** Replaces the block that starts at {@code base} by its product with the kernel. */
  void convolve(A block, int base, Scratch scratch, int threads);
}
