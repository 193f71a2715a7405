package io.faltung.batch.internal.spec;

import io.faltung.Kernels;
import io.faltung.core.Grid;
import java.util.Arrays;
import java.util.List;

/**
 * A kernel that is ready for data of a known rank.
 *
 * @param shape its length on each axis
 * @param factors one for each axis if it is their product; otherwise one that holds every tap
 */
public record Taps(int[] shape, List<double[]> factors) {
  /**
   * The most that saving taps as float32, or with six digits, leaves of a sum of zero, relative to
   * their magnitudes.
   */
  private static final double ROUNDING = 5e-6;

  /** Returns a kernel that is written out. */
  public static Taps of(Grid<double[]> kernel) {
    return new Taps(kernel.shape(), List.of(kernel.data()));
  }

  /** Returns the product of one factor for each axis. */
  public static Taps of(double[]... factors) {
    int[] shape = new int[factors.length];
    for (int axis = 0; axis < shape.length; axis++) {
      shape[axis] = factors[axis].length;
    }
    return new Taps(shape, List.of(factors));
  }

  /** Tells whether this is held as a factor for each of several axes. */
  public boolean isSeparable() {
    return factors.size() > 1;
  }

  /** Returns every tap. */
  public Grid<double[]> written() {
    return isSeparable()
        ? Kernels.outer(factors.toArray(double[][]::new))
        : Grid.of(factors.get(0), shape);
  }

  /** Returns the sum of the taps' magnitudes. */
  public double gain() {
    double gain = 1;
    for (double[] factor : factors) {
      gain *= magnitudes(factor);
    }
    return gain;
  }

  /** Tells whether no output can be negative, or half a level of 255 above the greatest sample. */
  public boolean staysInRange() {
    for (double[] factor : factors) {
      for (double tap : factor) {
        if (tap < 0) {
          return false;
        }
      }
    }
    return gain() <= 1.001;
  }

  /** Returns how many products a direct sum takes for one output. */
  public long terms() {
    long terms = 0;
    for (double[] factor : factors) {
      terms += factor.length;
    }
    return terms;
  }

  /** Tells whether this changes nothing. */
  public boolean isIdentity() {
    for (double[] factor : factors) {
      if (factor.length != 1 || factor[0] != 1) {
        return false;
      }
    }
    return true;
  }

  /** Tells whether every tap is a whole number. */
  public boolean isWhole() {
    for (double[] factor : factors) {
      for (double tap : factor) {
        if (tap != Math.rint(tap)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Tells whether the taps sum to zero, to within rounding. */
  public boolean cancels() {
    return factors.stream().anyMatch(Taps::cancels);
  }

  private static boolean cancels(double[] taps) {
    return Math.abs(Arrays.stream(taps).sum()) <= ROUNDING * magnitudes(taps);
  }

  /** Returns the sum of all the taps; zero if they cancel. */
  public double sum() {
    return cancels()
        ? 0
        : factors.stream()
            .mapToDouble(taps -> Arrays.stream(taps).sum())
            .reduce(1, (a, b) -> a * b);
  }

  private static double magnitudes(double[] taps) {
    double sum = 0;
    for (double tap : taps) {
      sum += Math.abs(tap);
    }
    return sum;
  }

  /** Returns this scaled to sum to one; where it cancels, the magnitudes of its taps so scaled. */
  public Taps unit() {
    return new Taps(
        shape,
        factors.stream()
            .map(
                taps ->
                    Kernels.normalize(
                        cancels(taps)
                            ? Arrays.stream(taps)
                                .map(tap -> Math.abs(tap) + Double.MIN_NORMAL)
                                .toArray()
                            : taps))
            .toList());
  }
}
