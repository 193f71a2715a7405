package io.faltung.fft.internal;

import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import java.util.Arrays;

/**
 * The complex transform of any length, over interleaved data, for spectra. Long ones are built of
 * short ones.
 */
public abstract sealed class Dft {
  private static final int LONGEST_IN_CACHE = 2048;
  private static final int LONGEST_BY_DEFINITION = 31;

  final int n;

  private Dft(int n) {
    this.n = n;
  }

  /** Returns the transform of this length. Threads may share it. */
  static Dft of(int n) {
    if (Integer.bitCount(n) == 1 && n <= LONGEST_IN_CACHE) {
      return new Radix2(n);
    }
    if (n <= LONGEST_BY_DEFINITION) {
      return new Definition(n);
    }
    for (int factor = (int) Math.sqrt(n); factor > 1; factor--) {
      if (n % factor == 0) {
        return new FourStep(factor, n / factor);
      }
    }
    return new Bluestein(n);
  }

  /** Returns the doubles of working space that {@link #run} needs. */
  abstract int workSize();

  abstract void run(double[] data, int at, double[] work, int workAt);

  /** Transforms a grid in place, along every axis. */
  public static void forward(double[] data, int[] shape) {
    int[] strides = Shapes.strides(shape);
    for (int axis = 0; axis < shape.length && data.length > 0; axis++) {
      Dft dft = of(shape[axis]);
      double[] work = new double[Shapes.length((long) dft.workSize() + 2L * dft.n * strides[axis])];
      int slab = 2 * dft.n * strides[axis];
      for (int at = 0; at < data.length; at += slab) {
        transpose(data, at, work, 0, dft.n, strides[axis]);
        for (int line = 0; line < slab; line += 2 * dft.n) {
          dft.run(work, line, work, slab);
        }
        transpose(work, 0, data, at, strides[axis], dft.n);
      }
    }
  }

  /** Multiplies {@code count} complex numbers by as many factors. */
  public static void multiply(double[] data, int at, double[] factors, int count) {
    for (int i = 0; i < 2 * count; i += 2) {
      double re = data[at + i];
      double im = data[at + i + 1];
      data[at + i] = re * factors[i] - im * factors[i + 1];
      data[at + i + 1] = re * factors[i + 1] + im * factors[i];
    }
  }

  /** Conjugates and scales. Between two conjugations, the forward transform is the inverse. */
  public static void conjugate(double[] data, int at, int count, double scale) {
    for (int i = at; i < at + 2 * count; i += 2) {
      data[i] *= scale;
      data[i + 1] *= -scale;
    }
  }

  private static void transpose(
      double[] from, int fromAt, double[] to, int toAt, int rows, int columns) {
    Workers.checkInterrupt();
    for (int first = 0; first < rows; first += 8) {
      for (int c = 0; c < columns; c++) {
        for (int r = first; r < Math.min(rows, first + 8); r++) {
          to[toAt + 2 * (c * rows + r)] = from[fromAt + 2 * (r * columns + c)];
          to[toAt + 2 * (c * rows + r) + 1] = from[fromAt + 2 * (r * columns + c) + 1];
        }
      }
    }
  }

  private static final class Definition extends Dft {
    private final double[] roots;

    Definition(int n) {
      super(n);
      roots = Twiddles.phases(n, j -> -(double) j / n);
    }

    @Override
    int workSize() {
      return 2 * n;
    }

    @Override
    void run(double[] data, int at, double[] work, int workAt) {
      for (int k = 0; k < n; k++) {
        double re = 0;
        double im = 0;
        for (int j = 0, root = 0; j < n; j++, root += root + k < n ? k : k - n) {
          re += data[at + 2 * j] * roots[2 * root] - data[at + 2 * j + 1] * roots[2 * root + 1];
          im += data[at + 2 * j] * roots[2 * root + 1] + data[at + 2 * j + 1] * roots[2 * root];
        }
        work[workAt + 2 * k] = re;
        work[workAt + 2 * k + 1] = im;
      }
      System.arraycopy(work, workAt, data, at, 2 * n);
    }
  }

