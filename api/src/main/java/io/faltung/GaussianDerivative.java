package io.faltung;

import java.util.Arrays;

/**
 * Derivatives of a Gaussian that are exact on polynomials up to their order.
 *
 * <p>A sampled Hermite function is not: cut off at 4σ, its second derivative takes a constant to a
 * thousandth of itself. So the Gaussian is multiplied by the polynomial that is orthogonal to all
 * lower ones on the taps themselves. That is Hermite's for a wide Gaussian, and a central
 * difference for a narrow one.
 */
final class GaussianDerivative {
  /** Floats lose all their digits in differences of a higher order. */
  private static final int HIGHEST_ORDER = 16;

  private GaussianDerivative() {}

  /** Returns the taps, per sample. */
  static double[] taps(double sigma, int order) {
    Kernels.require(
        order >= 0 && order <= HIGHEST_ORDER,
        "a derivative's order must be from 0 to " + HIGHEST_ORDER + ", not " + order);
    double[] bell = Kernels.gaussian(sigma);
    if (order == 0) {
      return bell;
    }
    // On as few taps as the order needs, there is one solution whatever the weights.
    int fewest = order + 1 + order % 2;
    double[] weights = bell.length > fewest ? bell : Kernels.box(fewest);
    int radius = weights.length / 2;
    double[] before = new double[weights.length];
    double[] now = new double[weights.length];
    Arrays.fill(now, 1);
    // The polynomials are kept orthonormal, and leading is the last one's highest coefficient times
    // k!.
    double leading = 1;
    double back = 0;
    for (int k = 1; k <= order; k++) {
      double[] next = new double[weights.length];
      double squares = 0;
      for (int i = 0; i < next.length; i++) {
        next[i] = (radius - i) * now[i] - back * before[i];
        squares += weights[i] * next[i] * next[i];
      }
      back = Math.sqrt(squares);
      for (int i = 0; i < next.length; i++) {
        next[i] /= back;
      }
      leading *= k / back;
      before = now;
      now = next;
    }
    for (int i = 0; i < now.length; i++) {
      now[i] *= weights[i] * leading;
    }
    return now;
  }
}
