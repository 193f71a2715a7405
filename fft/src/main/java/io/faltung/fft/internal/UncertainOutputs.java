package io.faltung.fft.internal;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Tile;
import io.faltung.fft.internal.repair.Box;
import io.faltung.fft.internal.repair.TermBounds;
import io.faltung.simd.internal.ScanLeaves;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Marks with NaN the outputs of a transformed block whose terms may be too small beside the
 * transform's error. An output is certain if it has enough of the taps' weight on the signal, or
 * {@link TermBounds} clears it, or it is itself large enough. One worker uses an instance.
 */
final class UncertainOutputs<A> {
  /** A box that is no wider than this is not halved again. */
  private static final int NARROWEST = 16;

  private static final int RUN = 1 << 12;

  private final Blocks blocks;
  private final Geometry geometry;
  private final Tile<?> tile;
  private final ScanLeaves<A> scan;
  private final A block;
  private final int[] kernelStrides;
  private final int[] apart;

  /** The box of outputs that is being looked at, and that of some of its taps. */
  private final int[] first;

  private final int[] shape;
  private final int[] taps;

  private int base;
  private double floor;
  private boolean marked;

  /** In a job of one axis, a long stretch of outputs that has no mark. */
  final Box unmarked = new Box(1);

  UncertainOutputs(Blocks blocks, Tile<?> tile, ScanLeaves<A> scan, A block) {
    this.blocks = blocks;
    this.tile = tile;
    this.scan = scan;
    this.block = block;
    geometry = blocks.geometry();
    kernelStrides = Shapes.strides(geometry.kernel());
    apart = Shapes.times(blocks.strides(), geometry.stride());
    first = new int[apart.length];
    shape = new int[apart.length];
    taps = new int[apart.length];
  }

  /** Starts on a block in which an output of at least this magnitude is accurate. */
  void start(int blockBase, double accurateFrom) {
    base = blockBase;
    floor = accurateFrom;
    marked = false;
    unmarked.from[0] = 0;
    unmarked.to[0] = shape.length == 1 ? tile.shape[0] * apart[0] : 0;
    System.arraycopy(tile.shape, 0, shape, 0, shape.length);
  }

  /** Tells whether any output has been marked since the start. */
  boolean any() {
    return marked;
  }

  /**
   * Marks the small outputs that lack this much of a kernel's weight, or whose terms the cells do
   * not clear.
   */
  void mark(
      RealKernel<A> kernel, double needed, TermBounds.@Nullable Cells cells, double termsNeeded) {
    if (needed <= kernel.mass) {
      searchEdges(kernel, needed);
    } else {
      markBox(cells, cells == null ? null : kernel.cells(), termsNeeded);
    }
  }

  /**
   * Near the signal's edges, part of the kernel lies on nothing. Halves the box until it is settled
   * either way.
   */
  private void searchEdges(RealKernel<A> kernel, double needed) {
    if (!geometry.clipped() || weight(kernel, needed, true) >= needed) {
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
    if (widest <= Math.max(NARROWEST, geometry.kernel()[axis] / 256)
        || weight(kernel, needed, false) < needed) {
      markBox(null, null, 0);
      return;
    }
    int half = widest / 2;
    shape[axis] = half;
    searchEdges(kernel, needed);
    first[axis] += half;
    shape[axis] = widest - half;
    searchEdges(kernel, needed);
    first[axis] -= half;
    shape[axis] = widest;
  }

  /** Returns the sample that an output's first tap lies on. */
  private long sample(int axis, int output) {
    return (long) (tile.origin[axis] + output) * geometry.stride()[axis] + geometry.start()[axis];
  }

  private int firstTap(int axis, int output) {
    return (int) Math.max(0, sample(axis, output) - geometry.signal()[axis] + 1);
  }

  private int endTap(int axis, int output) {
    return (int) Math.min(geometry.kernel()[axis], sample(axis, output) + 1);
  }

  /**
   * Returns the weight of the taps that lie on the signal for every output of the box, or for any;
   * or enough of it.
   */
  private double weight(RealKernel<A> kernel, double enough, boolean every) {
    int corner = 0;
    for (int axis = 0; axis < taps.length; axis++) {
      int last = first[axis] + shape[axis] - 1;
      int from = firstTap(axis, every ? last : first[axis]);
      taps[axis] = Math.max(0, endTap(axis, every ? first[axis] : last) - from);
      corner += from * kernelStrides[axis];
    }
    if (Arrays.equals(taps, geometry.kernel())) {
      return kernel.mass;
    }
    int rowAxis = geometry.rowAxis();
    double weight = 0;
    for (int row = 0, rows = Shapes.count(taps, rowAxis); row < rows && weight < enough; row++) {
      int at = corner + Shapes.offset(row, taps, kernelStrides, rowAxis);
      for (int done = 0; done < taps[rowAxis] && weight < enough; done += RUN) {
        weight +=
            scan.sumOfMagnitudes(
                kernel.finite, at + done, at + Math.min(taps[rowAxis], done + RUN));
      }
    }
    return weight;
  }

  /** Outputs that a stride passes over within a row are marked like the others. */
  private void markBox(
      TermBounds.@Nullable Cells samples, TermBounds.@Nullable Cells kernel, double termsNeeded) {
    int corner = blocks.firstOutput();
    for (int axis = 0; axis < shape.length; axis++) {
      corner += first[axis] * apart[axis];
    }
    int rowAxis = geometry.rowAxis();
    int width = (shape[rowAxis] - 1) * apart[rowAxis] + blocks.strides()[rowAxis];
    for (int row = 0, rows = Shapes.count(shape, rowAxis); row < rows; row++) {
      int at = corner + Shapes.offset(row, shape, apart, rowAxis);
      for (int end = at + width, next; at < end; at = next) {
        next =
            Math.min(end, samples == null ? at + RUN : (at / samples.length + 1) * samples.length);
        boolean cleared =
            samples != null
                && kernel != null
                && TermBounds.of(samples, kernel, at / samples.length) >= termsNeeded;
        if (!cleared && scan.countBelow(block, base + at, base + next, floor) > 0) {
          scan.markBelow(block, base + at, base + next, floor);
          noteMarks(at - blocks.firstOutput(), next - blocks.firstOutput());
        }
      }
    }
  }

  /** Keeps the longer side of the unmarked stretch. */
  private void noteMarks(int from, int to) {
    marked = true;
    if (to - unmarked.from[0] < unmarked.to[0] - from) {
      unmarked.from[0] = Math.max(unmarked.from[0], to);
    } else {
      unmarked.to[0] = Math.min(unmarked.to[0], from);
    }
  }
}
