package io.faltung.internal.index;

import io.faltung.core.Arithmetic;
import io.faltung.core.Reference;
import io.faltung.core.Ring;
import io.faltung.core.Semiring;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.Overflow;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Sink;
import io.faltung.internal.element.Elements;
import io.faltung.internal.element.IntegerElements;
import io.faltung.internal.element.ObjectElements;
import io.faltung.internal.element.TropicalElements;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Boxed;
import io.faltung.internal.plan.Domain;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Takes two arrays of a domain to the form in which their convolution is soonest done, and back.
 *
 * @param <A> the array
 * @param domain the semiring
 * @param operation how indices combine; not cyclic, which is an ordinary convolution that wraps
 * @param approach the method that the caller has forced, or AUTO
 */
public record IndexedProduct<A>(Domain<A> domain, IndexOperation operation, Approach approach) {
  /**
   * Returns values as the transform has them under which this convolution is a pointwise product.
   */
  public static double[] spectrum(IndexOperation operation, double[] values) {
    double[] spectrum = values.clone();
    if (operation.isOfBits()) {
      new CubeTransform(operation, Pointwise.REALS).forward(spectrum, 0, spectrum.length);
    } else {
      DivisorTransform.forward(operation, spectrum, spectrum.length);
    }
    return spectrum;
  }

  /** Returns the convolution of two arrays of n entries. */
  @SuppressWarnings("unchecked") // The elements say what A is.
  public A convolve(A a, A b, int n) {
    Elements<A, ?> elements = domain.elements();
    TropicalElements<A> tropical = domain.tropical();
    if (approach == Approach.REFERENCE || n == 0) {
      return boxed(elements, a, b, n, true);
    }
    if (tropical != null) {
      return tropical(tropical, a, b, n);
    }
    if (domain.storage() instanceof RealStorage<A> real) {
      if (domain.reals() == null) {
        return logSum(real, a, b, n);
      }
      return real.narrowed(reals(n, real.bytes()).convolve(real.widened(a), real.widened(b)));
    }
    ExactProduct exact = new ExactProduct(new RingProduct(operation, approach == Approach.DIRECT));
    IntegerElements<A> type = elements.integers();
    if (type != null) {
      if (type.modulus() > 0) {
        return (A) exact.modulo(type.modulus(), (long[]) a, (long[]) b);
      }
      A out = domain.storage().allocate(n);
      type.narrow(exact.longs(type.widened(a, n), type.widened(b, n)), 0, 1, out, 0, n);
      return out;
    }
    if (a instanceof BitSet bits) {
      return (A) bits(exact, bits, (BitSet) b, n);
    }
    if (a instanceof double[] pairs) {
      return (A) complex(pairs, (double[]) b, n);
    }
    if (a instanceof float[] pairs) {
      FloatStorage floats = FloatStorage.INSTANCE;
      return (A) floats.narrowed(complex(floats.widened(pairs), floats.widened((float[]) b), n));
    }
    if (isBig()
        && a instanceof BigInteger[] x
        && b instanceof BigInteger[] y
        && paysToTransform(x, y)) {
      return (A) exact.bigIntegers(x, y);
    }
    return boxed(elements, a, b, n, false);
  }

  private boolean isBig() {
    return domain.elements() instanceof ObjectElements && domain.transforms();
  }

  /**
   * Residues cost the square of the numbers' length for each entry; direct products less, but for
   * more pairs.
   */
  private boolean paysToTransform(BigInteger[] a, BigInteger[] b) {
    return approach == Approach.FFT
        || (approach == Approach.AUTO
            && operation != IndexOperation.PRODUCT
            && operation != IndexOperation.LCM
            && a.length > Math.min(4096, (ExactProduct.bits(a) + (long) ExactProduct.bits(b)) / 8));
  }

  private RealProduct reals(int n, int bytes) {
    return new RealProduct(
        new RingProduct(operation, isDirectForReals(n)), bytes == Double.BYTES ? 1e-9 : 1e-7);
  }

  /** Ranked sums cancel so much that they would mostly be done again exactly. */
  private boolean isDirectForReals(int n) {
    return approach == Approach.DIRECT
        || (approach == Approach.AUTO && n <= (operation == IndexOperation.SUBSET ? 1 << 20 : 64));
  }

  /** Says how arrays of a length are convolved. */
  public String explain(int n) {
    boolean ring = domain.transforms();
    boolean direct =
        !ring
            || approach == Approach.DIRECT
            || ((domain.reals() != null || domain.storage().parts() == 2) && isDirectForReals(n));
    if (approach == Approach.REFERENCE) {
      return "REFERENCE: the generic definition";
    }
    return switch (operation) {
      case XOR -> direct ? "DIRECT: every pair" : "FFT: the Walsh-Hadamard transform";
      case AND, OR ->
          direct ? "DIRECT: three products for each bit" : "FFT: the zeta and Möbius transforms";
      case SUBSET ->
          direct ? "DIRECT: every disjoint pair" : "FFT: the ranked zeta and Möbius transforms";
      case GCD, LCM ->
          direct
              ? "DIRECT: every pair that is kept"
              : "FFT: the zeta and Möbius transforms of divisors";
      default -> "DIRECT: sums over multiples";
    };
  }

  /** Returns the array that changes no other, or throws if there is none. */
  public A unit(A like, int n) {
    return unit(domain.elements(), like, n);
  }

