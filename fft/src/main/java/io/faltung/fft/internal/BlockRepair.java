package io.faltung.fft.internal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Tile;
import io.faltung.fft.internal.repair.Box;
import io.faltung.fft.internal.repair.Plane;
import io.faltung.fft.internal.repair.Repair;
import io.faltung.fft.internal.repair.RepairJob;
import io.faltung.fft.internal.repair.RepairKernel;
import io.faltung.simd.internal.Providers;
import java.util.List;

/**
 * Hands the marked outputs of a block to {@link Repair}, which knows one kernel, doubles, and only
 * the axes that taps lie along. So each channel, each member of a batch and each input goes by
 * itself. One worker uses an instance.
 *
 * @param <A> the array of the signal
 * @param <W> the array of the block
 */
final class BlockRepair<A, W> implements RepairJob.Samples {
  private final RealStorage<A> signalType;
  private final RealStorage<W> type;
  private final Mover<A, double[]> widen;
  private final Mover<W, double[]> widenBlock;
  private final Blocks blocks;
  private final Geometry geometry;
  private final Tile<A> tile;
  private final W block;
  private final int base;

  /** The job's axes that taps lie along. */
  private final int[] axes;

  /** The lines or planes of the tile, and the one in hand. */
  private final int[] batch;

  private final int[] member;

  private final int[] shape;
  private final int[] blockStrides;
  private final long[] from;
  private final int[] extent;
  private final int[] strides;
  private final Repair repair;
  private Signal<A> signal;
  private double leastOutlier;

  BlockRepair(
      RealStorage<A> signalType,
      RealStorage<W> type,
      Blocks blocks,
      Tile<A> tile,
      W block,
      int base) {
    this.signalType = signalType;
    this.type = type;
    this.blocks = blocks;
    this.tile = tile;
    this.block = block;
    this.base = base;
    widen = signalType::widen;
    widenBlock = type::widen;
    geometry = blocks.geometry();
    signal = tile.signal;
    axes = RepairKernel.axes(geometry.kernel());
    int rank = geometry.rank();
    batch = new int[rank];
    member = new int[rank];
    from = new long[rank];
    extent = new int[rank];
    strides = new int[rank];
    shape = new int[axes.length];
    blockStrides = IntStorage.INSTANCE.picked(blocks.strides(), axes);
    repair = Repair.of(tile.scratch, axes.length);
  }

  /**
   * Replaces each NaN among the outputs. Each was below {@code floor} in magnitude.
   *
   * @param outliers for each input, the samples to leave out
   * @param unmarked a stretch of every row that has none
   */
  void run(
      List<Signal<A>> signals,
      List<Outliers<W>> outliers,
      List<RealKernel<W>> kernels,
      double floor,
      Box unmarked) {
    System.arraycopy(tile.shape, 0, batch, 0, batch.length);
    for (int i = 0; i < axes.length; i++) {
      batch[axes[i]] = 1;
      shape[i] = (tile.shape[axes[i]] - 1) * geometry.stride()[axes[i]] + 1;
    }
    // What is left of the smallest number rounds to zero.
    double tolerance = Math.max(tile.tolerance, signalType.smallest() / 4) / signals.size();
    repair.prepare(
        BlockFilter.slack(signalType, DoubleStorage.INSTANCE),
        tolerance,
        blocks.size / Shapes.size(batch),
        tile.scratch,
        tile.threads);
    repair.skip(unmarked);
    do {
      int corner = base + blocks.firstOutput();
      for (int axis = 0; axis < member.length; axis++) {
        corner += member[axis] * geometry.stride()[axis] * blocks.strides()[axis];
      }
      if (signals.size() == 1
          && block instanceof double[] doubles
          && Shapes.width(blockStrides) == 1) {
        choose(signals.get(0), outliers.get(0));
        repair.outputs().over(doubles, corner, shape, blockStrides);
        repair.run(this, kernels.get(0).forRepair(), floor);
      } else {
        runOnCopy(signals, outliers, kernels, corner, floor);
      }
    } while (Shapes.advance(member, batch));
  }

  /**
   * For outputs that are floats, lie apart or have several inputs: repairs a dense copy in doubles.
   */
  private void runOnCopy(
      List<Signal<A>> signals,
      List<Outliers<W>> outliers,
      List<RealKernel<W>> kernels,
      int corner,
      double floor) {
    int count = Shapes.size(shape);
    Plane copy = repair.outputs().own(shape);
    double[] sums = copy.data;
    for (int input = 0; input < signals.size(); input++) {
      widenBlock.moveBox(shape, block, corner, blockStrides, copy.data, 0, copy.strides);
      choose(signals.get(input), outliers.get(input));
      // A small sum of several inputs says nothing of each one's terms.
      repair.run(
          this,
          kernels.get(input).forRepair(),
          signals.size() == 1 ? floor : Double.POSITIVE_INFINITY);
      if (signals.size() > 1) {
        sums = tile.scratch.get(Slot.REPAIRED, DoubleStorage.INSTANCE, count);
        Mover<double[], double[]> mover =
            input == 0 ? DoubleStorage.INSTANCE : DoubleStorage.INSTANCE::add;
        mover.move(copy.data, 0, 1, sums, 0, count);
      }
    }
    int width = Shapes.width(shape);
    int step = Shapes.width(blockStrides);
    for (int row = 0; row < count / width; row++) {
      int at = corner + Shapes.rowOffset(row, shape, blockStrides);
      for (int x = 0; x < width; x++, at += step) {
        if (Double.isNaN(type.get(block, at))) {
          type.set(block, at, sums[row * width + x]);
        }
      }
    }
  }

  private void choose(Signal<A> input, Outliers<W> outliers) {
    signal = input;
    leastOutlier = outliers.least();
  }

  /** Returns the sample that the first tap of the tile's first output lies on. */
  private long origin(int axis) {
    return (long) (tile.origin[axis] + member[axis]) * geometry.stride()[axis]
        + geometry.start()[axis];
  }

  @Override
  public void clip(Box positions) {
    for (int i = 0; i < axes.length && geometry.clipped() && axes.length == 1; i++) {
      positions.from[i] = (int) Math.max(positions.from[i], -origin(axes[i]));
      positions.to[i] =
          (int) Math.min(positions.to[i], geometry.signal()[axes[i]] - origin(axes[i]));
    }
  }

  @Override
  public void read(Plane into) {
    for (int axis = 0; axis < from.length; axis++) {
      from[axis] = origin(axis);
      extent[axis] = 1;
      strides[axis] = 1;
    }
    for (int i = 0; i < axes.length; i++) {
      from[axes[i]] += into.box.from[i];
      extent[axes[i]] = into.box.length(i);
      strides[axes[i]] = into.strides[i];
    }
    signal.read(geometry, from, extent, widen, into.data, 0, strides);
    if (leastOutlier < Double.POSITIVE_INFINITY) {
      Providers.chosen()
          .levels()
          .keepBelow(into.data, 0, leastOutlier, false, into.data, 0, into.box.volume());
    }
  }
}
