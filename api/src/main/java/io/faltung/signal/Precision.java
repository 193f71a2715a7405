package io.faltung.signal;

import io.faltung.Convolution;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.RealStorage;

/**
 * Floats or doubles, as far as a resampler needs to know.
 *
 * @param <A> the array
 */
record Precision<A>(Convolution<A> convolution, RealStorage<A> storage) {
  static final Precision<double[]> DOUBLES =
      new Precision<>(Convolution.ofDoubles(), DoubleStorage.INSTANCE);
  static final Precision<float[]> FLOATS =
      new Precision<>(Convolution.ofFloats(), FloatStorage.INSTANCE);

  A array(long length) {
    if (length > Integer.MAX_VALUE - 8) {
      throw new IllegalArgumentException(
          length + " samples are beyond Java's largest array; use a stream, in smaller pieces");
    }
    return storage.allocate((int) length);
  }
}
