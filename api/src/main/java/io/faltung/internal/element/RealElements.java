package io.faltung.internal.element;

import io.faltung.core.Arithmetic;
import io.faltung.core.Semiring;
import io.faltung.core.internal.RealStorage;
import org.jspecify.annotations.Nullable;

/**
 * Doubles or floats. The reference works in doubles, and each result is rounded as it is stored.
 *
 * @param <A> the array
 * @param storage that of doubles or of floats
 * @param arithmetic the semiring
 */
public record RealElements<A>(RealStorage<A> storage, Arithmetic arithmetic)
    implements Elements<A, Double> {
  /** Returns the name that messages use. */
  public String name() {
    return arithmetic + (storage.bytes() == Double.BYTES ? " on doubles" : " on floats");
  }

  @Override
  public Semiring<Double> semiring() {
    return arithmetic.semiring();
  }

  @Override
  public Double get(A array, int index) {
    return storage.get(array, index);
  }

  @Override
  public void set(A array, int index, Double value) {
    storage.set(array, index, value);
  }

  @Override
  public @Nullable Double constant(Object value, A like) {
    return value instanceof Number number ? Double.valueOf(number.doubleValue()) : null;
  }

  @Override
  public RunningSum<A> sums() {
    return arithmetic == Arithmetic.LOG_SUM ? new LogSums<>(storage) : Elements.super.sums();
  }

  @Override
  public @Nullable RealStorage<A> reals() {
    return arithmetic == Arithmetic.SUM_PRODUCT ? storage : null;
  }
}
