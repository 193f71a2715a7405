package io.faltung.internal.exact;

import io.faltung.core.internal.LongStorage;
import io.faltung.internal.element.IntegerElements;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;

/**
 * What an integer kernel tells of the sizes of a job's sums.
 *
 * @param likelyPeak a guess at the greatest sample: half the modulus, or else the greatest tap
 * @param mass the sum of the taps' magnitudes
 */
record KernelSizes(double likelyPeak, double mass) {
  private static final int PIECE = 2048;

  /** Measures the first taps of a kernel, in pieces, so that it is never copied whole. */
  static <A> KernelSizes of(IntegerElements<A> type, A kernel, int taps) {
    ScanLeaves<long[]> scan = Providers.forScanOf(taps).scan(LongStorage.INSTANCE);
    long[] piece = new long[Math.min(PIECE, taps)];
    long[] range = new long[2];
    double peak = type.modulus() / 2.0;
    double mass = 0;
    for (int done = 0; done < taps; done += PIECE) {
      int run = Math.min(PIECE, taps - done);
      type.widen(kernel, done, 1, piece, 0, run);
      mass += scan.sumOfMagnitudes(piece, 0, run);
      if (type.modulus() == 0) {
        scan.range(piece, 0, run, range);
        peak = Math.max(peak, Math.max(-(double) range[0], (double) range[1]));
      }
    }
    return new KernelSizes(peak, mass);
  }
}
