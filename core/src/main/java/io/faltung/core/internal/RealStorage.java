package io.faltung.core.internal;

/**
 * Arrays of doubles or of floats, with the scalar loops that need to know which.
 *
 * @param <A> the array
 */
public interface RealStorage<A> extends Storage<A> {
  /** Returns the size of an element. */
  int bytes();

  /** Returns the distance from 1 to the next value. */
  double epsilon();

  /** Returns the least positive value. */
  double smallest();

  /** Returns the greatest finite value. */
  double largest();

  /** Returns one element. */
  double get(A array, int index);

  /** Rounds and stores one element. */
  void set(A array, int index, double value);

  /** A {@link Mover} to doubles. */
  void widen(A source, int from, int step, double[] target, int to, int count);

  /** A {@link Mover} from doubles, which rounds. */
  void narrow(double[] source, int from, int step, A target, int to, int count);

  /** A {@link Mover} of forward runs that adds into its target. */
  void add(A source, int from, int step, A target, int to, int count);

  /** Adds every term of a convolution into {@code count} outputs, from index {@code start} on. */
  void addTerms(A signal, int n, A kernel, int m, int start, A out, int count);

  /** Returns an array's values as doubles, in a new array. */
  default double[] widened(A values) {
    double[] wide = new double[length(values)];
    widen(values, 0, 1, wide, 0, wide.length);
    return wide;
  }

  /** Returns doubles rounded into a new array. */
  default A narrowed(double[] values) {
    A narrow = allocate(values.length);
    narrow(values, 0, 1, narrow, 0, values.length);
    return narrow;
  }

  /** Sets a run to zero. */
  default void clear(A array, int at, int count) {
    if (count > 0) {
      set(array, at, 0);
      move(array, at, 0, array, at, count);
    }
  }

  /**
   * Copies a run of a line that is zero beyond its ends.
   *
   * @param at where the line starts
   * @param step the distance between its samples
   * @param from the run's first index in the line, which may lie outside it
   */
  default void movePadded(
      A source, int at, int step, int length, long from, A target, int to, int count) {
    int before = (int) Math.max(0, Math.min(count, -from));
    int inside = (int) Math.max(0, Math.min(count, length - from) - before);
    clear(target, to, before);
    if (inside > 0) {
      move(source, at + (int) (from + before) * step, step, target, to + before, inside);
    }
    clear(target, to + before + inside, count - before - inside);
  }
}
