package io.faltung.internal.element;

import io.faltung.core.Arithmetic;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Storage;
import io.faltung.simd.internal.KeyLeaves;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the algorithms need to know of one array type in min-plus, max-plus or max-min.
 *
 * @param <A> the array
 */
public abstract class TropicalElements<A> {
  TropicalElements() {}

  /** Returns which of the three this is. */
  public abstract Arithmetic arithmetic();

  /** Returns how the elements are held. */
  public abstract Storage<A> storage();

  /** Returns the storage of the integers that {@link KeyLeaves} maps this type to. */
  public abstract Storage<?> keys();

  /** Tells whether a value is the semiring's zero. */
  public abstract boolean isZero(A values, int index);

  /** Tells whether two values are equal, which NaN is not even to itself. */
  public abstract boolean same(A a, int i, A b, int j);

  /** Tells whether a[i] ⊗ b[j] is values[k], counting NaN as itself. */
  public abstract boolean gives(A a, int i, A b, int j, A values, int k);

  /**
   * Returns a bit for each of up to 64 values from {@code first} on: whether values[k] is a[k − j]
   * ⊗ b[j].
   */
  public abstract long givers(A a, A b, int j, A values, int first, int count);

  /**
   * Returns the mover that multiplies forward runs by one value, or null if that is the identity.
   */
  public abstract @Nullable Mover<A, A> times(A values, int index);

  /** Returns a new sum of no terms. */
  public abstract RunningSum<A> sums();

  /** Returns a value as a double, which may round it. */
  public abstract double approximate(A values, int index);

  /** Replaces each value by the best from there to the end. */
  public abstract void bestOfSuffixes(A values);

  /**
   * Returns the first index, from {@code from} on, at which the best of a range of samples, times
   * that bound, cannot beat the worst of a range of outputs. The bounds only get worse.
   */
  public abstract int firstLoser(A bounds, int from, A sampleRange, A outputRange);

  /** Returns these as whole numbers, or null if they are floating-point ones. */
  public @Nullable Whole<A> whole() {
    return null;
  }

  /**
   * The loops with which a finite value stands in for the zero, which would wrap in a sum.
   *
   * @param <A> ints or longs
   */
  public interface Whole<A> {
    /** Returns the type's greatest value. */
    long greatest();

    /** Returns one element. */
    long get(A values, int index);

    /** Stores one element. */
    void set(A values, int index, long value);

    /** Replaces each zero among the first values, and returns the worst of the others. */
    long replaceZeros(A values, int count, long standIn);

    /** Sets to zero each value of a run that is no better than a limit. */
    void restoreZeros(A values, int from, int to, long limit);
  }

  /** Returns the taps of the flipped kernel that are not zero. */
  public final int[] support(A kernel, int taps) {
    return IntStream.range(0, taps).filter(tap -> !isZero(kernel, taps - 1 - tap)).toArray();
  }
}
