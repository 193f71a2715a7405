package io.faltung.internal.plan;

import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.TileKernel;
import io.faltung.core.internal.Tiling;
import java.util.List;
import java.util.function.BiFunction;

/**
 * A prepared algorithm. It is read-only, so that threads can share it.
 *
 * @param <A> the array
 */
@FunctionalInterface
public interface Runner<A> {
  /** Computes every output. */
  void convolve(Signal<A> signal, Sink<A> sink, int threads);

  /**
   * Returns what computes every output from the signal's samples as they then are, for one caller
   * at a time. Most algorithms keep their working objects in it, so that it allocates nothing when
   * it is run again.
   */
  default Runnable bind(Signal<A> signal, Sink<A> sink, int threads) {
    return () -> convolve(signal, sink, threads);
  }

  /** Returns the runner that gives a kernel each tile. */
  static <A> Runner<A> tiled(Tiling tiling, TileKernel<A> kernel) {
    return new Runner<>() {
      @Override
      public void convolve(Signal<A> signal, Sink<A> sink, int threads) {
        tiling.forEachTile(kernel, signal, sink, threads);
      }

      @Override
      public Runnable bind(Signal<A> signal, Sink<A> sink, int threads) {
        return tiling.bind(kernel, signal, sink, threads);
      }
    };
  }

  /**
   * A runner with its arguments.
   *
   * @param <A> the array
   * @param runner does the work
   * @param signal what it reads
   * @param sink what it writes
   */
  record Call<A>(Runner<A> runner, Signal<A> signal, Sink<A> sink) {}

  /**
   * Returns the runner that hands its job on. The choice may depend on layouts, but not on the
   * samples' values.
   */
  static <A> Runner<A> delegating(BiFunction<Signal<A>, Sink<A>, Call<A>> choice) {
    return inTurn(choice.andThen(List::of));
  }

  /** As {@link #delegating}, to several runners one after another. */
  static <A> Runner<A> inTurn(BiFunction<Signal<A>, Sink<A>, List<Call<A>>> calls) {
    return new Runner<>() {
      @Override
      public void convolve(Signal<A> signal, Sink<A> sink, int threads) {
        for (Call<A> call : calls.apply(signal, sink)) {
          call.runner.convolve(call.signal, call.sink, threads);
        }
      }

      @Override
      public Runnable bind(Signal<A> signal, Sink<A> sink, int threads) {
        Runnable[] bound =
            calls.apply(signal, sink).stream()
                .map(call -> call.runner.bind(call.signal, call.sink, threads))
                .toArray(Runnable[]::new);
        return () -> {
          for (Runnable each : bound) {
            each.run();
          }
        };
      }
    };
  }
}
