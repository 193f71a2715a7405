package io.faltung.internal.pipeline;

import io.faltung.core.internal.Signal;
import java.util.function.IntFunction;

/**
 * Gives a {@link Source} its samples during one run.
 *
 * @param <A> the array
 */
@FunctionalInterface
public interface Feed<A> {
  /**
   * Returns a box of samples. A source that is in memory is only ever asked for all of them.
   *
   * @param room gives an array of exactly so many elements, which lasts as long as the box is
   *     needed
   */
  Signal<A> fetch(long[] from, int[] shape, IntFunction<A> room);
}
