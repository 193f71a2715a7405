package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.Tiling;
import io.faltung.internal.plan.PassGuard;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Resampled} job that makes more rows than it reads. The pass along the rows is the
 * dearer one, so it comes first, while they are few.
 */
final class EnlargedRows<A> implements Runner<A> {
  private final RealStorage<A> type;
  private final Geometry g;
  private final ScanLeaves<A> scan;
  private final RowPass<A> along;
  private final ColumnPass<A> down;
  private final Tiling tiling;

  EnlargedRows(RealStorage<A> type, Geometry g, RateChange<A> rows, RateChange<A> columns) {
    this.type = type;
    this.g = g;
    scan = Providers.chosen().scan(type);
    along = new RowPass<>(type, g, rows);
    tiling = along.tiling(columns);
    down = new ColumnPass<>(type, columns, tiling.largest()[g.rowAxis()] * g.channels());
  }

  @Override
  public void convolve(Signal<A> signal, Sink<A> sink, int threads) {
    tryUnwatched(signal, sink, threads, Double.POSITIVE_INFINITY);
  }

  /** The scan that tells whether a row is finite also finds samples that are too large. */
  @Override
  public boolean tryUnwatched(Signal<A> signal, Sink<A> sink, int threads, double limit) {
    AtomicBoolean failed = new AtomicBoolean();
    if (sink.inPlace(g) != null) {
      tiling.forEachTile(tile -> compute(tile, null, limit, failed), signal, sink, threads);
    } else {
      // Outputs are converted row by row, while they are in cache.
      Mover<A, A> writer = sink.writer();
      tiling.forEachBox(tile -> compute(tile, writer, limit, failed), signal, sink, threads);
    }
    return !failed.get();
  }

  private void compute(
      Tile<A> tile, @Nullable Mover<A, A> converter, double limit, AtomicBoolean failed) {
    int axis = g.rowAxis() - 1;
    int count = along.select(tile);
    // The room after the ring holds a row of samples, and then outputs on their way.
    int size = down.ringSize() + Math.max(count, 2 * down.pitch) + down.block;
    A patch = tile.scratch.get(Slot.PATCH, type, size + scan.lanes());
    int ring = Alignment.of(tile, scan, patch, size, g.outputs());
    int line = ring + down.ringSize();
    long next = Long.MIN_VALUE;
    tile.extent[axis] = 1;
    for (int y = 0, rows; y < tile.shape[axis] && !failed.get(); y += rows) {
      rows = down.sumsTwo() ? Math.min(2, tile.shape[axis] - y) : 1;
      int output = tile.origin[axis] + y;
      next = Math.max(next, down.change.firstSample(output));
      for (; next <= down.change.lastSample(output + rows - 1); next++) {
        tile.from[axis] = next;
        tile.signal.read(g, tile.from, tile.extent, type, patch, line, along.strides);
        boolean ordinary = along.isBelow(tile, patch, line, limit);
        if (!ordinary && PassGuard.holdsTooLarge(type, patch, line, 1, count, limit)) {
          failed.set(true);
          return;
        }
        along.compute(tile, patch, line, ordinary, patch, ring + down.place(next));
      }
      int stride = tile.outStrides[axis];
      int to = tile.outAt + y * stride;
      int width = tile.shape[axis + 1] * g.channels();
      int direct = converter == null ? width - width % down.block : 0;
      sum(output, rows, patch, ring, tile.out, to, stride, direct);
      sum(output, rows, patch, ring + direct, patch, line, down.pitch, width - direct);
      (converter == null ? type : converter)
          .moveRows(
              patch, line, down.pitch, 1, tile.out, to + direct, stride, rows, width - direct);
    }
  }

  private void sum(int output, int rows, A ring, int at, A out, int to, int stride, int count) {
    if (rows == 2) {
      down.sumTwo(output, ring, at, out, to, stride, count);
    } else {
      down.sumRing(output, ring, at, out, to, count);
    }
  }
}