  private <T> A unit(Elements<A, T> elements, A like, int n) {
    Semiring<T> semiring = elements.semiring();
    double[] counts = new double[n];
    if (operation == IndexOperation.GCD) {
      // No number is a multiple of all others, but a ring still has the array whose transform is
      // all ones.
      Arrays.fill(counts, 1);
      DivisorTransform.inverse(operation, counts, n);
    } else if (n > 0) {
      counts[operation == IndexOperation.AND ? n - 1 : 0] = 1;
    }
    A unit = domain.storage().allocateLike(like, n);
    for (int i = 0; i < n; i++) {
      if (counts[i] == 1) {
        elements.setOne(unit, i);
        continue;
      }
      T value = semiring.multiple(semiring.one(), (long) Math.abs(counts[i]));
      if (counts[i] < 0) {
        if (!(semiring instanceof Ring<T> ring)) {
          throw new IllegalArgumentException(
              "GCD has no unit, and so no power 0, without subtraction, which "
                  + domain.name()
                  + " lacks");
        }
        value = ring.negate(value);
      }
      elements.set(unit, i, value);
    }
    return unit;
  }

  private <T> A boxed(Elements<A, T> elements, A a, A b, int n, boolean byDefinition) {
    Boxed<A, T> boxed = new Boxed<>(elements);
    T[] x = boxed.values(a, n);
    T[] y = boxed.values(b, n);
    List<T> values =
        byDefinition
            ? Reference.convolve(
                elements.semiring(),
                Arrays.asList(x),
                Arrays.asList(y),
                (i, j) -> operation.at(i, j, n))
            : Arrays.asList(
                new DirectForms<>(
                        operation, new Runs.OfObjects<>(new ObjectElements<>(elements.semiring())))
                    .convolve(x, y, n));
    A out = domain.storage().allocateLike(a, n);
    boxed.store(values, new Sink<>(domain.storage(), out));
    return out;
  }

  /**
   * Doubles hold every sum of two ints, of two floats well enough to round it, and of two longs
   * below 2^52.
   */
  private A tropical(TropicalElements<A> type, A a, A b, int n) {
    double zero = type.arithmetic().semiring().zero();
    double[] x =
        IntStream.range(0, n)
            .mapToDouble(i -> type.isZero(a, i) ? zero : type.approximate(a, i))
            .toArray();
    double[] y =
        IntStream.range(0, n)
            .mapToDouble(i -> type.isZero(b, i) ? zero : type.approximate(b, i))
            .toArray();
    TropicalElements.Whole<A> whole = type.whole();
    if (whole != null
        && DoubleStream.concat(Arrays.stream(x), Arrays.stream(y))
            .anyMatch(value -> value != zero && Math.abs(value) >= 0x1p52)) {
      return boxed(domain.elements(), a, b, n, false);
    }
    double[] values =
        new DirectForms<>(operation, DoubleRuns.of(type.arithmetic(), x, y)).convolve(x, y, n);
    if (whole == null) {
      return ((RealStorage<A>) domain.storage()).narrowed(values);
    }
    A out = domain.storage().allocate(n);
    for (int i = 0; i < n; i++) {
      whole.set(
          out,
          i,
          values[i] != zero ? (long) values[i] : zero > 0 ? whole.greatest() : ~whole.greatest());
      if (values[i] != zero && (type.isZero(out, i) || type.approximate(out, i) != values[i])) {
        throw Overflow.of("int");
      }
    }
    return out;
  }

  /**
   * As probabilities where no product of two underflows, since sums of positive terms keep their
   * digits.
   */
  private A logSum(RealStorage<A> type, A a, A b, int n) {
    double[] x = type.widened(a);
    double[] y = type.widened(b);
    DoubleSummaryStatistics ofX =
        Arrays.stream(x).filter(value -> value != Double.NEGATIVE_INFINITY).summaryStatistics();
    DoubleSummaryStatistics ofY =
        Arrays.stream(y).filter(value -> value != Double.NEGATIVE_INFINITY).summaryStatistics();
    if (!(ofX.getMax() < Double.POSITIVE_INFINITY && ofY.getMax() < Double.POSITIVE_INFINITY)) {
      return boxed(domain.elements(), a, b, n, true);
    }
    if (ofX.getCount() == 0
        || ofY.getCount() == 0
        || ofX.getMax() - ofX.getMin() + ofY.getMax() - ofY.getMin() > 700) {
      return type.narrowed(
          new DirectForms<>(operation, DoubleRuns.of(Arithmetic.LOG_SUM, x, y)).convolve(x, y, n));
    }
    Arrays.setAll(x, i -> Math.exp(x[i] - ofX.getMax()));
    Arrays.setAll(y, i -> Math.exp(y[i] - ofY.getMax()));
    double[] sums = new DirectForms<>(operation, DoubleRuns.sumProduct(0)).convolve(x, y, n);
    Arrays.setAll(sums, i -> Math.log(sums[i]) + ofX.getMax() + ofY.getMax());
    return type.narrowed(sums);
  }

  private static BitSet bits(ExactProduct exact, BitSet a, BitSet b, int n) {
    long[] counts =
        exact.longs(
            LongStream.range(0, n).map(i -> a.get((int) i) ? 1 : 0).toArray(),
            LongStream.range(0, n).map(i -> b.get((int) i) ? 1 : 0).toArray());
    BitSet out = new BitSet(n);
    IntStream.range(0, n).filter(i -> counts[i] > 0).forEach(out::set);
    return out;
  }

  private double[] complex(double[] a, double[] b, int n) {
    double[] out = new double[2 * n];
    double[] x = new double[n];
    double[] y = new double[n];
    for (int parts = 0; parts < 4; parts++) {
      DoubleStorage.INSTANCE.move(a, parts / 2, 2, x, 0, n);
      DoubleStorage.INSTANCE.move(b, parts % 2, 2, y, 0, n);
      double[] product = reals(n, Double.BYTES).convolve(x, y);
      for (int i = 0; i < n; i++) {
        out[2 * i + Integer.bitCount(parts) % 2] += parts == 3 ? -product[i] : product[i];
      }
    }
    return out;
  }
}
