package io.faltung;

import java.util.function.DoubleUnaryOperator;

/**
 * A symmetric taper for the design of filters, with the values of {@code scipy.signal.windows}. A
 * window that falls more gently gives a deeper stop band and a wider edge.
 */
public final class WindowFunction {
  private final String name;

  /** The height at an angle that goes from −π at the first tap to π at the last. */
  private final DoubleUnaryOperator height;

  private WindowFunction(String name, DoubleUnaryOperator height) {
    this.name = name;
    this.height = height;
  }

  /** Returns no taper at all. A filter's stop band is then 21 dB down. */
  public static WindowFunction rectangular() {
    return cosines("rectangular", 1);
  }

  /** Returns the triangle that is zero at both ends. */
  public static WindowFunction bartlett() {
    return new WindowFunction("bartlett", angle -> 1 - Math.abs(angle) / Math.PI);
  }

  /** Returns the raised cosine that is zero at both ends: 44 dB. */
  public static WindowFunction hann() {
    return cosines("hann", 0.5, 0.5);
  }

  /** Returns Hamming's window, the default of the designs in {@link Kernels}: 53 dB. */
  public static WindowFunction hamming() {
    return cosines("hamming", 0.54, 0.46);
  }

  /** Returns Blackman's window: 74 dB. */
  public static WindowFunction blackman() {
    return cosines("blackman", 0.42, 0.5, 0.08);
  }

  /** Returns the four-term Blackman-Harris window: 109 dB. */
  public static WindowFunction blackmanHarris() {
    return cosines("blackmanHarris", 0.35875, 0.48829, 0.14128, 0.01168);
  }

  /**
   * Returns Kaiser's window. A β of 0 is rectangular, and each unit above 5 gives 9 dB more.
   *
   * @throws IllegalArgumentException unless β is from 0 to 700
   */
  public static WindowFunction kaiser(double beta) {
    if (!(beta >= 0 && beta <= 700)) {
      throw new IllegalArgumentException("β must be from 0 to 700, not " + beta);
    }
    double peak = bessel(beta);
    return new WindowFunction(
        "kaiser(" + beta + ")",
        angle -> bessel(beta * Math.sqrt(Math.max(0, 1 - Math.pow(angle / Math.PI, 2)))) / peak);
  }

  /** Returns the modified Bessel function I₀, by its series. */
  private static double bessel(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-17 * sum; k++) {
      term *= x * x / (4.0 * k * k);
      sum += term;
    }
    return sum;
  }

  private static WindowFunction cosines(String name, double... weights) {
    return new WindowFunction(
        name,
        angle -> {
          double sum = 0;
          for (int k = 0; k < weights.length; k++) {
            sum += weights[k] * Math.cos(k * angle);
          }
          return sum;
        });
  }

  /** Returns the window's values at this many taps. */
  public double[] values(int taps) {
    return Kernels.centred(
        taps, x -> taps == 1 ? 1 : height.applyAsDouble(2 * Math.PI * x / (taps - 1)));
  }

  @Override
  public String toString() {
    return name;
  }
}
