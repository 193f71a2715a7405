package io.faltung.internal.element;

import io.faltung.core.Semiring;
import io.faltung.core.internal.Storage;
import java.lang.reflect.Array;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * Arrays of a semiring's own values. Working arrays are {@code Object[]}; results take the signal's
 * class.
 */
public record ObjectElements<T>(Semiring<T> semiring) implements Elements<T[], T>, Storage<T[]> {
  @Override
  public Storage<T[]> storage() {
    return this;
  }

  @Override
  @SuppressWarnings("unchecked")
  public T[] allocate(int count) {
    return (T[]) new Object[count];
  }

  @Override
  @SuppressWarnings("unchecked")
  public T[] allocateLike(T[] like, int count) {
    return (T[]) Array.newInstance(like.getClass().getComponentType(), count);
  }

  @Override
  public boolean isPrimitive() {
    return false;
  }

  @Override
  public int length(T[] array) {
    return array.length;
  }

  @Override
  public void move(T[] source, int from, int step, T[] target, int to, int count) {
    for (int i = 0; i < count; i++) {
      target[to + i] = get(source, from + i * step);
    }
  }

  @Override
  public T get(T[] array, int index) {
    return array[index];
  }

  @Override
  public void set(T[] array, int index, T value) {
    array[index] = value;
  }

  /**
   * A literal such as {@code constant(5)} arrives as a long, and is read as the array's own
   * numbers.
   */
  @Override
  @SuppressWarnings("unchecked") // Checked against the array's class.
  public @Nullable T constant(Object value, T[] like) {
    Class<?> type = like.getClass().getComponentType();
    BigInteger whole = Elements.whole(value);
    Object converted = value;
    if (type == Double.class && value instanceof Number number) {
      converted = number.doubleValue();
    } else if (whole != null && type == BigInteger.class) {
      converted = whole;
    } else if (whole != null && type == Integer.class && whole.bitLength() < 32) {
      converted = whole.intValue();
    } else if (whole != null && type == Long.class && whole.bitLength() < 64) {
      converted = whole.longValue();
    }
    return type.isInstance(converted) ? (T) converted : null;
  }

  /** Returns a new sum of no terms. */
  @Override
  public RunningSum<T[]> sums() {
    return new RunningSum<>() {
      private T sum = semiring.zero();

      @Override
      public void add(T[] samples, int at, int step, T[] taps, int from, int count) {
        for (int i = 0; i < count; i++) {
          sum = semiring.plus(sum, semiring.times(samples[at + i * step], taps[from + i]));
        }
      }

      @Override
      public void finish(T[] out, int at) {
        out[at] = sum;
        sum = semiring.zero();
      }
    };
  }

  /** Adds values into a target. */
  public void add(T[] source, int from, int step, T[] target, int to, int count) {
    for (int i = 0; i < count; i++) {
      target[to + i] = semiring().plus(target[to + i], source[from + i * step]);
    }
  }
}
