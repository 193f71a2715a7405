package io.faltung.fft.internal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Workers;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import io.faltung.simd.internal.SumProductLeaves;

/**
 * The {@link Outliers} of one box that is being repaired, such as the stars beside a galaxy, which
 * did not stand out in their whole block. They too are left out of a transform, and added term by
 * term.
 */
final class LoudSamples {
  /** Leaving samples out must lower the transform's scale by this many bits. */
  private static final int LEAST_GAIN = 8;

  private static final int LEAST_LEVEL = -1075;

  private final SumProductLeaves<double[]> leaves =
      Providers.chosen().sumProduct(DoubleStorage.INSTANCE);
  private final ScanLeaves<double[]> scan = Providers.chosen().scan(DoubleStorage.INSTANCE);
  private final double[] noSlopes;
  private final Box one;
  private final Box met;
  private final int[] sample;
  private final int[] tap;

  LoudSamples(int rank) {
    noSlopes = new double[rank];
    one = new Box(rank);
    met = new Box(rank);
    sample = new int[rank];
    tap = new int[rank];
  }

  /**
   * Returns the least magnitude from which samples can be added singly in about this time, or +∞ if
   * that would gain little.
   */
  double threshold(Plane signal, Envelope envelope, Tilt tilt, double nanos) {
    int rows = 1;
    for (int axis = 0; axis < tilt.taps.last; axis++) {
      rows *= Math.min(tilt.taps.length(axis), tilt.reached.length(axis));
    }
    double most =
        nanos / Outliers.nanosEach(rows, Math.min(tilt.taps.width(), tilt.reached.width()));
    int high = (int) envelope.tiltedPeak(tilt.samples, noSlopes, sample) - LEAST_GAIN;
    if (high <= LEAST_LEVEL
        || envelope.cellsFrom(high, tilt.samples, sample) > most
        || count(signal, tilt.samples, high) > most) {
      return Double.POSITIVE_INFINITY;
    }
    // Cells are quick to count, but may each hold many such samples.
    int low = LEAST_LEVEL - 1;
    int level = high;
    while (level - low > 1) {
      int middle = low == LEAST_LEVEL - 1 ? LEAST_LEVEL : Math.max(level - 64, level + low >> 1);
      if (envelope.cellsFrom(middle, tilt.samples, sample) <= most) {
        level = middle;
      } else {
        low = middle;
      }
    }
    return magnitude(count(signal, tilt.samples, level) <= most ? level : high);
  }

  private static double magnitude(int level) {
    return Math.max(Double.MIN_VALUE, Math.scalb(1.0, level));
  }

  private int count(Plane signal, Box part, int level) {
    int count = part.volume();
    for (int row = 0, rows = part.rows(); row < rows; row++) {
      int at = signal.at(part.locate(row, sample));
      count -= scan.countBelow(signal.data, at, at + part.width(), magnitude(level));
    }
    return count;
  }

  /** Adds the terms of the samples from a magnitude up to the outputs that a tilt reaches. */
  void add(Plane signal, double threshold, Tilt tilt, RepairKernel kernel, Plane outputs) {
    Box part = tilt.samples;
    for (int row = 0, rows = part.rows(); row < rows; row++) {
      int at = signal.at(part.locate(row, sample));
      for (int x = 0; x < part.width(); x += PendingOutputs.RUN) {
        int end = Math.min(part.width(), x + PendingOutputs.RUN);
        for (int i = x, left = end - x - scan.countBelow(signal.data, at + x, at + end, threshold);
            left > 0;
            i++) {
          if (Math.abs(signal.data[at + i]) >= threshold) {
            sample[part.last] = part.from[part.last] + i;
            addOne(signal.data[at + i], tilt, kernel, outputs);
            left--;
          }
        }
      }
    }
  }

  private void addOne(double value, Tilt tilt, RepairKernel kernel, Plane outputs) {
    Workers.checkInterrupt();
    int shift = 0;
    for (int axis = 0; axis < sample.length; axis++) {
      one.from[axis] = sample[axis];
      one.to[axis] = sample[axis] + 1;
      shift += sample[axis] * outputs.strides[axis];
    }
    met.setDifferences(tilt.reached, one).intersect(tilt.taps);
    for (int row = 0, rows = met.isEmpty() ? 0 : met.rows(); row < rows; row++) {
      int to = outputs.at(met.locate(row, tap)) + shift;
      leaves.addScaled(
          kernel.taps.data, kernel.taps.at(tap), value, outputs.data, to, to, met.width());
    }
  }
}
