package io.faltung.algebra.internal;

import io.faltung.Convolution;
import io.faltung.Method;
import io.faltung.core.Arithmetic;
import io.faltung.core.Complex;
import io.faltung.core.Grid;
import io.faltung.core.Modular;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Dense products of lists, on the primitive kernels where the semiring is a stock one. */
public final class Products {
  private static final int RUN = 64;

  private Products() {}

  /** Returns {@code count} coefficients of a × b from one on, or fewer where the product ends. */
  @SuppressWarnings("unchecked") // Each branch has checked which semiring, and so which T, it has.
  public static <T> List<T> of(Semiring<T> semiring, List<T> a, List<T> b, int from, int count) {
    int kept =
        a.isEmpty() || b.isEmpty()
            ? 0
            : (int) Math.min(count, (long) a.size() + b.size() - 1 - from);
    if (kept <= 0) {
      return List.of();
    }
    int[] start = {from};
    int[] length = {kept};
    Object[] out = new Object[kept];
    Arithmetic arithmetic = Needs.arithmetic(semiring);
    if (semiring instanceof Modular ring) {
      long[] product =
          Convolution.modulo(ring.modulus()).window(start, length).apply(longs(a), longs(b));
      Arrays.setAll(out, i -> product[i]);
    } else if (arithmetic != null) {
      double[] product =
          accurately(
              Convolution.ofDoubles(arithmetic).window(start, length),
              arithmetic == Arithmetic.SUM_PRODUCT,
              doubles(a),
              doubles(b));
      Arrays.setAll(out, i -> product[i]);
    } else if (semiring.equals(Semirings.complex())) {
      double[] product =
          accurately(Convolution.ofComplex().window(start, length), true, pairs(a), pairs(b));
      Arrays.setAll(out, i -> new Complex(product[2 * i], product[2 * i + 1]));
    } else if (semiring.equals(Semirings.booleans())) {
      BitSet product = Convolution.ofBits().window(start, length).apply(bits(a), bits(b)).data();
      Arrays.setAll(out, product::get);
    } else if (semiring.equals(Semirings.integers())) {
      return (List<T>)
          Arrays.asList(
              Convolution.ofBigIntegers()
                  .window(start, length)
                  .apply(
                      ((List<BigInteger>) a).toArray(BigInteger[]::new),
                      ((List<BigInteger>) b).toArray(BigInteger[]::new)));
    } else {
      return Arrays.asList(
          Convolution.over(semiring)
              .window(start, length)
              .apply((T[]) a.toArray(), (T[]) b.toArray()));
    }
    return (List<T>) Arrays.asList(out);
  }

  /**
   * An FFT's error is relative to the largest coefficient, which would erase the small ones of 1 /
   * n!.
   */
  private static double[] accurately(
      Convolution<double[]> convolution, boolean rounds, double[] a, double[] b) {
    return convolution
        .method(!rounds || (isLevel(a) && isLevel(b)) ? Method.AUTO : Method.DIRECT)
        .apply(a, b);
  }

  private static boolean isLevel(double[] values) {
    double least = Double.POSITIVE_INFINITY;
    double greatest = 0;
    for (int at = 0; at < values.length; at += RUN) {
      double peak = 0;
      for (int i = Math.max(0, Math.min(at, values.length - RUN));
          i < Math.min(values.length, at + RUN);
          i++) {
        peak = Math.max(peak, Math.abs(values[i]));
      }
      least = Math.min(least, peak);
      greatest = Math.max(greatest, peak);
    }
    return values.length > 4 * RUN && greatest <= 16 * least;
  }

  private static long[] longs(List<?> values) {
    long[] longs = new long[values.size()];
    Arrays.setAll(longs, i -> (Long) values.get(i));
    return longs;
  }

  private static double[] doubles(List<?> values) {
    return values.stream().mapToDouble(Double.class::cast).toArray();
  }

  private static double[] pairs(List<?> values) {
    return values.stream()
        .map(Complex.class::cast)
        .flatMapToDouble(z -> DoubleStream.of(z.re(), z.im()))
        .toArray();
  }

  private static Grid<BitSet> bits(List<?> values) {
    return Grid.of(
        IntStream.range(0, values.size())
            .filter(i -> (Boolean) values.get(i))
            .collect(BitSet::new, BitSet::set, BitSet::or),
        values.size());
  }
}
