package io.faltung.fft.internal.repair;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.fft.internal.transform.KernelSpectrum;
import io.faltung.fft.internal.transform.Transform;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import java.util.Arrays;

/**
 * Transforms the taps of a {@link TiltedProduct}, unless they are those of the last. Notes that
 * decay alike, and level boxes of one size, then take two transforms each instead of three.
 */
final class LastSpectrum {
  /** More taps would be slow to copy, and seldom come again. */
  private static final int MOST_KEPT = 1 << 17;

  private final ScanLeaves<double[]> scan = Providers.chosen().scan(DoubleStorage.INSTANCE);
  private final KernelSpectrum<double[]> spectrum = new KernelSpectrum<>(DoubleStorage.INSTANCE);
  private double[] block = {};
  private double[] kept = {};
  private int keptCount;

  /** The size of the kept taps' transform, or 0 if none are kept. */
  private int keptSize;

  /** Returns the spectrum of some taps, which holds until the next call. */
  KernelSpectrum<double[]> of(
      Transform<double[]> transform, double[] taps, int count, Scratch scratch, int threads) {
    int size = transform.size;
    if (size == keptSize && Arrays.equals(taps, 0, count, kept, 0, keptCount)) {
      return spectrum;
    }
    // An interrupt may leave the transform half done.
    keptSize = 0;
    block = Plane.atLeast(block, size + scan.lanes());
    int base = Alignment.of(scan, block, size, 4.0 * size);
    System.arraycopy(taps, 0, block, base, count);
    Arrays.fill(block, base + count, base + size, 0);
    spectrum.set(transform, block, base, false, scratch, threads);
    if (count <= MOST_KEPT) {
      kept = Plane.atLeast(kept, count);
      System.arraycopy(taps, 0, kept, 0, count);
      keptCount = count;
      keptSize = size;
    }
    return spectrum;
  }
}
