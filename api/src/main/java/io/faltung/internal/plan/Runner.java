package io.faltung.internal.plan;

import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.TileKernel;
import io.faltung.core.internal.Tiling;

/**
 * A prepared algorithm. It is read-only, so that threads can share it.
 *
 * @param <A> the array
 */
@FunctionalInterface
public interface Runner<A> {
  /** Computes every output, and puts it into {@code out} through the sink. */
  void convolve(Signal<A> signal, A out, Mover<A, A> sink, int threads);

  /** Returns the runner that gives a kernel each tile. */
  static <A> Runner<A> tiled(Tiling tiling, Storage<A> storage, TileKernel<A> kernel) {
    return (signal, out, sink, threads) ->
        tiling.forEachTile(kernel, storage, signal, out, sink, threads);
  }
}
