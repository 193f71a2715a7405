package io.faltung.internal.plan;

import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.TileKernel;
import io.faltung.core.internal.Tiling;

/**
 * A prepared algorithm. It is read-only, so that threads can share it.
 *
 * @param <A> the array
 */
@FunctionalInterface
public interface Runner<A> {
  /** Computes every output. */
  void convolve(Signal<A> signal, Sink<A> sink, int threads);

  /** Returns the runner that gives a kernel each tile. */
  static <A> Runner<A> tiled(Tiling tiling, TileKernel<A> kernel) {
    return (signal, sink, threads) -> tiling.forEachTile(kernel, signal, sink, threads);
  }
}
