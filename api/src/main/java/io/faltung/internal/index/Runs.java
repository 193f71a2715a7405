package io.faltung.internal.index;

import io.faltung.core.Semiring;
import io.faltung.core.internal.Storage;
import io.faltung.internal.element.ObjectElements;
import java.util.Arrays;

/**
 * A semiring's operations on runs of an array, which the direct forms are made of.
 *
 * @param <A> the array
 */
interface Runs<A> {
  Storage<A> storage();

  /** Returns an array of the semiring's zero. */
  A zeros(int count);

  boolean isZero(A values, int index);

  /** Adds one run to another. */
  void add(A out, int at, A values, int from, int count);

  /** Adds a ⊗ b, element by element. A step may be 0. */
  void addProducts(
      A out, int at, int step, A a, int i, int aStep, A b, int j, int bStep, int count);

  /** Those of any semiring. */
  record OfObjects<T>(ObjectElements<T> storage) implements Runs<T[]> {
    @Override
    public T[] zeros(int count) {
      T[] zeros = storage.allocate(count);
      Arrays.fill(zeros, storage.semiring().zero());
      return zeros;
    }

    @Override
    public boolean isZero(T[] values, int index) {
      return false;
    }

    @Override
    public void add(T[] out, int at, T[] values, int from, int count) {
      storage.add(values, from, 1, out, at, count);
    }

    @Override
    public void addProducts(
        T[] out, int at, int step, T[] a, int i, int aStep, T[] b, int j, int bStep, int count) {
      Semiring<T> semiring = storage.semiring();
      for (int k = 0; k < count; k++) {
        out[at + k * step] =
            semiring.plus(out[at + k * step], semiring.times(a[i + k * aStep], b[j + k * bStep]));
      }
    }
  }
}
