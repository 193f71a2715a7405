package io.faltung.internal.element;

import io.faltung.core.Complex;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import org.jspecify.annotations.Nullable;

/** Complex numbers in pairs of doubles. */
public enum ComplexElements implements Elements<double[], Complex>, Storage<double[]> {
  INSTANCE;

  @Override
  public Storage<double[]> storage() {
    return this;
  }

  @Override
  public Semiring<Complex> semiring() {
    return Semirings.complex();
  }

  @Override
  public double[] allocate(int count) {
    return new double[Shapes.length(2L * count)];
  }

  @Override
  public void requireRoom(int[] shape) {
    Shapes.length(2L * Shapes.size(shape));
  }

  @Override
  public int length(double[] array) {
    if (array.length % 2 != 0) {
      throw new IllegalArgumentException(
          "complex data has two doubles an element, but the array has " + array.length);
    }
    return array.length / 2;
  }

  @Override
  public void move(double[] source, int from, int step, double[] target, int to, int count) {
    for (int i = 0; i < count; i++) {
      target[2 * (to + i)] = source[2 * (from + i * step)];
      target[2 * (to + i) + 1] = source[2 * (from + i * step) + 1];
    }
  }

  /** A {@link Mover} of forward runs that adds into its target. */
  public static void add(double[] source, int from, int step, double[] target, int to, int count) {
    for (int i = 0; i < 2 * count; i++) {
      target[2 * to + i] += source[2 * from + i];
    }
  }

  @Override
  public Complex get(double[] array, int index) {
    return new Complex(array[2 * index], array[2 * index + 1]);
  }

  @Override
  public void set(double[] array, int index, Complex value) {
    array[2 * index] = value.re();
    array[2 * index + 1] = value.im();
  }

  @Override
  public @Nullable Complex constant(Object value, double[] like) {
    if (value instanceof Number real) {
      return new Complex(real.doubleValue(), 0);
    }
    return value instanceof Complex complex ? complex : null;
  }

  @Override
  public void conjugate(double[] array) {
    for (int i = 1; i < array.length; i += 2) {
      array[i] = -array[i];
    }
  }

  /** Returns a new sum of no terms. */
  public static RunningSum<double[]> sums() {
    return new Sums();
  }

  private static final class Sums implements RunningSum<double[]> {
    private double re;
    private double im;

    @Override
    public void add(double[] samples, int at, int step, double[] taps, int from, int count) {
      for (int i = 0, x = 2 * at, w = 2 * from; i < count; i++, x += 2 * step, w += 2) {
        re += samples[x] * taps[w] - samples[x + 1] * taps[w + 1];
        im += samples[x] * taps[w + 1] + samples[x + 1] * taps[w];
      }
    }

    @Override
    public void finish(double[] out, int at) {
      out[2 * at] = re;
      out[2 * at + 1] = im;
      re = 0;
      im = 0;
    }
  }
}
