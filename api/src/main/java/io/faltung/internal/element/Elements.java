package io.faltung.internal.element;

import io.faltung.core.Semiring;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Storage;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * How an array type stands for the values of a semiring.
 *
 * @param <A> the array
 * @param <T> the values, as the reference sees them
 */
public interface Elements<A, T> {
  /** Returns how the elements are held. */
  Storage<A> storage();

  /** Returns the semiring in which the reference works. */
  Semiring<T> semiring();

  /** Returns one element's value. */
  T get(A array, int index);

  /** Stores a value, or throws if it does not fit. */
  void set(A array, int index, T value);

  /** Returns the value of a constant boundary, or null if it is not one of this type's. */
  @Nullable T constant(Object value, A like);

  /** Throws if no array holds this shape, though its elements can be counted. */
  default void requireRoom(int[] shape) {}

  /** Returns the storage if this is sum-product on doubles or floats, and otherwise null. */
  default @Nullable RealStorage<A> reals() {
    return null;
  }

  /** Conjugates every element in place, where that means anything. */
  default void conjugate(A array) {}

  /** Returns the whole number that a constant holds exactly, or null. */
  static @Nullable BigInteger whole(Object value) {
    if (value instanceof Double || value instanceof Float) {
      double real = ((Number) value).doubleValue();
      return Double.isFinite(real) && real == Math.rint(real)
          ? new BigDecimal(real).toBigInteger()
          : null;
    }
    if (value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte) {
      return BigInteger.valueOf(((Number) value).longValue());
    }
    return value instanceof BigInteger big ? big : null;
  }

  /**
   * Stores the semiring's one, or in integers, which have no infinity for max-min, the value that
   * serves as well.
   */
  default void setOne(A array, int index) {
    set(array, index, semiring().one());
  }

  /** Returns a new sum of no terms. Unless a type has better, it boxes each value. */
  default RunningSum<A> sums() {
    return new RunningSum<>() {
      private T sum = semiring().zero();

      @Override
      public void add(A samples, int at, int step, A taps, int from, int count) {
        for (int i = 0; i < count; i++) {
          sum =
              semiring()
                  .plus(sum, semiring().times(get(samples, at + i * step), get(taps, from + i)));
        }
      }

      @Override
      public void finish(A out, int at) {
        set(out, at, sum);
        sum = semiring().zero();
      }
    };
  }

  /** Returns these if they are ints or longs, and otherwise null. */
  default @Nullable IntegerElements<A> integers() {
    return null;
  }
}
