package io.faltung.fft;

import io.faltung.core.Complex;
import io.faltung.core.Grid;
import io.faltung.core.internal.Shapes;
import java.util.Arrays;
import java.util.Objects;

/**
 * The discrete Fourier transform of a grid of any shape: X[k] = Σ x[j]·exp(−2πi·jk/n) on each axis,
 * unscaled, as in {@code numpy.fft.fftn}. Immutable. {@link Fft} does the same on the caller's
 * arrays.
 */
public final class Spectrum {
  private final double[] values;
  private final int[] shape;

  private Spectrum(double[] values, int[] shape) {
    this.values = values;
    this.shape = shape;
  }

  /** Returns the spectrum of a real signal. */
  public static Spectrum of(double[] signal) {
    return of(Grid.of(signal));
  }

  /**
   * Returns the spectrum of a grid, which is complex if it has two interleaved entries an element.
   *
   * @param padded the shape to pad to with zeros first; if there is none, the grid's own
   * @throws IllegalArgumentException if the padded shape is smaller than the grid
   */
  public static Spectrum of(Grid<double[]> grid, int... padded) {
    int[] shape = padded.length == 0 ? grid.shape() : padded.clone();
    double[] values = Padding.complex(grid, shape);
    Fft.ofDoubles(shape).forward(values, values);
    return new Spectrum(values, shape);
  }

  /** Returns the spectrum that has a copy of these coefficients, such as edited {@link #values}. */
  public static Spectrum ofValues(Grid<double[]> values) {
    return new Spectrum(Padding.complex(values, values.shape()), values.shape());
  }

  /** Returns the number of frequencies on each axis. */
  public int[] shape() {
    return shape.clone();
  }

  /** Returns the coefficient at one frequency, counted in cycles over the length of each axis. */
  public Complex get(int... frequency) {
    Shapes.requireRank("frequency", frequency, shape.length);
    int at = 0;
    for (int axis = 0; axis < shape.length; axis++) {
      at = at * shape[axis] + Objects.checkIndex(frequency[axis], shape[axis]);
    }
    return new Complex(values[2 * at], values[2 * at + 1]);
  }

  /** Returns a copy of every coefficient, real and imaginary parts interleaved. */
  public Grid<double[]> values() {
    return Grid.of(values.clone(), shape);
  }

  /** Returns the pointwise product: the spectrum of the circular convolution. */
  public Spectrum times(Spectrum other) {
    if (!Arrays.equals(shape, other.shape)) {
      throw new IllegalArgumentException(
          "spectra of shapes "
              + Arrays.toString(shape)
              + " and "
              + Arrays.toString(other.shape)
              + " cannot be multiplied");
    }
    return new Spectrum(product(values, other.values), shape);
  }

  /** Returns the products of interleaved complex numbers. */
  static double[] product(double[] a, double[] b) {
    double[] product = new double[a.length];
    for (int i = 0; i < a.length; i += 2) {
      product[i] = a[i] * b[i] - a[i + 1] * b[i + 1];
      product[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
    }
    return product;
  }

  /** Returns the grid that has this spectrum, real and imaginary parts interleaved. */
  public Grid<double[]> inverse() {
    return Grid.of(Fft.ofDoubles(shape).inverse(values), shape);
  }
}
