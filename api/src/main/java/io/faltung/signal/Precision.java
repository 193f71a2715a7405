package io.faltung.signal;

import io.faltung.Convolution;
import io.faltung.Kernels;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * Floats or doubles, as far as a resampler needs to know.
 *
 * @param <A> the array
 */
record Precision<A>(
    Convolution<A> convolution,
    IntFunction<A> allocate,
    Function<double[], A> narrow,
    Function<A, double[]> widen) {
  static final Precision<double[]> DOUBLES =
      new Precision<>(Convolution.ofDoubles(), double[]::new, values -> values, values -> values);

  static final Precision<float[]> FLOATS =
      new Precision<>(
          Convolution.ofFloats(),
          float[]::new,
          Kernels::toFloats,
          values -> {
            double[] wide = new double[values.length];
            Arrays.setAll(wide, i -> values[i]);
            return wide;
          });

  A array(long length) {
    if (length > Integer.MAX_VALUE - 8) {
      throw new IllegalArgumentException(
          length + " samples are beyond Java's largest array; use a stream, in smaller pieces");
    }
    return allocate.apply((int) length);
  }
}
