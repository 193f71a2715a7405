package io.faltung.internal.linear;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.LayerLeaves;
import io.faltung.simd.internal.LayerLeaves.RowSum;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.RunLeaf;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The pass of a {@link Resampled} job down its columns. The rows that it sums are kept in a ring,
 * which stays in cache.
 */
final class ColumnPass<A> {
  final RateChange<A> change;

  /** The distance between the rows of the ring. */
  final int pitch;

  /** The elements of a register block. Sums are made in whole blocks. */
  final int block;

  private final RealStorage<A> type;
  private final SumProductLeaves<A> leaves;

  private final LayerLeaves<A> layer;
  private final int ringRows;

  /** The terms of an output row: for each first tap, and for each place of its last row. */
  private final List<RowSum<A>> sums = new ArrayList<>();

  /** Prepares for rows of at most this many elements. */
  ColumnPass(RealStorage<A> type, RateChange<A> change, int width) {
    this.type = type;
    this.change = change;
    leaves = Providers.chosen().sumProduct(type);
    layer = Providers.chosen().layer(type);
    block = BlockLeaf.VECTORS * leaves.lanes();
    pitch = (Shapes.ceilDiv(width, leaves.lanes()) | 1) * leaves.lanes();
    // Two neighbouring outputs of an enlargement read at most one row more than one does.
    ringRows = change.tapsFrom(0) + (change.up() > change.stride() ? 1 : 0);
    int[][] offsets = new int[ringRows][];
    Arrays.setAll(
        offsets, last -> IntStream.range(0, ringRows).map(q -> place(last - q)).toArray());
    for (int first = 0; first < change.up(); first++) {
      A taps = type.allocate(change.tapsFrom(first));
      int from = Math.min(first, change.length() - 1);
      type.move(change.taps(), from, change.up(), taps, 0, type.length(taps));
      Arrays.stream(offsets).forEach(rows -> sums.add(new RowSum<>(rows, taps)));
    }
  }

  /** Returns the elements of the ring. */
  int ringSize() {
    return Shapes.size(ringRows, pitch);
  }

  /** Returns where a row lies in the ring. */
  int place(long row) {
    return Math.floorMod(row, ringRows) * pitch;
  }

  /** Sums some columns of an output row from the ring. The first column starts at {@code at}. */
  void sumRing(int output, A ring, int at, A out, int outAt, int count) {
    sum(output, ring, at, terms(output).offsets(), out, outAt, count);
  }

  /** Tells whether {@link #sumTwo} can do an enlargement's rows. */
  boolean sumsTwo() {
    return change.length() >= change.up() && change.tapsFrom(0) <= LayerLeaves.PAIRED_TERMS;
  }

  /** As {@link #sumRing}, for whole vectors of an output row and of the next. */
  void sumTwo(int output, A ring, int at, A out, int outAt, int outStride, int count) {
    layer.twoRows(ring, at, terms(output), terms(output + 1), out, outAt, outStride, count);
  }

  private RowSum<A> terms(int output) {
    int last = Math.floorMod(change.lastSample(output), ringRows);
    return sums.get(change.firstTap(output) * ringRows + last);
  }

  /**
   * Sums some columns of an output row from rows at some offsets, the last row first. It may read
   * and write up to a block further.
   */
  void sum(int output, A samples, int at, int[] rows, A out, int outAt, int count) {
    A taps = terms(output).weights();
    int terms = type.length(taps);
    RunLeaf<A> leaf =
        terms > 0 && terms <= SumProductLeaves.FEW
            ? leaves.fewAlong(terms)
            : leaves.block(1, SumProductLeaves.ALONG);
    int lanes = leaves.lanes();
    int blocks = Shapes.ceilDiv(count, block);
    leaf.accumulate(
        samples, at, lanes, rows, taps, 0, terms, out, outAt, lanes, false, blocks, block);
  }
}
