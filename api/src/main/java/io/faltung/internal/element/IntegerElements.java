package io.faltung.internal.element;

import io.faltung.core.internal.Mover;
import java.math.BigInteger;

/**
 * What the exact algorithms need to know of ints, longs or residues.
 *
 * @param <A> the array
 */
public interface IntegerElements<A> extends Elements<A, BigInteger> {
  /** Returns the name that messages use. */
  String name();

  /** Returns the modulus, or 0 for plain integers. */
  long modulus();

  /** Returns the greatest value that the array type holds. */
  long greatest();

  /** Reads values as longs: with a modulus, as the residues of least magnitude. */
  void widen(A source, int from, int step, long[] target, int to, int count);

  /** Writes longs as results, and throws if one does not fit. */
  void narrow(long[] source, int from, int step, A target, int to, int count);

  /** As {@link #narrow}, for longs that need no reduction. */
  default void store(long[] source, int from, int step, A target, int to, int count) {
    narrow(source, from, step, target, to, count);
  }

  /** Reads values into arrays of their own type, as {@link #widen} would. */
  Mover<A, A> reader();

  /** Writes sums held in arrays of their own type as results, as {@link #narrow} would. */
  Mover<A, A> writer();

  /** Returns the first values as {@link #widen} reads them. */
  default long[] widened(A values, int count) {
    long[] wide = new long[count];
    widen(values, 0, 1, wide, 0, count);
    return wide;
  }

  /** Adds values into a target, in which the sums are known to fit. */
  void add(A source, int from, int step, A target, int to, int count);

  /** Returns a sum of products; tropical integers have {@link TropicalElements#sums}. */
  @Override
  default RunningSum<A> sums() {
    return new WideSums<>(this);
  }

  @Override
  default IntegerElements<A> integers() {
    return this;
  }
}
