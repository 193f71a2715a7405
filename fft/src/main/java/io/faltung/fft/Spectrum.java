package io.faltung.fft;

import io.faltung.core.Complex;
import io.faltung.core.Grid;
import io.faltung.core.internal.Shapes;
import io.faltung.fft.internal.Dft;
import java.util.Arrays;
import java.util.Objects;

/**
 * The discrete Fourier transform of a grid of any shape: X[k] = Σ x[j]·exp(−2πi·jk/n) on each axis,
 * unscaled, as in {@code numpy.fft.fftn}. Immutable.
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
    Dft.forward(values, shape);
    return new Spectrum(values, shape);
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
    double[] product = values.clone();
    Dft.multiply(product, 0, other.values, product.length / 2);
    return new Spectrum(product, shape);
  }

  /** Returns the grid that has this spectrum, real and imaginary parts interleaved. */
  public Grid<double[]> inverse() {
    double[] samples = values.clone();
    int count = samples.length / 2;
    Dft.conjugate(samples, 0, count, 1);
    Dft.forward(samples, shape);
    Dft.conjugate(samples, 0, count, 1.0 / count);
    return Grid.of(samples, shape);
  }
}
