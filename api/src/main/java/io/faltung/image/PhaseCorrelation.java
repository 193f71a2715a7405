package io.faltung.image;

import io.faltung.core.Complex;
import io.faltung.core.Grid;
import io.faltung.fft.Fft;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The shift between two pictures: the peak of the inverse transform of their spectra's phase
 * difference. It is found among whole samples first, and then refined one axis at a time.
 *
 * @param <A> the array
 */
final class PhaseCorrelation<A> {
  private static final int STEPS_A_SAMPLE = 100;

  /** The search reaches three quarters of a sample each way. */
  private static final int REACH = 75;

  /** A mean of up to this many times the samples' mean deviation costs at most three bits. */
  private static final int BRIGHT = 8;

  private static final int MOST_SWEEPS = 8;
  private static final int PIECE = 512;

  private final Pixels<A> type;
  private final int[] shape;
  private final int[] half;
  private final Fft<A> fft;
  private final A samples;
  private final A phases;

  PhaseCorrelation(Pixels<A> type, Grid<A> reference, Grid<A> moving, int threads) {
    this.type = type;
    shape = reference.shape();
    fft = type.fft(shape).threads(threads);
    half = fft.realSpectrumShape();
    samples = type.allocate(reference.size());
    phases = spectrum(reference.data());
    keepPhaseDifference(spectrum(moving.data()));
  }

  /**
   * Multiplies the phases by the conjugate of another spectrum, and gives each product a magnitude
   * of one.
   */
  private void keepPhaseDifference(A other) {
    double floor = 100 * type.epsilon();
    double[] re = new double[PIECE];
    double[] im = new double[PIECE];
    for (int at = 0; at < type.length(phases); at += 2 * PIECE) {
      int count = Math.min(PIECE, (type.length(phases) - at) / 2);
      for (int k = 0, i = at; k < count; k++, i += 2) {
        re[k] =
            type.get(phases, i) * type.get(other, i)
                + type.get(phases, i + 1) * type.get(other, i + 1);
        im[k] =
            type.get(phases, i + 1) * type.get(other, i)
                - type.get(phases, i) * type.get(other, i + 1);
      }
      normalize(re, im, floor);
      for (int k = 0, i = at; k < count; k++, i += 2) {
        type.set(phases, i, re[k]);
        type.set(phases, i + 1, im[k]);
      }
    }
  }

  /**
   * Roots and quotients are slow one at a time, and the JIT vectorises them only in so plain a
   * loop.
   */
  private static void normalize(double[] re, double[] im, double floor) {
    for (int k = 0; k < re.length; k++) {
      double gain = 1 / Math.max(Math.sqrt(re[k] * re[k] + im[k] * im[k]), floor);
      re[k] *= gain;
      im[k] *= gain;
    }
  }

  /** Takes a high brightness out first, so that its rounding cannot drown faint detail. */
  private A spectrum(A picture) {
    int step = type.length(picture) / 1000 + 1;
    double[] some =
        IntStream.range(0, type.length(picture) / step)
            .mapToDouble(i -> type.get(picture, i * step))
            .toArray();
    double level = Arrays.stream(some).average().orElseThrow();
    double deviation = Arrays.stream(some).map(x -> Math.abs(x - level)).average().orElseThrow();
    boolean bright = Math.abs(level) > BRIGHT * deviation;
    if (bright) {
      type.subtract(picture, level, samples);
    }
    A spectrum = fft.forwardReal(bright ? samples : picture);
    type.set(spectrum, 0, 0);
    // A gap or a huge sample shows at every frequency.
    double probe =
        IntStream.range(0, Math.min(64, type.length(spectrum)))
            .mapToDouble(i -> Math.abs(type.get(spectrum, i)))
            .sum();
    if (!(probe > 1e-3 && probe < 1e25)) {
      transformWithCare(picture, spectrum);
    }
    type.set(spectrum, 0, level < 0 ? -1 : 1);
    return spectrum;
  }

