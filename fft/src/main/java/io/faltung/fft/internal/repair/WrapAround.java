package io.faltung.fft.internal.repair;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.fft.internal.transform.Transform;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;

/**
 * Finds how short a transform on a line may be. A tilted law falls away on both sides of the wanted
 * outputs, so the far end of its product may wrap round onto them and do no harm.
 */
final class WrapAround {
  /** What wraps may be this share of the scale: a thirty-second of the transform's own error. */
  private static final double NEGLIGIBLE = 0x1p-54;

  private static final int CELLS = 128;

  private final ScanLeaves<double[]> scan = Providers.chosen().scan(DoubleStorage.INSTANCE);

  /** The greatest sample up to the end of each cell, and from its start on. */
  private final double[] peakUpTo = new double[CELLS];

  private final double[] peakFrom = new double[CELLS];

  /** The sum of the taps' magnitudes in each cell. */
  private final double[] masses = new double[CELLS];

  private int samples;
  private int taps;
  private int cell;
  private double scale;

  /**
   * Measures both inputs, and returns the greatest sample times the sum of the taps' magnitudes.
   */
  double measure(
      double[] block, int at, int sampleCount, double[] kernel, int tapsAt, int tapCount) {
    samples = sampleCount;
    taps = tapCount;
    cell = 64 * Shapes.ceilDiv(Math.max(samples, taps), 64 * CELLS);
    int cells = Shapes.ceilDiv(samples, cell);
    for (int i = 0; i < cells; i++) {
      peakFrom[i] = scan.peak(block, at + i * cell, at + Math.min(samples, (i + 1) * cell));
      peakUpTo[i] = Math.max(peakFrom[i], i == 0 ? 0 : peakUpTo[i - 1]);
    }
    for (int i = cells - 2; i >= 0; i--) {
      peakFrom[i] = Math.max(peakFrom[i], peakFrom[i + 1]);
    }
    double mass = 0;
    for (int j = 0; j * cell < taps; j++) {
      masses[j] =
          scan.sumOfMagnitudes(kernel, tapsAt + j * cell, tapsAt + Math.min(taps, (j + 1) * cell));
      mass += masses[j];
    }
    scale = peakFrom[0] * mass;
    return scale;
  }

  /** Returns the least size, up to one at which nothing wraps, that leaves some outputs right. */
  int leastSize(int first, int end, int safe) {
    int size = (int) Transform.size(Math.max(samples, taps));
    while (size < safe && !(termsOutside(end - size, (long) first + size) <= NEGLIGIBLE * scale)) {
      size = (int) Transform.size(size + 1L);
    }
    return size;
  }

  /**
   * Returns a bound on the terms of one output before a place plus those of one from another on.
   */
  private double termsOutside(long before, long from) {
    double terms = 0;
    for (int j = 0; j * cell < taps; j++) {
      long lastSample = Math.min(samples, before - (long) j * cell) - 1;
      long firstSample = Math.max(0, from - (Math.min(taps, (j + 1) * cell) - 1));
      terms += lastSample < 0 ? 0 : masses[j] * peakUpTo[(int) (lastSample / cell)];
      terms += firstSample >= samples ? 0 : masses[j] * peakFrom[(int) (firstSample / cell)];
    }
    return terms;
  }
}
