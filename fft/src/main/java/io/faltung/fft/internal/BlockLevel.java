package io.faltung.fft.internal;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.fft.internal.repair.Ranges;
import io.faltung.fft.internal.repair.TermBounds;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import java.util.Arrays;

/**
 * Measures how evenly the magnitudes in one block of samples are spread. If few samples are far
 * below the peak, then most of a kernel's weight lies on samples that are not, and every output has
 * terms enough to be accurate. That takes a scan or two, and shows for most data that no output
 * needs repair.
 */
final class BlockLevel<A> {
  /**
   * The shares of the taps' weight that may be asked to lie on samples that are not small. Less
   * asks for larger samples.
   */
  private final double[] shares;

  /** For each share, the most small samples in any window; −1 until they are counted. */
  private final int[] small;

  private final RealStorage<A> type;
  private final ScanLeaves<A> scan;
  private final Blocks blocks;
  private final double slack;
  private final A range;

  final TermBounds.Cells cells = new TermBounds.Cells();
  double peak;
  boolean hasNonFinite;

  /** Whether {@link #cells} describes this block. */
  boolean hasCells;

  /** Creates room for blocks whose scale may be {@code slack} times the terms of an output. */
  BlockLevel(RealStorage<A> type, Blocks blocks, double slack) {
    this.type = type;
    this.blocks = blocks;
    this.slack = slack;
    scan = Providers.besideTransforms().scan(type);
    range = type.allocate(2);
    shares =
        type.bytes() == Double.BYTES
            ? new double[] {1 / 256.0, 1 / 8.0}
            : new double[] {1 / 16.0, 1 / 3.0};
    small = new int[shares.length];
  }

  /** Finds the peak of a block, in which it replaces samples that are not finite by zeros. */
  void measure(A block, int base, Blocks.Held held) {
    findPeak(block, base, held);
    hasNonFinite = !Double.isFinite(peak);
    if (hasNonFinite) {
      for (int p = base + held.first(); p < base + held.end(); p++) {
        if (!Double.isFinite(type.get(block, p))) {
          type.set(block, p, 0);
        }
      }
      findPeak(block, base, held);
    }
  }

  /** Finds the peak of a block that has changed, and forgets what was counted in it. */
  void findPeak(A block, int base, Blocks.Held held) {
    Arrays.fill(small, -1);
    hasCells = false;
    peak = held.isEmpty() ? 0 : scan.peak(block, base + held.first(), base + held.end());
  }

  /**
   * Returns the weight of taps that must lie on the signal for an output to be accurate: enough
   * that, though its largest taps meet all the small samples, a share is left for large ones. A
   * result above the kernel's mass means that no output is shown to be accurate.
   */
  double weightNeeded(RealKernel<A> kernel, A block, int base, Blocks.Held held) {
    double needed = Double.POSITIVE_INFINITY;
    // At the edges little weight is left, so there it pays to ask for less.
    double enough = held.samples() == blocks.used ? kernel.mass : kernel.mass / 8;
    for (int i = 0; i < shares.length && needed > enough; i++) {
      if (small[i] < 0) {
        small[i] = mostBelow(peak / slack / shares[i], block, base, held);
      }
      needed = Math.min(needed, kernel.largest(small[i]) + shares[i] * kernel.mass);
    }
    return needed;
  }

  /**
   * Tells whether a transform of the block would leave most of it uncertain, because the samples
   * and the taps that count beside their peaks each lie in a short stretch, or in few columns.
   */
  boolean isMostlyQuiet(RealKernel<A> kernel, A block, int base) {
    int samples = RealKernel.stretch(scan, block, base, base + blocks.used, peak / slack);
    double taps = kernel.loudShare(slack) * Shapes.span(blocks.kernelShape(), blocks.strides());
    double along = Math.min(1, (samples + taps) / blocks.used);
    return along < 0.5 || along * loudShareOfColumns(block, base) < 0.5;
  }

