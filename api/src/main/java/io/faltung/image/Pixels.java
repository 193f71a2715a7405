package io.faltung.image;

import io.faltung.Convolution;
import io.faltung.core.Complex;
import io.faltung.core.Grid;
import io.faltung.fft.Fft;
import java.util.Objects;

/**
 * The loops over samples that need to know whether those are floats or doubles.
 *
 * @param <A> the array
 */
interface Pixels<A> {
  Convolution<A> convolution();

  Fft<A> fft(int[] shape);

  /** Returns the distance from 1 to the next value. */
  double epsilon();

  double smallestNormal();

  A allocate(int count);

  int length(A array);

  double get(A array, int index);

  void set(A array, int index, double value);

  /** Copies a run to doubles. */
  void widen(A source, int from, double[] target, int to, int count);

  /** Rounds a run of doubles. */
  void narrow(double[] source, int from, A target, int to, int count);

  /** The least and the greatest of some values. Both are NaN if any value is. */
  record Range(double least, double most) {
    boolean isFinite() {
      return Double.isFinite(least) && Double.isFinite(most);
    }
  }

  /** Returns the range of an array that is not empty. */
  Range range(A values);

  /** Divides each value by the root of a square, and keeps it within ±1. */
  void divideByRoots(A values, A squares);

  /** Returns the nearest value of the type. */
  double rounded(double value);

  /** Takes a constant from each value, and multiplies the rest by a factor. */
  void subtractAndScale(A values, double constant, double factor);

  /** Adds an array times a factor into another. */
  void addScaled(A values, double factor, A sums);

  /** Returns the sum of the squares of a run, to three digits. */
  double sumOfSquares(A values, int from, int to);

  /** Returns the sum of the products of an array of complex numbers with a run of others. */
  Complex dot(A weights, A values, int from);

  /**
   * Multiplies a spectrum by the conjugate of another, and divides each product by its magnitude,
   * or by a floor if that is more. In floats the floor is at least 10⁻⁶.
   *
   * @return whether all products were small enough for that; if not, the spectrum is spoilt
   */
  boolean phaseDifference(A spectrum, A other, double floor);

  /** Adds a run into another. */
  void add(A source, int from, A target, int to, int count);

  /** Replaces each divisor by its dividend over it, once it is shifted and kept above a floor. */
  void divide(A dividends, A divisors, double shift, double floor);

  /** Multiplies each value by two factors, and keeps it above a floor. */
  void multiply(A values, A factors, A moreFactors, double floor);

  /**
   * Copies to each place of a row, from the first that is given, the sample that it names, unless
   * that is −1.
   */
  void gather(A source, int from, int[] places, int first, A row, int at);

  /**
   * The transpose of {@link #gather}: adds each of a row's values to the sample that its place
   * names.
   */
  void scatter(A row, int at, int[] places, int first, A target, int to);

  /** Multiplies a spectrum by another, or by its conjugate. */
  void multiplySpectra(A spectrum, A by, boolean conjugate);

  /**
   * Moves each value on by a share of its step from an earlier one, which it then replaces. None
   * falls below a tenth of itself.
   */
  void extrapolate(A values, A earlier, double share);

  /**
   * Replaces each change by a value less its start, and returns the new changes' projection onto
   * the old.
   */
  double projectChange(A values, A starts, A changes);

  /** Sets each of an array's values to that of another, less a constant. */
  void subtract(A source, double constant, A target);

  void clear(A array);

  /** Throws unless a grid has one number for each element. */
  default void requireReal(String what, Grid<A> grid) {
    if (length(Objects.requireNonNull(grid, what).data()) != grid.size()) {
      throw new IllegalArgumentException("the " + what + " is complex, and must be real");
    }
  }

  /** Returns the mean of the finite values, or 0 if there is none. */
  default double finiteMean(A values) {
    double sum = 0;
    int count = 0;
    // Scaling by a power of two keeps the sum finite, and changes no digit.
    for (int i = 0; i < length(values); i++) {
      double value = get(values, i);
      if (Double.isFinite(value)) {
        sum += value * 0x1p-32;
        count++;
      }
    }
    return count == 0 ? 0 : sum / count * 0x1p32;
  }
}
