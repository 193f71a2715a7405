package io.faltung.fft.internal;

import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.Workers;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.SumProductLeaves;

/** Computes chosen outputs of a block term by term, a register block at a time. */
final class DirectSums<A> {
  private static final int PIECE = 512;

  /** About what one tap takes on a register block, and what a call of the leaf takes beside. */
  private static final double TAP_NANOS = 2.5;

  private static final double CALL_NANOS = 15;

  /** The zeros on either side of the samples, and the outputs of a register block. */
  final int margin;

  private final RealStorage<A> type;
  private final Blocks blocks;
  private final Scratch scratch;
  private final A kernel;
  private final SumProductLeaves<A> leaves;
  private final int rowAxis;
  private final int width;
  private final int step;

  private final Blocks.Held held;

  DirectSums(RealStorage<A> type, Blocks blocks, Tile<A> tile, Blocks.Held held, A kernel) {
    this.type = type;
    this.blocks = blocks;
    this.kernel = kernel;
    scratch = tile.scratch;
    leaves = Providers.chosen().sumProduct(type);
    margin = BlockLeaf.VECTORS * leaves.lanes();
    rowAxis = tile.geometry.rowAxis();
    width = blocks.kernelShape()[rowAxis];
    step = blocks.strides()[rowAxis];
    this.held = held;
  }

  /** Returns an array for a block's samples, which go after the margin. */
  A allocate() {
    A samples = scratch.get(Slot.SWEEP, type, blocks.used + 2 * margin);
    A zero = type.allocate(1);
    type.move(zero, 0, 0, samples, 0, margin);
    type.move(zero, 0, 0, samples, margin + blocks.used, margin);
    return samples;
  }

  /** Returns about how long some outputs take. They are in rising order. */
  double nanos(Places places) {
    double rows = (double) type.length(kernel) / width;
    double nanos = 0;
    for (int i = 0, end = 0; i < places.count; i++) {
      int place = places.at[i];
      if (place >= end) {
        end = place + margin;
        nanos +=
            rows
                * (CALL_NANOS
                    + TAP_NANOS
                        * (rows > 1 ? width : Math.max(0, endTap(place) - firstTap(place))));
      }
    }
    return nanos;
  }

  private int firstTap(int place) {
    return Math.max(0, Math.floorDiv(place - held.end() + step, step));
  }

  private int endTap(int place) {
    return Math.min(width, Math.floorDiv(place + margin - 1 - held.first(), step) + 1);
  }

  /** Computes some outputs, which are in rising order, into a block. */
  void compute(A samples, Places places, A block, int base) {
    BlockLeaf<A> leaf = leaves.block(1, SumProductLeaves.ALONG);
    int[] offsets = scratch.get(Slot.LEAF, IntStorage.INSTANCE, PIECE);
    for (int j = 0; j < PIECE; j++) {
      offsets[j] = -j * step;
    }
    A weights = scratch.get(Slot.LEAF, type, PIECE);
    A sums = scratch.get(Slot.RANGE, type, margin);
    int lanes = leaves.lanes();
    for (int i = 0; i < places.count; ) {
      int first = places.at[i];
      Workers.checkInterrupt();
      leaf.accumulate(samples, 0, lanes, offsets, weights, 0, 0, sums, 0, lanes, false);
      for (int row = 0; row < type.length(kernel) / width; row++) {
        int at = first - Shapes.offset(row, blocks.kernelShape(), blocks.strides(), rowAxis);
        for (int j = firstTap(at), end = endTap(at); j < end; j += PIECE) {
          int count = Math.min(PIECE, end - j);
          type.move(kernel, row * width + j, 1, weights, 0, count);
          leaf.accumulate(
              samples,
              margin + at - j * step,
              lanes,
              offsets,
              weights,
              0,
              count,
              sums,
              0,
              lanes,
              true);
        }
      }
      for (; i < places.count && places.at[i] < first + margin; i++) {
        type.set(block, base + places.at[i], type.get(sums, places.at[i] - first));
      }
    }
  }
}
