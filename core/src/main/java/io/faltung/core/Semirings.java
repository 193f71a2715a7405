package io.faltung.core;

import java.math.BigInteger;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/** The stock semirings. Each but {@link #modulo} is a single instance. */
public final class Semirings {
  private static final double INF = Double.POSITIVE_INFINITY;

  /** These are made on first use, since linking their lambdas takes a new JVM milliseconds. */
  private static final class StarSemirings {
    static final StarSemiring<Boolean> BOOLEANS =
        new FromFunctions<>("boolean", false, true, (a, b) -> a || b, (a, b) -> a && b, a -> true);
    static final StarSemiring<Double> MIN_PLUS =
        tropical("min-plus", INF, 0, Math::min, Double::sum, a -> a >= 0 ? 0 : a - INF);
    static final StarSemiring<Double> MAX_PLUS =
        tropical("max-plus", -INF, 0, Math::max, Double::sum, a -> a <= 0 ? 0 : a + INF);
    static final StarSemiring<Double> MAX_MIN =
        tropical("max-min", -INF, INF, Math::max, Math::min, a -> Math.max(a, INF));
    static final StarSemiring<Double> LOG_SUM =
        new FromFunctions<>(
            "log-sum",
            -INF,
            0.0,
            Semirings::logAdd,
            (a, b) -> Double.isInfinite(a) && a == -b ? -INF : a + b,
            a -> a >= 0 ? INF : -Math.log(-Math.expm1(a)));
  }

  private static final Ring<BigInteger> INTEGERS = new Integers();
  private static final Field<Double> REALS = new Reals();
  private static final Field<Complex> COMPLEX = new Complexes();

  private Semirings() {}

  /** Returns or and and. */
  public static StarSemiring<Boolean> booleans() {
    return StarSemirings.BOOLEANS;
  }

  /** Returns the integers, without bound. */
  public static Ring<BigInteger> integers() {
    return INTEGERS;
  }

  /** Returns IEEE 754 doubles under + and ×. The laws hold up to rounding. */
  public static Field<Double> reals() {
    return REALS;
  }

  /** Returns the complex numbers. The laws hold up to rounding. */
  public static Field<Complex> complex() {
    return COMPLEX;
  }

  /** Returns the integers modulo {@code m}, which is from 1 to 2^62. */
  public static Modular modulo(long m) {
    return new Modular(m);
  }

  /** Returns least costs: min and +. The zero, +∞, absorbs anything, −∞ and NaN included. */
  public static StarSemiring<Double> minPlus() {
    return StarSemirings.MIN_PLUS;
  }

  /** Returns greatest gains: max and +. The zero, −∞, absorbs anything, +∞ and NaN included. */
  public static StarSemiring<Double> maxPlus() {
    return StarSemirings.MAX_PLUS;
  }

  /** Returns bottlenecks: max and min. The zero, −∞, absorbs anything, NaN included. */
  public static StarSemiring<Double> maxMin() {
    return StarSemirings.MAX_MIN;
  }

  /** Returns log-probabilities: log(eᵃ + eᵇ) and +. The zero is −∞. */
  public static StarSemiring<Double> logSum() {
    return StarSemirings.LOG_SUM;
  }

  private static double logAdd(double a, double b) {
    double high = Math.max(a, b);
    return Double.isFinite(high) ? high + Math.log1p(Math.exp(Math.min(a, b) - high)) : high;
  }

  private static StarSemiring<Double> tropical(
      String name,
      double zero,
      double one,
      DoubleBinaryOperator plus,
      DoubleBinaryOperator times,
      DoubleUnaryOperator star) {
    return new FromFunctions<>(
        name,
        zero,
        one,
        plus::applyAsDouble,
        (a, b) -> a == zero || b == zero ? zero : times.applyAsDouble(a, b),
        star::applyAsDouble);
  }

  private record FromFunctions<T>(
      String name,
      T zero,
      T one,
      BinaryOperator<T> sum,
      BinaryOperator<T> product,
      UnaryOperator<T> closure)
      implements StarSemiring<T> {
    @Override
    public T plus(T a, T b) {
      return sum.apply(a, b);
    }

    @Override
    public T times(T a, T b) {
      return product.apply(a, b);
    }

    @Override
    public T star(T a) {
      return closure.apply(a);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private record Integers() implements Ring<BigInteger> {
    @Override
    public BigInteger zero() {
      return BigInteger.ZERO;
    }

    @Override
    public BigInteger one() {
      return BigInteger.ONE;
    }

    @Override
    public BigInteger plus(BigInteger a, BigInteger b) {
      return a.add(b);
    }

    @Override
    public BigInteger times(BigInteger a, BigInteger b) {
      return a.multiply(b);
    }

    @Override
    public BigInteger negate(BigInteger a) {
      return a.negate();
    }
  }

  private record Reals() implements Field<Double> {
    @Override
    public Double zero() {
      return 0.0;
    }

    @Override
    public Double one() {
      return 1.0;
    }

    @Override
    public Double plus(Double a, Double b) {
      return a + b;
    }

    @Override
    public Double times(Double a, Double b) {
      return a * b;
    }

    @Override
    public Double negate(Double a) {
      return -a;
    }

    @Override
    public Double inverse(Double a) {
      return 1 / a;
    }

    @Override
    public Double divide(Double a, Double b) {
      return a / b;
    }

    @Override
    public boolean isZero(Double a) {
      return a == 0;
    }
  }

  private record Complexes() implements Field<Complex> {
    @Override
    public Complex zero() {
      return new Complex(0, 0);
    }

    @Override
    public Complex one() {
      return new Complex(1, 0);
    }

    @Override
    public Complex plus(Complex a, Complex b) {
      return a.plus(b);
    }

    @Override
    public Complex times(Complex a, Complex b) {
      return a.times(b);
    }

    @Override
    public Complex negate(Complex a) {
      return new Complex(-a.re(), -a.im());
    }

    @Override
    public Complex inverse(Complex a) {
      double abs = a.abs();
      return new Complex(a.re() / abs / abs, -a.im() / abs / abs);
    }

    @Override
    public boolean isZero(Complex a) {
      return a.re() == 0 && a.im() == 0;
    }
  }
}
