package io.faltung.simd.internal;

import io.faltung.core.internal.Mover;

/**
 * Maps values to signed integers in the same order, with NaN above all. Shorts and bytes are taken
 * as unsigned.
 *
 * @param <A> the values
 * @param <K> the keys
 */
public interface KeyLeaves<A, K> extends Leaves {
  /** Returns the map to keys; {@code reversed} turns the order round, but keeps NaN on top. */
  Mover<A, K> encoder(boolean reversed);

  /** Returns the inverse of {@link #encoder}. */
  Mover<K, A> decoder(boolean reversed);
}
