package io.faltung.fft.internal;

import io.faltung.core.internal.RealStorage;
import io.faltung.fft.internal.repair.Ranges;
import io.faltung.fft.internal.repair.RepairKernel;
import io.faltung.fft.internal.repair.TermBounds;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the FFT needs to know of a kernel. Its finite taps can go through a transform, and the
 * others cannot.
 */
final class RealKernel<A> {
  /** How many exponents, from the peak's down, are told apart. */
  private static final int EXPONENTS = 12;

  /** How closely the ends of a stretch are found. */
  private static final int RUN = 256;

  final RealStorage<A> type;
  final ScanLeaves<A> scan;

  /** The kernel as given. */
  final A all;

  /** The kernel with zeros for the taps that are not finite. */
  final A finite;

  /** The indices of those taps. */
  final int[] nonFinite;

  /** The sum of the finite taps' magnitudes. */
  final double mass;

  final double peak;
  final boolean hasBothSigns;

  private final int[] shape;
  private int @Nullable [] exponents;
  private @Nullable RepairKernel forRepair;
  private TermBounds.@Nullable Cells cells;
  private @Nullable A spaced;
  private double loudShare;

  RealKernel(RealStorage<A> type, A kernel, int[] shape) {
    this.type = type;
    this.shape = shape;
    scan = Providers.besideTransforms().scan(type);
    all = kernel;
    int count = type.length(kernel);
    A range = type.allocate(2);
    scan.range(kernel, 0, count, range);
    nonFinite =
        Double.isFinite(Ranges.peak(type, range))
            ? new int[0]
            : IntStream.range(0, count)
                .filter(j -> !Double.isFinite(type.get(kernel, j)))
                .toArray();
    finite = nonFinite.length == 0 ? kernel : type.copy(kernel, count);
    for (int j : nonFinite) {
      type.set(finite, j, 0);
    }
    if (nonFinite.length > 0) {
      scan.range(finite, 0, count, range);
    }
    peak = Ranges.peak(type, range);
    hasBothSigns = Ranges.hasBothSigns(type, range);
    mass = scan.sumOfMagnitudes(finite, 0, count);
  }

  /** Returns about how far the first and last value of at least a magnitude lie apart. */
  static <A> int stretch(ScanLeaves<A> scan, A values, int from, int to, double least) {
    int first = from;
    int end = to;
    while (end - first > RUN && scan.countBelow(values, first, first + RUN, least) == RUN) {
      first += RUN;
    }
    while (end - first > RUN && scan.countBelow(values, end - RUN, end, least) == RUN) {
      end -= RUN;
    }
    return end - first;
  }

  /** Returns the share of the kernel from its first to its last tap within a factor of the peak. */
  synchronized double loudShare(double factor) {
    if (loudShare == 0) {
      int count = type.length(finite);
      loudShare = (double) stretch(scan, finite, 0, count, peak / factor) / count;
    }
    return loudShare;
  }

  /** Tells whether products of such magnitudes, summed, are far from overflow and underflow. */
  static boolean isModerate(RealStorage<?> type, double magnitude) {
    double limit = type.bytes() == Double.BYTES ? 0x1p400 : 0x1p36;
    return magnitude == 0 || (magnitude > 1 / limit && magnitude < limit);
  }

  /** Returns a bound on the sum of this many of the largest magnitudes. */
  double largest(int count) {
    if (count * peak <= mass / 8) {
      return count * peak;
    }
    int[] counts = exponents();
    double atMost = 0;
    double restAtLeast = 0;
    for (int biased = counts.length - 1, left = count; biased >= 0; biased--) {
      if (counts[biased] > 0) {
        int taken = Math.min(left, counts[biased]);
        left -= taken;
        atMost += Math.scalb(2.0 * taken, biased - Double.MAX_EXPONENT);
        restAtLeast +=
            biased == 0 || biased == counts.length - EXPONENTS
                ? 0
                : Math.scalb((double) (counts[biased] - taken), biased - Double.MAX_EXPONENT);
      }
    }
    return Math.min(count * peak, Math.min(atMost, mass - restAtLeast));
  }

  /** Returns how many taps have each biased exponent. Zeros count as subnormal. */
  private synchronized int[] exponents() {
    if (exponents == null) {
      exponents = new int[Math.getExponent(peak) + Double.MAX_EXPONENT + 1];
      // Taps far below the peak are counted together, as if they were all of the highest such
      // exponent.
      int count = type.length(finite);
      for (int biased = exponents.length - 1, above = 0; biased >= 0 && above < count; biased--) {
        boolean last = biased == 0 || biased == exponents.length - EXPONENTS;
        int atLeast =
            count
                - (last
                    ? 0
                    : scan.countBelow(
                        finite, 0, count, Math.scalb(1.0, biased - Double.MAX_EXPONENT)));
        exponents[biased] = atLeast - above;
        above = atLeast;
      }
    }
    return exponents;
  }

  synchronized RepairKernel forRepair() {
    if (forRepair == null) {
      forRepair =
          new RepairKernel(
              finite instanceof double[] doubles ? doubles : type.widened(finite),
              shape,
              hasBothSigns);
    }
    return forRepair;
  }

  /** Returns the finite taps row after row, with zeros that put those of a row a step apart. */
  synchronized A spacedRows(int rows, int step) {
    if (spaced == null) {
      int taps = type.length(finite) / rows;
      int width = (taps - 1) * step + 1;
      spaced = step == 1 ? finite : type.allocate(rows * width);
      for (int row = 0; step > 1 && row < rows; row++) {
        type.moveRows(finite, row * taps, 1, 1, spaced, row * width, step, taps, 1);
      }
    }
    return spaced;
  }

  /** Returns the levels of a kernel that lies along one axis. */
  synchronized TermBounds.Cells cells() {
    if (cells == null) {
      cells = new TermBounds.Cells();
      cells.measure(
          scan, finite, 0, type.length(finite), TermBounds.cellLength(type.length(finite)), 1);
    }
    return cells;
  }
}