  /** Fills the gaps, and scales the rest: that changes no phase, and keeps squares within range. */
  private void transformWithCare(A picture, A spectrum) {
    double mean = type.finiteMean(picture);
    double peak = 0;
    for (int i = 0; i < type.length(samples); i++) {
      double sample = type.get(picture, i) - mean;
      sample = Double.isFinite(sample) ? sample : 0;
      type.set(samples, i, sample);
      peak = Math.abs(sample) > peak ? Math.abs(sample) : peak;
    }
    for (int i = 0; peak > 0 && i < type.length(samples); i++) {
      type.set(samples, i, type.get(samples, i) / peak);
    }
    fft.forwardReal(samples, spectrum);
  }

  double[] shift() {
    fft.inverseReal(phases, samples);
    int best = 0;
    double toBeat = 0;
    for (int i = 0; i < type.length(samples); i++) {
      if (Math.abs(type.get(samples, i)) > toBeat) {
        toBeat = Math.abs(type.get(samples, i)) * (1 + 1e-6);
        best = i;
      }
    }
    long[] whole = new long[shape.length];
    for (int axis = 0; axis < shape.length; axis++) {
      int index = best / Boxes.stride(shape, axis) % shape[axis];
      whole[axis] = (long) STEPS_A_SAMPLE * (index > shape[axis] / 2 ? index - shape[axis] : index);
    }
    long[] steps = whole.clone();
    for (int turn = 0, settled = 0;
        settled < shape.length && turn < MOST_SWEEPS * shape.length;
        turn++) {
      Tasks.checkInterrupt(Thread.currentThread());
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
    int last = shape.length - 1;
    double[][] waves = new double[shape.length][];
    Arrays.setAll(waves, axis -> waves(axis, steps[axis]));
    int[] strides = Boxes.each(shape.length, axis -> Boxes.stride(half, axis));
    double[] line = new double[2 * half[kept]];
    double[] row = new double[2 * half[last]];
    // The rows summed by the factors' imaginary parts; line has them by the real parts.
    double[] turned = new double[row.length];
    for (int first = 0; first < type.length(phases) / 2; first += half[last]) {
      Complex factor = new Complex(1, 0);
      for (int axis = 0; axis < last; axis++) {
        int k = first / strides[axis] % half[axis];
        factor =
            axis == kept
                ? factor
                : factor.times(new Complex(waves[axis][2 * k], waves[axis][2 * k + 1]));
      }
      type.widen(phases, 2 * first, row, 0, row.length);
      if (kept == last) {
        addScaled(line, row, factor.re());
        addScaled(turned, row, factor.im());
      } else {
        Complex sum = dot(row, waves[last]).times(factor);
        int k = first / strides[kept] % half[kept];
        line[2 * k] += sum.re();
        line[2 * k + 1] += sum.im();
      }
    }
    for (int p = 0; kept == last && p < line.length; p += 2) {
      line[p] -= turned[p + 1];
      line[p + 1] += turned[p];
    }
    return line;
  }

  private static void addScaled(double[] sums, double[] values, double factor) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += factor * values[i];
    }
  }

  /** The four sums are kept apart, so that none waits for another. */
  private static Complex dot(double[] a, double[] b) {
    double reRe = 0;
    double imIm = 0;
    double reIm = 0;
    double imRe = 0;
    for (int p = 0; p < b.length; p += 2) {
      reRe += a[p] * b[p];
      imIm += a[p + 1] * b[p + 1];
      reIm += a[p] * b[p + 1];
      imRe += a[p + 1] * b[p];
    }
    return new Complex(reRe - imIm, reIm + imRe);
  }

  /** Searches in tenths of a sample and then in hundredths. A tie stays at the whole sample. */
  private long peak(double[] line, int axis, long whole) {
    long best = whole;
    double highest = Math.abs(dot(line, waves(axis, best)).re());
    for (int spacing = 10; spacing >= 1; spacing /= 10) {
      long centre = best;
      for (long step = centre - 9L * spacing; step <= centre + 9L * spacing; step += spacing) {
        double height =
            Math.abs(step - whole) > REACH ? 0 : Math.abs(dot(line, waves(axis, step)).re());
        if (height > highest * (1 + 1e-12)) {
          highest = height;
          best = step;
        }
      }
    }
    return best;
  }
}
