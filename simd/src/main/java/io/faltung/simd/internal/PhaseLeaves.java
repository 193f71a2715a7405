package io.faltung.simd.internal;

/**
 * The phases of spectra whose parts are interleaved. The vector leaves need four lanes, with masks.
 *
 * @param <A> doubles or floats
 */
public interface PhaseLeaves<A> extends Leaves {
  /** No part may be larger than this, or a square could overflow. */
  double GREATEST = 1e15;

  /**
   * Multiplies a by the conjugate of b, and divides each product by its magnitude, or by a floor if
   * that is more. In floats the floor is at least 10⁻⁶.
   *
   * @param from the first real part
   * @param count the numbers, two for each element
   */
  void difference(A a, A b, int from, int count, double floor);
}
