package io.faltung.internal.index;

import io.faltung.core.internal.InfiniteTerms;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.function.DoubleToLongFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * Sum-product on doubles, in which each output is accurate beside its own terms. Where a
 * transform's rounding may be too large for that, the job is done again in exact integers.
 *
 * @param tolerance the error that is allowed, over the sum of an output's terms' magnitudes
 */
record RealProduct(RingProduct ring, double tolerance) {
  double[] convolve(double[] a, double[] b) {
    if (isFinite(a) && isFinite(b)) {
      return finite(a, b);
    }
    DoubleUnaryOperator cleared = value -> Double.isFinite(value) ? value : 0;
    double[] out = finite(map(a, cleared), map(b, cleared));

    long[] counts = ofNonFiniteTerms(a, b, value -> 1);
    long[] signs = ofNonFiniteTerms(a, b, value -> (long) InfiniteTerms.sign(value));
    for (int i = 0; i < out.length; i++) {
      out[i] = counts[i] > 0 ? InfiniteTerms.sum((double) counts[i], (double) signs[i]) : out[i];
    }
    return out;
  }

  private static boolean isFinite(double[] values) {
    return Arrays.stream(values).allMatch(Double::isFinite);
  }

  private static double[] map(double[] values, DoubleUnaryOperator function) {
    double[] mapped = new double[values.length];
    for (int i = 0; i < mapped.length; i++) {
      mapped[i] = function.applyAsDouble(values[i]);
    }
    return mapped;
  }

  private long[] count(double[] a, DoubleToLongFunction ofA, double[] b, DoubleToLongFunction ofB) {
    return new ExactProduct(ring)
        .longs(
            Arrays.stream(a).mapToLong(ofA).toArray(), Arrays.stream(b).mapToLong(ofB).toArray());
  }

  /** Sums a function of both factors over the terms in which one is not finite. */
  private long[] ofNonFiniteTerms(double[] a, double[] b, DoubleToLongFunction function) {
    DoubleToLongFunction finite = value -> Double.isFinite(value) ? function.applyAsLong(value) : 0;
    long[] all = count(a, function, b, function);
    long[] plain = count(a, finite, b, finite);
    Arrays.setAll(all, i -> all[i] - plain[i]);
    return all;
  }

  private double[] run(double[] a, double[] b, Pointwise pointwise) {
    double[] out = a.clone();
    ring.convolve(out, b.clone(), a.length, pointwise);
    return out;
  }

  /**
   * Transforms, and checks each output's error bound against the sum of its terms' magnitudes. An
   * output that fails is zero if it has no term; otherwise the whole job is done exactly.
   */
  private double[] finite(double[] a, double[] b) {
    double[] out = run(a, b, Pointwise.REALS);
    if (ring.direct() || ring.operation() == IndexOperation.PRODUCT) {
      return out;
    }
    double[] x = map(a, Math::abs);
    double[] y = map(b, Math::abs);
    double[] own = Arrays.equals(a, x) && Arrays.equals(b, y) ? out : run(x, y, Pointwise.REALS);
    double[] scales =
        ring.operation() == IndexOperation.XOR
            ? new double[] {norm(x) * norm(y)}
            : run(x, y, new Pointwise(0, true));
    // Each level rounds once; sums over divisors are longer, and their errors grow about as a
    // random walk does.
    double error =
        2
            * Math.ulp(1.0)
            * (ring.operation().isOfBits()
                ? Integer.numberOfTrailingZeros(a.length) + 2
                : 8 + Math.sqrt(a.length) / 8);
    long[] terms = null;
    for (int i = 0; i < out.length; i++) {
      if (!(error * scales[i % scales.length] + 0x1p-1000 < tolerance * own[i])
          || !Double.isFinite(own[i])) {
        terms =
            terms != null
                ? terms
                : count(a, value -> value == 0 ? 0 : 1, b, value -> value == 0 ? 0 : 1);
        if (terms[i] > 0) {
          return exactly(a, b);
        }
        out[i] = 0;
      }
    }
    return out;
  }

  private static double norm(double[] magnitudes) {
    double peak = Math.max(Double.MIN_NORMAL, Arrays.stream(magnitudes).max().orElse(0));
    return peak
        * Math.sqrt(Arrays.stream(magnitudes).map(size -> size / peak * (size / peak)).sum());
  }

  /** Scales both arrays to whole numbers, convolves those exactly, and rounds once. */
  private double[] exactly(double[] a, double[] b) {
    int unitOfA = unit(a);
    int unitOfB = unit(b);
    return Arrays.stream(new ExactProduct(ring).bigIntegers(whole(a, unitOfA), whole(b, unitOfB)))
        .mapToDouble(
            value -> {
              int dropped = Math.max(0, value.bitLength() - 128);
              return Math.scalb(
                  value.shiftRight(dropped).doubleValue(), dropped + unitOfA + unitOfB);
            })
        .toArray();
  }

  private static long significand(double value) {
    return (long) Math.scalb(value, 52 - Math.getExponent(value));
  }

  /** Returns the greatest power of two of which every value is a multiple. */
  private static int unit(double[] values) {
    return Arrays.stream(values)
        .filter(value -> value != 0)
        .mapToInt(
            value -> Math.getExponent(value) - 52 + Long.numberOfTrailingZeros(significand(value)))
        .min()
        .orElse(0);
  }

  private static BigInteger[] whole(double[] values, int unit) {
    return Arrays.stream(values)
        .mapToObj(
            value ->
                BigInteger.valueOf(significand(value))
                    .shiftLeft(Math.getExponent(value) - 52 - unit))
        .toArray(BigInteger[]::new);
  }
}
