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
}
