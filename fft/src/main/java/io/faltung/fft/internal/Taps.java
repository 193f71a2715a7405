package io.faltung.fft.internal;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.simd.internal.ScanLeaves;
import java.util.stream.IntStream;

/** A kernel parted into the taps that can go through a transform and the odd ones that cannot. */
final class Taps<A> {
  private final double moderate;

  /** The kernel as given. */
  final A all;

  /** The kernel with zeros for its odd taps. */
  final A tame;

  /** The tame kernel over 2 to the {@link #exponent}, so that no transform overflows. */
  final A scaled;

  final int exponent;

  /** The taps that are not finite, or that are rare, huge and missing from some windows. */
  final int[] odd;

  Taps(RealStorage<A> type, Geometry geometry, A kernel, ScanLeaves<A> scan) {
    all = kernel;
    moderate = type.bytes() == Double.BYTES ? 0x1p400 : 0x1p40;
    int count = type.length(kernel);
    double peak = peak(type, kernel, scan);
    boolean suspect =
        !Double.isFinite(peak)
            || (geometry.clipped()
                && peak > 0
                && count - scan.countBelow(kernel, 0, count, peak * Outliers.BAND) <= count / 8);
    double limit =
        suspect && geometry.clipped() ? lowestGap(type.widened(kernel)) : Double.POSITIVE_INFINITY;
    odd =
        suspect
            ? IntStream.range(0, count)
                .filter(j -> !(Math.abs(type.get(kernel, j)) < limit))
                .toArray()
            : new int[0];
    tame = odd.length == 0 ? kernel : type.copy(kernel, count);
    for (int j : odd) {
      type.set(tame, j, 0);
    }
    peak = odd.length == 0 ? peak : peak(type, tame, scan);
    exponent = isModerate(peak) ? 0 : Math.getExponent(peak);
    scaled = exponent == 0 ? tame : type.allocate(count);
    for (int j = 0; exponent != 0 && j < count; j++) {
      type.set(scaled, j, Math.scalb(type.get(tame, j), -exponent));
    }
  }

  private static <A> double peak(RealStorage<A> type, A values, ScanLeaves<A> scan) {
    A range = type.allocate(2);
    scan.range(values, 0, type.length(values), range);
    return Math.max(-type.get(range, 0), type.get(range, 1));
  }

  /** Tells whether products of such values, summed, are far from overflow and underflow. */
  boolean isModerate(double peak) {
    return peak == 0 || (peak > 1 / moderate && peak < moderate);
  }

  /** Returns the least size with a whole empty band below it and few taps above, or infinity. */
  private static double lowestGap(double[] kernel) {
    int[] counts = new int[2048];
    for (double tap : kernel) {
      if (tap != 0 && Double.isFinite(tap)) {
        counts[Math.getExponent(tap) + 1023]++;
      }
    }
    double ceiling = Double.POSITIVE_INFINITY;
    int above = 0;
    int last = -1;
    for (int e = counts.length - 1; e >= 0 && above <= kernel.length / 8; e--) {
      if (counts[e] > 0) {
        if (last >= 0 && Math.scalb(1.0, e - last) < Outliers.BAND) {
          ceiling = Math.scalb(1.0, last - 1023);
        }
        above += counts[e];
        last = e;
      }
    }
    return ceiling;
  }
}