  /** Returns about what share of a block's columns the samples that count beside its peak reach. */
  private double loudShareOfColumns(A block, int base) {
    int axis = blocks.geometry().rowAxis();
    if (axis == 0) {
      return 1;
    }
    int pitch = blocks.strides()[axis - 1];
    int step = Shapes.ceilDiv(pitch, 32);
    int first = pitch;
    int end = 0;
    for (int row = base; row + pitch <= base + blocks.used && end - first < pitch; row += pitch) {
      while (holdsLoud(block, row, row + first)) {
        first = Math.max(0, first - step);
      }
      while (holdsLoud(block, row + end, row + pitch)) {
        end = Math.min(pitch, end + step);
      }
    }
    int reach = (blocks.kernelShape()[axis] - 1) * blocks.strides()[axis];
    return Math.min(1, (double) (end - first + reach) / pitch);
  }

  private boolean holdsLoud(A block, int from, int to) {
    return scan.countBelow(block, from, to, peak / slack) < to - from;
  }

  /** Returns a bound on how many samples below a limit any one window holds. */
  private int mostBelow(double limit, A block, int base, Blocks.Held held) {
    // A window lies within two pieces.
    int piece = Math.max(1024, Shapes.span(blocks.kernelShape(), blocks.strides()));
    int most = 0;
    int all = 0;
    int padding = held.end() - held.first() - held.samples();
    // So many could fill a window, and are too many for strips to help.
    int hopeless = Math.max(blocks.geometry().taps(), piece / 32);
    for (int at = held.first(), before = 0, run; at < held.end(); at += run) {
      run = Math.min(piece, held.end() - at);
      int count = scan.countBelow(block, base + at, base + at + run, limit);
      most = Math.max(most, before + count);
      all += count;
      before = count;
      if (Math.min(most, all - padding) >= hopeless) {
        return blocks.geometry().taps();
      }
    }
    most = Math.min(most, all - padding);
    boolean matters =
        blocks.geometry().rowAxis() > 0 && most > blocks.geometry().taps() / 8 && most < piece / 32;
    return matters ? Math.min(most, mostInStrips(limit, block, base, held)) : most;
  }

  /**
   * In a wide block, a window lies within two strips of columns of one band of rows, which hold far
   * fewer samples than its rows do.
   */
  private int mostInStrips(double limit, A block, int base, Blocks.Held held) {
    int row = blocks.geometry().rowAxis();
    int pitch = blocks.strides()[row - 1];
    int strip = Math.max(256, blocks.kernelShape()[row] * blocks.strides()[row]);
    int end = (held.end() - 1) % pitch + 1;
    int band = (Shapes.span(blocks.kernelShape(), blocks.strides()) / pitch + 1) * pitch;
    int most = 0;
    for (long top = held.first() / pitch * (long) pitch; top < held.end(); top += 3L * band) {
      for (int x = held.first() % pitch, before = 0; x < end; x += strip) {
        int count = 0;
        for (int at = (int) top + x; at < Math.min(held.end(), top + 4L * band); at += pitch) {
          count += scan.countBelow(block, base + at, base + at + Math.min(strip, end - x), limit);
        }
        most = Math.max(most, before + count);
        before = count;
      }
    }
    return most;
  }

  /**
   * Measures {@link #cells} where they can help: terms may cancel, and the kernel is long and lies
   * along the block, perhaps with channels between its taps.
   */
  void measureCells(RealKernel<A> kernel, A block, int base) {
    Geometry g = blocks.geometry();
    int taps = g.taps();
    if (!hasCells
        && taps >= TermBounds.FEWEST_TAPS
        && g.kernel()[g.rowAxis()] == taps
        && (kernel.hasBothSigns || hasBothSigns(block, base))) {
      cells.measure(
          scan,
          block,
          base,
          blocks.used,
          TermBounds.cellLength(taps),
          blocks.strides()[g.rowAxis()]);
      hasCells = true;
    }
  }

  private boolean hasBothSigns(A block, int base) {
    scan.range(block, base, base + blocks.used, range);
    return Ranges.hasBothSigns(type, range);
  }
}
