package io.faltung.internal.stages;

import io.faltung.core.Boundary;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.direct.Sweep;
import io.faltung.internal.pipeline.Edge;
import io.faltung.internal.pipeline.Patch;
import io.faltung.internal.pipeline.Stage;
import io.faltung.internal.pipeline.Worker;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Sums of products in register blocks, straight from one window into the next. It is one pass of a
 * separable kernel, or a small dense kernel.
 */
final class Direct<A> extends Stage<A> {
  /**
   * Boxes have a few layouts: those of the window and of the caller's array, and those at the ends.
   */
  private static final int MOST_LAYOUTS = 32;

  /** A band has a register block's rows or more, so a sweep is chosen as if it had this many. */
  private static final int TYPICAL_ROWS = 64;

  /** Rounding enlarges a sum by less than this. */
  private static final double ROUNDING = 1.01;

  private final RealStorage<A> type;
  private final Edge<A> edge;
  private final int[] kernel;
  private final int[] start;
  private final A flipped;

  /**
   * No output is larger than this many times the largest sample, or the constant beyond the edges.
   */
  private final double gain;

  private final double constant;
  private final List<Arranged<A>> layouts = new CopyOnWriteArrayList<>();

  /**
   * The taps, arranged for rows of one length in samples of one layout.
   *
   * @param given the samples' strides
   * @param row the axis along which vectors run; those after it make a pixel
   * @param order the axes up to that one, in the order in which the sweep takes them
   * @param strides the samples' strides in that order, and one for a pixel's channels if it has any
   */
  private record Arranged<A>(
      int[] given,
      int row,
      int length,
      int pixel,
      int[] order,
      int[] strides,
      Sweep<A> sweep,
      Stencil<A> stencil) {}

  Direct(RealStorage<A> type, Stage<A> input, Taps<A> taps, Edge<A> edge) {
    super(taps.output, List.of(input));
    this.type = type;
    this.edge = edge;
    kernel = Shapes.ones(shape.length);
    start = new int[shape.length];
    for (KernelAxis axis : taps.axes) {
      kernel[axis.axis()] = axis.taps();
      start[axis.axis()] = axis.start();
    }
    flipped = type.reversed(taps.taps, taps.count());
    gain = Math.max(1, taps.mass()) * ROUNDING;
    constant = Balance.mass(type, edge.fill());
  }

  @Override
  protected long first(int input, int axis, long from, long end) {
    return from + start[axis] - (kernel[axis] - 1);
  }

  @Override
  protected long end(int input, int axis, long from, long end) {
    return end + start[axis];
  }

  @Override
  protected Edge<A> edge(int input) {
    return edge;
  }

  @Override
  protected double cost() {
    return 1 + type.length(flipped) / 4.0;
  }

  /**
   * Under many taps, a copy is quicker: its rows are aligned, and fall into different cache sets.
   */
  @Override
  protected boolean readsInPlace() {
    return type.length(flipped) <= SumProductLeaves.FEW;
  }

  @Override
  protected double inputLimit(double limit) {
    return limit / gain > constant ? limit / gain : Double.NaN;
  }

  @Override
  protected void compute(List<Patch<A>> inputs, Patch<A> out, Worker<A> worker) {
    Patch<A> in = inputs.get(0);
    Arranged<A> taps = arranged(in, out);
    int[] box = inOrder(taps, out.shape, taps.pixel, worker.spare(taps.strides.length)[0]);
    if (!taps.sweep.fits(box)) {
      in.allowReadingPast(taps.sweep.slack(taps.strides), worker);
      taps = arranged(in, out);
      box = inOrder(taps, out.shape, taps.pixel, worker.spare(taps.strides.length)[0]);
    }
    int[] outStrides = inOrder(taps, out.strides, 1, worker.spare(box.length)[1]);
    outStrides[taps.row] = taps.pixel;
    taps.sweep.cover(
        taps.stencil,
        box,
        in.data,
        in.at,
        taps.strides,
        out.data,
        out.at,
        outStrides,
        worker.scratch);
  }

