package io.faltung.internal.stages;

import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.direct.LeafKind;
import io.faltung.internal.pipeline.Patch;
import io.faltung.internal.pipeline.Worker;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.ColdStart;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ResamplingLeaves;
import io.faltung.simd.internal.RunLeaf;
import io.faltung.simd.internal.SumProductLeaves;

/**
 * A {@link Resampling} across the rows: each output row is a weighted sum of whole rows. One, two
 * or four are computed together, with the same bits either way.
 */
final class RowSums<A> {
  private static final int FOUR = 4;

  private final RealStorage<A> type;
  private final int axis;
  private final Resampling<A> resampling;
  private final boolean enlarges;
  private final SumProductLeaves<A> sums;
  private final ResamplingLeaves<A> several;
  private final int lanes;
  private final int block;

  RowSums(RealStorage<A> type, int axis, Resampling<A> resampling, boolean enlarges) {
    this.type = type;
    this.axis = axis;
    this.resampling = resampling;
    this.enlarges = enlarges;
    sums = Providers.chosen().sumProduct(type);
    several = Providers.chosen().resampling(type);
    lanes = sums.lanes();
    block = BlockLeaf.VECTORS * lanes;
  }

  private int outerAxes(Patch<A> in, Patch<A> out) {
    return Math.max(axis + 1, Math.max(in.outerAxes(), out.outerAxes()));
  }

  void compute(Patch<A> in, Patch<A> out, Worker<A> worker) {
    if (out.run(outerAxes(in, out)) < block) {
      in.allowReadingPast(block, worker);
    }
    int outer = outerAxes(in, out);
    int count = out.run(outer);
    int[] offsets = worker.scratch.get(Slot.LEAF, IntStorage.INSTANCE, in.shape[axis]);
    for (int row = 0; row < in.shape[axis]; row++) {
      offsets[row] = row * in.strides[axis];
    }
    // The runs of one output's slice, with the resampled axis left out.
    int[] slice = worker.spare(out.rank())[0];
    System.arraycopy(out.shape, 0, slice, 0, slice.length);
    slice[axis] = 1;
    for (int run = 0, runs = Shapes.count(slice, outer); run < runs; run++) {
      int at = in.at + Shapes.offset(run, slice, in.strides, outer);
      int to = out.at + Shapes.offset(run, slice, out.strides, outer);
      for (int i = 0, rows; i < out.shape[axis]; i += rows, to += rows * out.strides[axis]) {
        long output = out.from[axis] + i;
        rows = together(output, out.shape[axis] - i, count);
        if (rows == 2) {
          sumTwo(output, in, at, out, to, count);
        } else if (rows == 1 || !sumFour(output, in, at, out, to, count, worker.scratch)) {
          rows = 1;
          sumOne(
              resampling.weights(output),
              in.data,
              at + firstRow(output, in) * in.strides[axis],
              offsets,
              out.data,
              to,
              count,
              worker.scratch);
        }
      }
    }
  }

  /**
   * Returns how many rows to compute at once. An enlargement is bound by its stores, of which two
   * streams are quicker; a reduction is bound by its loads, which overlapping windows can share.
   */
  private int together(long output, int left, int count) {
    int terms = type.length(resampling.weights(output));
    if (enlarges && left >= 2 && count >= lanes) {
      int next = type.length(resampling.weights(output + 1));
      return Math.min(terms, next) > 0
              && Math.abs(terms - next) <= 1
              && Math.max(terms, next) <= ResamplingLeaves.PAIRED_TERMS
          ? 2
          : 1;
    }
    boolean shares =
        left >= FOUR
            && terms > SumProductLeaves.FEW
            && count >= block
            && resampling.end(output + FOUR - 1) - resampling.first(output) <= 2L * terms;
    return shares ? FOUR : 1;
  }

  private int firstRow(long output, Patch<A> in) {
    return (int) (resampling.end(output) - type.length(resampling.weights(output)) - in.from[axis]);
  }

  private void sumOne(
      A weights, A in, int at, int[] offsets, A out, int to, int count, Scratch scratch) {
    int terms = type.length(weights);
    RunLeaf<A> leaf =
        LeafKind.isFew(type, terms) ? sums.fewAlong(terms) : sums.block(1, SumProductLeaves.ALONG);
    leaf.accumulate(
        in, at, lanes, offsets, weights, 0, terms, out, to, lanes, false, count / block, block);
    if (count < block) {
      A aside = scratch.get(Slot.SWEEP, type, block);
      leaf.accumulate(in, at, lanes, offsets, weights, 0, terms, aside, 0, lanes, false);
      type.move(aside, 0, 1, out, to, count);
    } else if (count % block > 0) {
      leaf.accumulate(
          in,
          at + count - block,
          lanes,
          offsets,
          weights,
          0,
          terms,
          out,
          to + count - block,
          lanes,
          false);
    }
  }

  private void sumTwo(long output, Patch<A> in, int at, Patch<A> out, int to, int count) {
    int stride = in.strides[axis];
    int firstAt = at + firstRow(output, in) * stride;
    int secondAt = at + firstRow(output + 1, in) * stride;
    A first = resampling.weights(output);
    A second = resampling.weights(output + 1);
    several.twoRows(
        in.data,
        stride,
        firstAt,
        first,
        secondAt,
        second,
        out.data,
        to,
        out.strides[axis],
        count - count % lanes);
    if (count % lanes > 0) {
      // The last vector overlaps the one before it.
      int last = count - lanes;
      several.twoRows(
          in.data,
          stride,
          firstAt + last,
          first,
          secondAt + last,
          second,
          out.data,
          to + last,
          out.strides[axis],
          lanes);
    }
  }

  /**
   * Each output weighs by zero the rows that only the others read. So this tells whether the first
   * is finite; if not, it may be NaN by mistake, and the rows must be done one by one.
   */
  private boolean sumFour(
      long output, Patch<A> in, int at, Patch<A> out, int to, int count, Scratch scratch) {
    int top = (int) (resampling.first(output) - in.from[axis]);
    int terms = (int) (resampling.end(output + FOUR - 1) - resampling.first(output));
    A weights = scratch.get(Slot.LEAF, type, FOUR * terms);
    type.clear(weights, 0, FOUR * terms);
    for (int row = 0; row < FOUR; row++) {
      A own = resampling.weights(output + row);
      type.moveRows(
          own,
          0,
          1,
          1,
          weights,
          FOUR * (firstRow(output + row, in) - top) + row,
          FOUR,
          type.length(own),
          1);
    }
    int width = ResamplingLeaves.fourRowVectors() * lanes;
    for (int next = 0; next < count; next += width) {
      int x = Math.min(next, count - width);
      several.fourRows(
          in.data,
          at + top * in.strides[axis] + x,
          in.strides[axis],
          weights,
          terms,
          out.data,
          to + x,
          out.strides[axis]);
    }
    return Double.isFinite(ColdStart.scan(type).peak(out.data, to, to + count));
  }
}
