package io.faltung.fft;

import io.faltung.core.Boundary;
import io.faltung.core.Complex;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.Reference;
import io.faltung.core.Semirings;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.fft.internal.dft.JTransformsLines;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * Checks the convolution theorem on given data. One side is the {@link Reference} and the other is
 * JTransforms, so that neither shares code with the fast paths.
 *
 * @param product how far the transform of the convolution is from the product of the transforms
 * @param linearity how far the transform of 2a − 3b is from that combination of the transforms
 */
public record ConvolutionTheorem(Measure product, Measure linearity) {
  /**
   * The distance between two spectra that are equal but for rounding.
   *
   * @param error the root mean square of their difference
   * @param bound the most that rounding can account for
   */
  public record Measure(double error, double bound) {
    /** Tells whether the error is within the bound. It is not if the data holds NaN or infinity. */
    public boolean holds() {
      return error <= bound && Double.isFinite(bound);
    }
  }

  /** Tells whether both measures are within their bounds. */
  public boolean holds() {
    return product.holds() && linearity.holds();
  }

  /** Checks two real signals. */
  public static ConvolutionTheorem check(double[] a, double[] b) {
    return check(Grid.of(a), Grid.of(b));
  }

  /** Checks two real or interleaved complex grids, neither empty. It takes the reference's time. */
  public static ConvolutionTheorem check(Grid<double[]> a, Grid<double[]> b) {
    if (a.size() == 0 || b.size() == 0) {
      throw new IllegalArgumentException("the check needs data, but got " + a + " and " + b);
    }
    int[] full = Geometry.of(a.shape(), b.shape(), Mode.FULL, null, Boundary.ZERO).output();
    List<Complex> convolved =
        Reference.convolve(
            Semirings.complex(),
            boxed(a),
            boxed(b),
            Boundary.ZERO,
            new int[full.length],
            full,
            Reference.Spacing.adjacent(full.length));
    double[] flat =
        convolved.stream().flatMapToDouble(z -> DoubleStream.of(z.re(), z.im())).toArray();
    double[] fa = transformed(Padding.complex(a, full), full);
    double[] fb = transformed(Padding.complex(b, full), full);

    // A transform errs by this much relative to the 2-norm, and no coefficient exceeds the 1-norm.
    double transform = 8 * Math.ulp(1.0) * Math.log(2.0 * convolved.size()) / Math.log(2);
    double scale = Math.max(norm1(a) * norm2(b.data()), norm2(a.data()) * norm1(b));
    Measure product =
        new Measure(
            distance(transformed(flat, full), Spectrum.product(fa, fb)),
            (3 * transform + (b.size() + 4) * Math.ulp(1.0)) * scale);

    double[] mixed = combine(2, Padding.complex(a, full), -3, Padding.complex(b, full));
    Measure linearity =
        new Measure(
            distance(transformed(mixed, full), combine(2, fa, -3, fb)),
            2 * transform * (2 * norm2(a.data()) + 3 * norm2(b.data())));
    return new ConvolutionTheorem(product, linearity);
  }

  private static Grid<Complex[]> boxed(Grid<double[]> grid) {
    double[] parts = Padding.complex(grid, grid.shape());
    Complex[] values = new Complex[grid.size()];
    Arrays.setAll(values, i -> new Complex(parts[2 * i], parts[2 * i + 1]));
    return Grid.of(values, grid.shape());
  }

  private static double[] combine(double p, double[] x, double q, double[] y) {
    return IntStream.range(0, x.length).mapToDouble(i -> p * x[i] + q * y[i]).toArray();
  }

  /** Transforms a complex grid in place, line by line, and returns it. */
  private static double[] transformed(double[] values, int[] shape) {
    int[] strides = Shapes.strides(shape);
    for (int axis = 0; axis < shape.length; axis++) {
      DoubleFFT_1D plan = JTransformsLines.plan(shape[axis]);
      double[] line = new double[2 * shape[axis]];
      for (int first : Shapes.offsets(Shapes.with(shape, axis, 1), strides)) {
        DoubleStorage.INSTANCE.moveRows(
            values, 2 * first, 2 * strides[axis], 1, line, 0, 2, shape[axis], 2);
        plan.complexForward(line);
        DoubleStorage.INSTANCE.moveRows(
            line, 0, 2, 1, values, 2 * first, 2 * strides[axis], shape[axis], 2);
      }
    }
    return values;
  }

  private static double distance(double[] spectrum, double[] values) {
    return norm2(combine(1, spectrum, -1, values)) / Math.sqrt(values.length / 2.0);
  }

  private static double norm1(Grid<double[]> grid) {
    return Arrays.stream(grid.data()).map(Math::abs).sum();
  }

  private static double norm2(double[] values) {
    return Arrays.stream(values).reduce(0, Math::hypot);
  }
}
