package io.faltung.fft.internal;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Tile;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the outputs of one block whose terms may be too small beside the transform's error.
 *
 * <p>There are two cheap lower bounds on the sum of an output's terms' sizes. If few samples are
 * small, then most of the taps' weight lies on samples that are not; that clears whole boxes of
 * outputs. And an output is no larger than that sum.
 */
final class Doubts<A> {
  /** The share of the taps' weight that has to lie on samples that are not small. */
  private static final double SHARE = 1.0 / 16;

  private final Blocks blocks;
  private final Taps<A> taps;
  private final Tile<A> tile;
  private final A block;
  private final int base;
  private final double @Nullable [] spoilt;
  private final Places doubted = new Places();
  private final int[] kernelStrides;
  private final int[] apart;

  /** The box of outputs that is being looked at, and that of some of its taps. */
  private final int[] first;

  private final int[] shape;
  private final int[] box;

  /** An output at least this large is accurate. */
  private final double floor;

  /** So is one with this much of the taps' weight on the signal. */
  private final double needed;

  /** Takes a block that has been transformed; with an infinite floor, every output is in doubt. */
  Doubts(
      Blocks blocks,
      Taps<A> taps,
      Tile<A> tile,
      A block,
      int base,
      double @Nullable [] spoilt,
      double floor,
      double needed) {
    this.blocks = blocks;
    this.taps = taps;
    this.tile = tile;
    this.block = block;
    this.base = base;
    this.spoilt = spoilt;
    this.needed = needed;
    this.floor = floor;
    kernelStrides = Shapes.strides(blocks.kernelShape());
    apart = Shapes.times(blocks.strides(), tile.geometry.stride());
    first = new int[apart.length];
    shape = tile.shape.clone();
    box = new int[apart.length];
  }

  /**
   * Returns the sum of terms' sizes from which an output is accurate, in a block with this peak.
   */
  static double floor(Taps<?> taps, double peak) {
    return peak * taps.mass / slack(taps.type);
  }

  /**
   * Returns how many times its own terms' sizes a transform's scale may be, for an output of a
   * type.
   */
  static double slack(RealStorage<?> type) {
    return type.bytes() == Double.BYTES ? 0x1p19 : 0x1p10;
  }

  /**
   * Returns how much of the taps' weight has to lie on the signal, from the small samples of a
   * block.
   */
  static <A> double weightNeeded(
      Blocks blocks, Taps<A> taps, Blocks.Held held, A block, int base, double peak) {
    // At the edges little weight is left, and there a higher bar for a sample asks for less of it.
    double atEdges =
        held.samples() == blocks.used
            ? Double.POSITIVE_INFINITY
            : weightNeeded(blocks, taps, held, block, base, peak, 1 / Math.sqrt(slack(taps.type)));
    return atEdges <= SHARE * taps.mass
        ? atEdges
        : Math.min(atEdges, weightNeeded(blocks, taps, held, block, base, peak, SHARE));
  }

  private static <A> double weightNeeded(
      Blocks blocks, Taps<A> taps, Blocks.Held held, A block, int base, double peak, double share) {
    double small = peak / slack(taps.type) / share;
    // A window lies within two pieces.
    int piece = Math.max(1024, Shapes.span(blocks.kernelShape(), blocks.strides()));
    int most = 0;
    int all = 0;
    for (int at = held.first(), before = 0, run; at < held.end(); at += run) {
      run = Math.min(piece, held.end() - at);
      int count = taps.scan.countBelow(block, base + at, base + at + run, small);
      most = Math.max(most, before + count);
      all += count;
      before = count;
    }
    int padding = held.end() - held.first() - held.samples();
    return taps.largest(Math.min(most, all - padding)) + share * taps.mass;
  }

  /** Returns the outputs in doubt, in rising order. */
  Places find() {
    if (needed > taps.mass || Double.isInfinite(floor)) {
      collect();
    } else {
      search();
    }
    Arrays.sort(doubted.at, 0, doubted.count);
    return doubted;
  }

  /**
   * Near the signal's edges, part of the kernel lies on nothing. Halves the box until it is settled
   * either way.
   */
  private void search() {
    if (weight(true) >= needed) {
      return;
    }
    int axis = 0;
    int widest = 0;
    for (int other = 0; other < shape.length; other++) {
      int last = first[other] + shape[other] - 1;
      boolean varies =
          firstTap(other, last) != firstTap(other, first[other])
              || endTap(other, last) != endTap(other, first[other]);
      if (varies && shape[other] > widest) {
        axis = other;
        widest = shape[other];
      }
    }
    if (widest <= 16 || weight(false) < needed) {
      collect();
      return;
    }
    int half = widest / 2;
    shape[axis] = half;
    search();
    first[axis] += half;
    shape[axis] = widest - half;
    search();
    first[axis] -= half;
    shape[axis] = widest;
  }

  /** Returns the sample that an output's first tap lies on. */
  private long sample(int axis, int output) {
    return (long) (tile.origin[axis] + output) * tile.geometry.stride()[axis]
        + tile.geometry.start()[axis];
  }

  private int firstTap(int axis, int output) {
    return (int) Math.max(0, sample(axis, output) - tile.geometry.signal()[axis] + 1);
  }

  private int endTap(int axis, int output) {
    return (int) Math.min(blocks.kernelShape()[axis], sample(axis, output) + 1);
  }

  /**
   * Returns the weight of the taps that lie on the signal for every output of a box, or for any; or
   * enough of it.
   */
  private double weight(boolean every) {
    int corner = 0;
    for (int axis = 0; axis < box.length; axis++) {
      int last = first[axis] + shape[axis] - 1;
      int from = firstTap(axis, every ? last : first[axis]);
      box[axis] = Math.max(0, endTap(axis, every ? first[axis] : last) - from);
      corner += from * kernelStrides[axis];
    }
    if (Arrays.equals(box, blocks.kernelShape())) {
      return taps.mass;
    }
    int rowAxis = tile.geometry.rowAxis();
    double weight = 0;
    for (int row = 0, rows = Shapes.count(box, rowAxis); row < rows && weight < needed; row++) {
      int at = corner + Shapes.offset(row, box, kernelStrides, rowAxis);
      for (int done = 0; done < box[rowAxis] && weight < needed; done += 1 << 14) {
        weight +=
            taps.scan.sumOfSizes(
                taps.finite, at + done, at + Math.min(box[rowAxis], done + (1 << 14)));
      }
    }
    return weight;
  }

  private void collect() {
    int corner = blocks.firstOutput();
    for (int axis = 0; axis < shape.length; axis++) {
      corner += first[axis] * apart[axis];
    }
    int last = shape.length - 1;
    boolean pixels = last > 0 && shape[last] * apart[last] == apart[last - 1];
    int width = pixels ? shape[last] * shape[last - 1] : shape[last];
    int axes = pixels ? last - 1 : last;
    boolean weighed = floor < Double.POSITIVE_INFINITY;
    for (int row = 0, rows = Shapes.count(shape, axes); row < rows; row++) {
      int at = corner + Shapes.offset(row, shape, apart, axes);
      int end = at + (width - 1) * apart[last] + 1;
      if (weighed && taps.scan.countBelow(block, base + at, base + end, floor) == 0) {
        continue;
      }
      for (int p = at; p < end; p += apart[last]) {
        if (Math.abs(taps.type.get(block, base + p)) < floor
            && (spoilt == null || spoilt[p] == 0)) {
          doubted.add(p);
        }
      }
    }
  }
}