  private static int[] inOrder(Arranged<?> taps, int[] values, int forChannels, int[] ordered) {
    return inOrder(taps.order, values, forChannels, ordered);
  }

  private static int[] inOrder(int[] order, int[] values, int forChannels, int[] ordered) {
    ordered[ordered.length - 1] = forChannels;
    for (int i = 0; i < order.length; i++) {
      ordered[i] = values[order[i]];
    }
    return ordered;
  }

  private Arranged<A> arranged(Patch<A> in, Patch<A> out) {
    int row = shape.length - 1;
    int outer = Math.max(in.outerAxes(), out.outerAxes());
    while (row > outer && kernel[row] == 1 && out.run(row) <= Patch.MOST_CHANNELS) {
      row--;
    }
    int pixel = out.run(row + 1);
    for (int i = 0; i < layouts.size(); i++) {
      Arranged<A> kept = layouts.get(i);
      if (kept.row == row
          && kept.length == out.shape[row]
          && kept.pixel == pixel
          && Arrays.equals(kept.given, in.strides)) {
        return kept;
      }
    }
    Arranged<A> made = arrange(in.strides.clone(), row, out.shape[row], pixel);
    if (layouts.size() < MOST_LAYOUTS) {
      layouts.add(made);
    }
    return made;
  }

  /**
   * The sweep depends on no box's height, so that the order of the terms does not depend on the
   * bands.
   */
  private Arranged<A> arrange(int[] given, int row, int length, int pixel) {
    int[] order = new int[row + 1];
    int[] typical = new int[row + 1];
    for (int axis = 0; axis <= row; axis++) {
      order[axis] = axis;
      typical[axis] =
          axis == row ? length : (int) Math.min(shape[axis], axis >= row - 3 ? TYPICAL_ROWS : 1);
    }
    // Taps across the planes of a volume form chains if the planes are taken as the rows.
    for (int axis = 0; axis < row - 1; axis++) {
      if (kernel[axis] > 1 && kernel[axis] == type.length(flipped)) {
        order[axis] = row - 1;
        order[row - 1] = axis;
      }
    }
    int rank = row + (pixel > 1 ? 2 : 1);
    int[] strides = inOrder(order, given, 1, new int[rank]);
    strides[row] = pixel;
    int[] taps = inOrder(order, kernel, 1, new int[rank]);
    int[] outputs = inOrder(order, typical, pixel, new int[rank]);
    // A signal of no length keeps a short last axis without taps from being taken for channels.
    Geometry g =
        new Geometry(
            pixel > 1 ? outputs : new int[rank], taps, new int[rank], outputs, Boundary.ZERO);
    Sweep<A> sweep = Stencil.sweep(type, g);
    if (sweep.layout == Sweep.Layout.FLAT && !isCompact(g, strides)) {
      sweep =
          new Sweep<>(
              type, Stencil.lanes(type), row == 0 ? Sweep.Layout.ALONG : Sweep.Layout.ROWS, g);
    }
    Stencil<A> stencil =
        new Stencil<>(sweep, strides, Shapes.offsets(taps, strides), flipped, false);
    return new Arranged<>(given, row, length, pixel, order, strides, sweep, stencil);
  }

  /** A flat sweep computes all that lies between the rows, which pays only for short ones. */
  private boolean isCompact(Geometry g, int[] strides) {
    int row = g.rowAxis();
    long length = g.extent(row, g.output()[row]) * g.channels();
    int closest = Integer.MAX_VALUE;
    for (int axis = 0; axis < row; axis++) {
      closest = Math.min(closest, strides[axis]);
    }
    return row == 0 || (length < 4L * Math.max(8, Stencil.lanes(type)) && closest <= 2 * length);
  }
}
