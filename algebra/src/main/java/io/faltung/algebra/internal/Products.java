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
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/** Dense products of lists, on the primitive kernels where the semiring is a stock one. */
public final class Products {
  private static final int RUN = 64;

  private Products() {}

  /** One kind of product of two arrays, in any semiring. */
  public interface Kind {
    /** Returns the product. */
    <A> Grid<A> of(Convolution<A> convolution, Grid<A> a, Grid<A> b);
  }

  /** Returns {@code count} coefficients of a × b from one on, or fewer where the product ends. */
  public static <T> List<T> of(Semiring<T> semiring, List<T> a, List<T> b, int from, int count) {
    int kept =
        a.isEmpty() || b.isEmpty()
            ? 0
            : (int) Math.min(count, (long) a.size() + b.size() - 1 - from);
    return kept <= 0
        ? List.of()
        : of(
            semiring,
            a,
            b,
            new Kind() {
              @Override
              public <A> Grid<A> of(Convolution<A> convolution, Grid<A> x, Grid<A> y) {
                return convolution.window(new int[] {from}, new int[] {kept}).apply(x, y);
              }
            });
  }

  /**
   * Tells whether long products go by an exact transform, so that zeros between the terms cost
   * little.
   */
  public static boolean transforms(Semiring<?> semiring) {
    return semiring instanceof Modular
        || semiring.equals(Semirings.integers())
        || semiring.equals(Fractions.FIELD)
        || semiring.equals(Semirings.booleans());
  }

  /** Returns a kind of product of two lists. */
  @SuppressWarnings("unchecked") // Each branch has checked which semiring, and so which T, it has.
  public static <T> List<T> of(Semiring<T> semiring, List<T> a, List<T> b, Kind kind) {
    Arithmetic arithmetic = Needs.arithmetic(semiring);
    if (semiring instanceof Modular ring) {
      long[] product =
          kind.of(Convolution.modulo(ring.modulus()), Grid.of(longs(a)), Grid.of(longs(b))).data();
      return (List<T>) ResidueList.of(product);
    }
    if (arithmetic != null) {
      double[] x = doubles(a);
      double[] y = doubles(b);
      double[] product =
          kind.of(
                  accurate(
                      Convolution.ofDoubles(arithmetic),
                      arithmetic == Arithmetic.SUM_PRODUCT,
                      x,
                      y),
                  Grid.of(x),
                  Grid.of(y))
              .data();
      return boxed(product.length, i -> product[i]);
    }
    if (semiring.equals(Semirings.complex())) {
      double[] x = pairs(a);
      double[] y = pairs(b);
      double[] product =
          kind.of(
                  accurate(Convolution.ofComplex(), true, x, y),
                  Grid.of(x, a.size()),
                  Grid.of(y, b.size()))
              .data();
      return boxed(product.length / 2, i -> new Complex(product[2 * i], product[2 * i + 1]));
    }
    if (semiring.equals(Semirings.booleans())) {
      Grid<BitSet> product = kind.of(Convolution.ofBits(), bits(a), bits(b));
      return boxed(product.size(), product.data()::get);
    }
    if (semiring.equals(Semirings.integers())) {
      return (List<T>) integers((List<BigInteger>) a, (List<BigInteger>) b, kind);
    }
    if (semiring.equals(Fractions.FIELD) && Math.min(a.size(), b.size()) > 2) {
      Fractions x = Fractions.of((List<BigFraction>) a);
      Fractions y = Fractions.of((List<BigFraction>) b);
      return (List<T>)
          new Fractions(
                  integers(x.numerators(), y.numerators(), kind),
                  x.denominator().multiply(y.denominator()))
              .values();
    }
    return Arrays.asList(
        kind.of(
                Convolution.over(semiring),
                Grid.of((T[]) a.toArray(), a.size()),
                Grid.of((T[]) b.toArray(), b.size()))
            .data());
  }

  @SuppressWarnings("unchecked") // The caller knows what T is.
  private static <T> List<T> boxed(int count, IntFunction<Object> value) {
    Object[] values = new Object[count];
    Arrays.setAll(values, value);
    return (List<T>) Arrays.asList(values);
  }

  private static List<BigInteger> integers(List<BigInteger> a, List<BigInteger> b, Kind kind) {
    if (longest(a) + longest(b) < 63) {
      try {
        long[] product =
            kind.of(Convolution.ofLongs(), Grid.of(longs(a)), Grid.of(longs(b))).data();
        return boxed(product.length, i -> BigInteger.valueOf(product[i]));
      } catch (ArithmeticException overflow) {
        // Each term fits, but some sum does not.
      }
    }
    return Arrays.asList(
        kind.of(
                Convolution.ofBigIntegers(),
                Grid.of(a.toArray(BigInteger[]::new), a.size()),
                Grid.of(b.toArray(BigInteger[]::new), b.size()))
            .data());
  }

  private static long longest(List<BigInteger> values) {
    return values.stream().mapToInt(BigInteger::bitLength).max().orElse(0);
  }

  /** Returns the sum of the products of two lists' values, one by one. */
  @SuppressWarnings("unchecked") // The semiring says what T is.
  public static <T> T dot(Semiring<T> semiring, List<T> a, List<T> b) {
    if (semiring.equals(Fractions.FIELD) && a.size() > 2) {
      Fractions x = Fractions.of((List<BigFraction>) a);
      Fractions y = Fractions.of((List<BigFraction>) b);
      return (T)
          Fractions.reduced(
              dot(Semirings.integers(), x.numerators(), y.numerators()),
              x.denominator().multiply(y.denominator()));
    }
    T sum = semiring.zero();
    for (int i = 0; i < a.size(); i++) {
      sum = semiring.plus(sum, semiring.times(a.get(i), b.get(i)));
    }
    return sum;
  }

  /**
   * * A transform may cost small coefficients seven digits, which a recurrence on them would
   * compound.
   */
  private static Convolution<double[]> accurate(
      Convolution<double[]> convolution, boolean rounds, double[] a, double[] b) {
    return convolution.method(!rounds || (isLevel(a) && isLevel(b)) ? Method.AUTO : Method.DIRECT);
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
    return ResidueList.longs(values, values.size());
  }

  /** Returns a view of some coefficients up to the last that is not zero. */
  public static <T> List<T> withoutFinalZeros(Semiring<T> semiring, List<T> coefficients) {
    int length = coefficients.size();
    while (length > 0 && semiring.isZero(coefficients.get(length - 1))) {
      length--;
    }
    return coefficients.subList(0, length);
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
