package io.faltung.fft.internal;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.Arrays;

/**
 * The few samples of a block that are far above the rest, such as stars or clicks. They are taken
 * out before the block's transform and its {@code Repair}, whose errors then follow the background,
 * and their terms are added singly afterwards. That spares most such blocks any repair. One worker
 * uses an instance.
 *
 * @param <A> the array of the block
 */
final class Outliers<A> {
  /** For each element of the block, their terms may take this long: about half of a repair. */
  private static final double BUDGET_NANOS = 2 + 24.0 / Providers.lanes(Double.BYTES);

  /** Adding terms takes this long for each row of taps, and for each vector in it. */
  private static final double ROW_NANOS = 8;

  private static final double VECTOR_NANOS = 0.8;

  /** The block is searched in runs of this length, most of which hold no outlier. */
  private static final int RUN = 128;

  /** They are first counted in runs of this length, so that too many are soon noticed. */
  private static final int LONG_RUN = 32 * RUN;

  private final RealStorage<A> type;
  private final ScanLeaves<A> scan;
  private final SumProductLeaves<A> leaves;
  private final Blocks blocks;
  private final int most;
  private int[] places = {};
  private double[] values = {};

  /** How many have been taken out. */
  int count;

  Outliers(RealStorage<A> type, Blocks blocks) {
    this.type = type;
    this.blocks = blocks;
    scan = Providers.chosen().scan(type);
    leaves = Providers.chosen().sumProduct(type);
    double nanosEach =
        rows() * (ROW_NANOS + VECTOR_NANOS * width() / Providers.lanes(Double.BYTES));
    most = (int) (BUDGET_NANOS * blocks.size / nanosEach);
  }

  private int rows() {
    return Shapes.count(blocks.kernelShape(), blocks.geometry().rowAxis());
  }

  /**
   * Returns the elements that a row of taps spans in the block, where channels lie between them.
   */
  private int width() {
    int axis = blocks.geometry().rowAxis();
    return (blocks.kernelShape()[axis] - 1) * blocks.strides()[axis] + 1;
  }

  /**
   * Takes out the samples of at least a magnitude, and leaves zeros; or returns false if there
   * would then be too many.
   */
  boolean take(A block, int base, double threshold) {
    int more = 0;
    for (int at = base, end = base + blocks.used; at < end; at += LONG_RUN) {
      int run = Math.min(LONG_RUN, end - at);
      more += run - scan.countBelow(block, at, at + run, threshold);
      if (more > most - count) {
        return false;
      }
    }
    if (count + more > places.length) {
      places = Arrays.copyOf(places, 2 * (count + more));
      values = Arrays.copyOf(values, places.length);
    }
    for (int at = base, end = base + blocks.used; at < end; at += RUN) {
      int run = Math.min(RUN, end - at);
      for (int p = at, left = run - scan.countBelow(block, at, at + run, threshold);
          left > 0;
          p++) {
        if (Math.abs(type.get(block, p)) >= threshold) {
          places[count] = p - base;
          values[count++] = type.get(block, p);
          type.set(block, p, 0);
          left--;
        }
      }
    }
    return true;
  }

  /** Returns the least magnitude that has been taken out, or +∞. All from it up have been. */
  double least() {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      least = Math.min(least, Math.abs(values[i]));
    }
    return least;
  }

  /** Puts back all but the first so many. */
  void keepOnly(int kept, A block, int base) {
    for (; count > kept; count--) {
      type.set(block, base + places[count - 1], values[count - 1]);
    }
  }

  /** Adds their terms to a block that holds the convolution of the other samples. */
  void addTerms(RealKernel<A> kernel, A block, int base) {
    if (count == 0) {
      return;
    }
    int rowAxis = blocks.geometry().rowAxis();
    int width = width();
    A taps = kernel.spacedRows(rows(), blocks.strides()[rowAxis]);
    int firstOutput = blocks.firstOutput();
    for (int row = 0, rows = rows(); row < rows; row++) {
      Workers.checkInterrupt();
      int offset = Shapes.offset(row, blocks.kernelShape(), blocks.strides(), rowAxis);
      for (int i = 0; i < count; i++) {
        int start = places[i] + offset;
        int from = Math.max(start, firstOutput);
        int terms = Math.min(width, blocks.used - start) - (from - start);
        if (terms > 0) {
          leaves.addScaled(
              taps, row * width + from - start, values[i], block, base + from, base + from, terms);
        }
      }
    }
  }
}
