package io.faltung.core.internal;

/**
 * Computes tiles. It is read-only once made, so that threads can share it.
 *
 * @param <A> the array
 */
@FunctionalInterface
public interface TileKernel<A> {
  /** Writes every output of the tile. */
  void computeTile(Tile<A> tile);
}
