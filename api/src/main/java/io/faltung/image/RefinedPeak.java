package io.faltung.image;

import io.faltung.core.Complex;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import java.util.Arrays;

/**
 * Finds the peak of a correlation between its samples, one axis at a time, from half of its
 * spectrum.
 *
 * @param <A> the array
 */
final class RefinedPeak<A> {
  private static final int STEPS_A_SAMPLE = 100;

  /** The search reaches three quarters of a sample each way. */
  private static final int REACH = 75;

  private static final int MOST_SWEEPS = 8;

  /** This many rows are summed in the spectrum's own precision, and those sums in doubles. */
  private static final int BAND = 256;

  private final Pixels<A> type;
  private final A spectrum;
  private final int[] shape;
  private final int[] half;
  private final int[] strides;

  /** The numbers in a row of the spectrum. */
  private final int width;

  private final int rows;

  RefinedPeak(Pixels<A> type, A spectrum, int[] shape, int[] half) {
    this.type = type;
    this.spectrum = spectrum;
    this.shape = shape;
    this.half = half;
    strides = Boxes.each(shape.length, axis -> Boxes.stride(half, axis));
    width = 2 * Shapes.width(half);
    rows = type.length(spectrum) / width;
  }

  /** Returns the peak's place on each axis, given the row-major number of the highest sample. */
  double[] near(int best) {
    long[] whole = new long[shape.length];
    for (int axis = 0; axis < shape.length; axis++) {
      int index = best / Boxes.stride(shape, axis) % shape[axis];
      whole[axis] = (long) STEPS_A_SAMPLE * (index > shape[axis] / 2 ? index - shape[axis] : index);
    }
    long[] steps = whole.clone();
    for (int turn = 0, settled = 0;
        settled < shape.length && turn < MOST_SWEEPS * shape.length;
        turn++) {
      Workers.checkInterrupt();
      int axis = turn % shape.length;
      long peak = peak(collapse(axis, steps), axis, whole[axis]);
      settled = peak == steps[axis] ? settled + 1 : 1;
      steps[axis] = peak;
    }
    return Arrays.stream(steps).mapToDouble(step -> (double) step / STEPS_A_SAMPLE).toArray();
  }

  /** Returns the factor by which each frequency on an axis enters the correlation at a shift. */
  private double[] waves(int axis, long step) {
    int n = shape[axis];
    double angle = 2 * Math.PI * step / STEPS_A_SAMPLE / n;
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    double[] waves = new double[2 * half[axis]];
    double re = 1;
    double im = 0;
    for (int k = 0; k <= n / 2; k++) {
      // The last axis leaves out each frequency's conjugate, and the highest is its own.
      boolean paired = k > 0 && 2 * k < n;
      double weight = paired && axis == shape.length - 1 ? 2 : 1;
      waves[2 * k] = weight * re;
      waves[2 * k + 1] = paired ? weight * im : 0;
      if (paired && axis < shape.length - 1) {
        waves[2 * (n - k)] = re;
        waves[2 * (n - k) + 1] = -im;
      }
      double next = re * cos - im * sin;
      im = re * sin + im * cos;
      re = next;
    }
    return waves;
  }

  /** Returns the spectrum of the correlation along one axis, at the shifts on the others. */
  private double[] collapse(int kept, long[] steps) {
    double[][] waves = new double[shape.length][];
    Arrays.setAll(waves, axis -> waves(axis, steps[axis]));
    return kept == shape.length - 1 ? addRows(waves) : addAlongRows(kept, waves);
  }

  /** Returns the product of a row's waves on the axes before the last, but for one. */
  private Complex factor(int row, double[][] waves, int kept) {
    Complex factor = new Complex(1, 0);
    for (int axis = 0; axis < shape.length - 1; axis++) {
      int k = frequency(row, axis);
      if (axis != kept) {
        factor = factor.times(new Complex(waves[axis][2 * k], waves[axis][2 * k + 1]));
      }
    }
    return factor;
  }

  private int frequency(int row, int axis) {
    return row * (width / 2) / strides[axis] % half[axis];
  }

  private double[] addRows(double[][] waves) {
    double[] line = new double[width];
    A values = type.allocate(width);
    for (int first = 0; first < rows; first += BAND) {
      // The rows times their factors' real parts, and times their imaginary parts.
      A straight = type.allocate(width);
      A turned = type.allocate(width);
      for (int row = first; row < Math.min(rows, first + BAND); row++) {
        Complex factor = factor(row, waves, shape.length - 1);
        System.arraycopy(spectrum, row * width, values, 0, width);
        type.addScaled(values, factor.re(), straight);
        type.addScaled(values, factor.im(), turned);
      }
      for (int p = 0; p < width; p += 2) {
        line[p] += type.get(straight, p) - type.get(turned, p + 1);
        line[p + 1] += type.get(straight, p + 1) + type.get(turned, p);
      }
    }
    return line;
  }

  private double[] addAlongRows(int kept, double[][] waves) {
    A along = type.allocate(width);
    type.narrow(waves[shape.length - 1], 0, along, 0, width);
    double[] line = new double[2 * half[kept]];
    for (int row = 0; row < rows; row++) {
      Complex sum = type.dot(along, spectrum, row * width).times(factor(row, waves, kept));
      line[2 * frequency(row, kept)] += sum.re();
      line[2 * frequency(row, kept) + 1] += sum.im();
    }
    return line;
  }

  /** Returns the magnitude of the correlation along an axis, at one shift. */
  private double height(double[] line, int axis, long step) {
    double[] waves = waves(axis, step);
    double sum = 0;
    for (int p = 0; p < line.length; p += 2) {
      sum += line[p] * waves[p] - line[p + 1] * waves[p + 1];
    }
    return Math.abs(sum);
  }

  /** Searches in tenths of a sample and then in hundredths. A tie stays at the whole sample. */
  private long peak(double[] line, int axis, long whole) {
    long best = whole;
    double highest = height(line, axis, best);
    for (int spacing = 10; spacing >= 1; spacing /= 10) {
      long centre = best;
      for (long step = centre - 9L * spacing; step <= centre + 9L * spacing; step += spacing) {
        double height = Math.abs(step - whole) > REACH ? 0 : height(line, axis, step);
        if (height > highest * (1 + 1e-12)) {
          highest = height;
          best = step;
        }
      }
    }
    return best;
  }
}