  private static final class Radix2 extends Dft {
    private final double[] roots;

    Radix2(int n) {
      super(n);
      roots = Twiddles.phases(n / 2, j -> -(double) j / n);
    }

    @Override
    int workSize() {
      return 2 * n;
    }

    @Override
    void run(double[] data, int at, double[] work, int workAt) {
      for (int j = 0; j < n; j++) {
        int reversed = Integer.reverse(j) >>> Integer.numberOfLeadingZeros(n) + 1;
        work[workAt + 2 * reversed] = data[at + 2 * j];
        work[workAt + 2 * reversed + 1] = data[at + 2 * j + 1];
      }
      for (int half = 1; half < n; half *= 2) {
        for (int pair = 0; pair < n / 2; pair++) {
          int j = pair & half - 1;
          int a = workAt + 2 * (2 * pair - j);
          int b = a + 2 * half;
          int root = j * (n / half);
          double re = work[b] * roots[root] - work[b + 1] * roots[root + 1];
          double im = work[b] * roots[root + 1] + work[b + 1] * roots[root];
          work[b] = work[a] - re;
          work[b + 1] = work[a + 1] - im;
          work[a] += re;
          work[a + 1] += im;
        }
      }
      System.arraycopy(work, workAt, data, at, 2 * n);
    }
  }

  /** Columns, twiddles, rows. */
  private static final class FourStep extends Dft {
    private final Dft columns;
    private final Dft rows;
    private final double[] twiddles;

    FourStep(int height, int width) {
      super(height * width);
      columns = of(height);
      rows = of(width);
      twiddles = Twiddles.phases(n, j -> -(double) (j / height * (j % height)) / n);
    }

    @Override
    int workSize() {
      return Shapes.length(2L * n + Math.max(columns.workSize(), rows.workSize()));
    }

    @Override
    void run(double[] data, int at, double[] work, int workAt) {
      transpose(data, at, work, workAt, columns.n, rows.n);
      for (int line = 0; line < 2 * n; line += 2 * columns.n) {
        columns.run(work, workAt + line, work, workAt + 2 * n);
      }
      multiply(work, workAt, twiddles, n);
      transpose(work, workAt, data, at, rows.n, columns.n);
      for (int line = 0; line < 2 * n; line += 2 * rows.n) {
        rows.run(data, at + line, work, workAt + 2 * n);
      }
      transpose(data, at, work, workAt, columns.n, rows.n);
      System.arraycopy(work, workAt, data, at, 2 * n);
    }
  }

  /** A prime length, as a convolution with a chirp. */
  private static final class Bluestein extends Dft {
    private final Dft padded;
    private final double[] chirp;
    private final double[] filter;

    Bluestein(int n) {
      super(n);
      padded = of(Shapes.length(8L * Integer.highestOneBit(n)) / 2);
      chirp = Twiddles.phases(n, j -> -(double) ((long) j * j % (2L * n)) / (2.0 * n));
      filter = new double[2 * padded.n];
      for (int j = 0; j < n; j++) {
        System.arraycopy(chirp, 2 * j, filter, 2 * j, 2);
        System.arraycopy(chirp, 2 * j, filter, 2 * ((padded.n - j) % padded.n), 2);
      }
      conjugate(filter, 0, padded.n, 1.0 / padded.n);
      padded.run(filter, 0, new double[padded.workSize()], 0);
    }

    @Override
    int workSize() {
      return Shapes.length(2L * padded.n + padded.workSize());
    }

    @Override
    void run(double[] data, int at, double[] work, int workAt) {
      int rest = workAt + 2 * padded.n;
      System.arraycopy(data, at, work, workAt, 2 * n);
      Arrays.fill(work, workAt + 2 * n, rest, 0);
      multiply(work, workAt, chirp, n);
      padded.run(work, workAt, work, rest);
      multiply(work, workAt, filter, padded.n);
      conjugate(work, workAt, padded.n, 1);
      padded.run(work, workAt, work, rest);
      conjugate(work, workAt, n, 1);
      multiply(work, workAt, chirp, n);
      System.arraycopy(work, workAt, data, at, 2 * n);
    }
  }
}
