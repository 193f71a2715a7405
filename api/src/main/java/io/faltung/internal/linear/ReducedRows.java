package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.Tiling;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Resampled} job that makes no more rows than it reads. Each output row is summed
 * from whole rows of samples into a line, whose rate is then changed.
 */
final class ReducedRows<A> implements Runner<A> {
  private final RealStorage<A> type;
  private final Geometry g;
  private final ScanLeaves<A> scan;
  private final RowPass<A> along;
  private final ColumnPass<A> down;
  private final Tiling tiling;

  ReducedRows(RealStorage<A> type, Geometry g, RateChange<A> rows, RateChange<A> columns) {
    this.type = type;
    this.g = g;
    scan = Providers.chosen().scan(type);
    along = new RowPass<>(type, g, rows);
    tiling = along.tiling(columns);
    down = new ColumnPass<>(type, columns, along.elements(tiling.largest()));
  }

  @Override
  public void convolve(Signal<A> signal, Sink<A> sink, int threads) {
    tiling.forEachTile(tile -> computeTile(tile, null), signal, sink, threads);
  }

  /**
   * An overflow down the columns shows in the line, so a picture that shrinks need not be copied or
   * watched.
   */
  @Override
  public boolean tryUnwatched(Signal<A> signal, Sink<A> sink, int threads, double limit) {
    Layout layout = signal.inPlace(g.signal());
    if (down.change.up() > 1
        || g.rowAxis() != 1
        || layout == null
        || !layout.hasWholeRows(g)
        || layout.strides()[0] < 0
        || g.boundary().value() != null) {
      return false;
    }
    Unwatched run =
        new Unwatched(
            layout,
            IntStream.range(0, down.change.length()).map(q -> -q * layout.strides()[0]).toArray(),
            limit,
            new AtomicBoolean());
    tiling.forEachTile(tile -> computeTile(tile, run), signal, sink, threads);
    return !run.failed.get();
  }

  /** A run on samples where they lie. It fails at the first line that reaches the limit. */
  private record Unwatched(Layout layout, int[] offsets, double limit, AtomicBoolean failed) {}

  private void computeTile(Tile<A> tile, @Nullable Unwatched run) {
    int axis = g.rowAxis() - 1;
    int count = along.select(tile);
    int size = down.ringSize() + down.pitch + down.block;
    A patch = tile.scratch.get(Slot.PATCH, type, size + scan.lanes());
    int ring = Alignment.of(tile, scan, patch, size, g.outputs());
    int line = ring + down.ringSize();
    long next = Long.MIN_VALUE;
    tile.extent[axis] = 1;
    for (int y = 0; y < tile.shape[axis] && (run == null || !run.failed.get()); y++) {
      int output = tile.origin[axis] + y;
      if (run == null || !sumInPlace(tile, run, output, patch, line)) {
        next = Math.max(next, down.change.firstSample(output));
        for (; next <= down.change.lastSample(output); next++) {
          tile.from[axis] = next;
          int to = ring + down.place(next);
          tile.signal.read(g, tile.from, tile.extent, type, patch, to, along.strides);
        }
        down.sumRing(output, patch, ring, patch, line, count);
      }
      double limit = run == null ? Double.POSITIVE_INFINITY : run.limit;
      boolean ordinary = along.isBelow(tile, patch, line, limit);
      if (run != null && !ordinary) {
        run.failed.set(true);
        return;
      }
      along.compute(tile, patch, line, ordinary, tile.out, tile.outAt + y * tile.outStrides[axis]);
    }
  }

  /**
   * Sums a line from the signal's own rows, and extends it by the boundary; or tells that it
   * cannot.
   */
  private boolean sumInPlace(Tile<A> tile, Unwatched run, int output, A patch, int line) {
    long lastRow = down.change.lastSample(output);
    int width = g.signal()[1];
    int channels = g.channels();
    long from = tile.from[1];
    long first = Math.max(0, from);
    long end = Math.min(width, from + tile.extent[1]);
    long at = run.layout.offset() + lastRow * run.layout.strides()[0] + first * channels;
    boolean inside = lastRow + 1 >= run.offsets.length && lastRow < g.signal()[0] && first < end;
    if (!inside || at + (end - first) * channels + down.block > type.length(tile.signal.data())) {
      return false;
    }
    int start = line + (int) (first - from) * channels;
    int count = (int) (end - first) * channels;
    down.sum(output, tile.signal.data(), (int) at, run.offsets, patch, start, count);
    long needed = from + along.change.samples(tile.shape[1]);
    for (long x = from < 0 ? from : end; x < needed; x = x == -1 ? end : x + 1) {
      int source = g.boundary().source(x, width);
      int to = line + (int) (x - from) * channels;
      if (source < 0) {
        type.move(tile.signal.fill(), 0, 0, patch, to, channels);
      } else if (source >= first && source < end) {
        type.move(patch, line + (int) (source - from) * channels, 1, patch, to, channels);
      } else {
        return false;
      }
    }
    // The last vector weighs the rest of the line by zero, which would not hide an earlier call's
    // NaN.
    int used = (int) (needed - from) * channels;
    type.move(tile.signal.fill(), 0, 0, patch, line + used, tile.extent[1] * channels - used);
    return true;
  }
}
