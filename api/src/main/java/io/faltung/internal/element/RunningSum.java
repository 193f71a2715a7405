package io.faltung.internal.element;

/**
 * The sum of one output's terms so far, used by one thread.
 *
 * @param <A> the array
 */
public interface RunningSum<A> {
  /** Adds the products of a run of taps with samples that lie {@code step} apart. */
  void add(A samples, int at, int step, A taps, int from, int count);

  /** Stores the sum, and starts again from zero. */
  void finish(A out, int at);
}
