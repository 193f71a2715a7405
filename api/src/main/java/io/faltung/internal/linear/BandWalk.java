package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.Tiling;
import io.faltung.internal.direct.Sweep;
import io.faltung.internal.plan.PassGuard;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.ColdStart;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link RowsThenColumns} job. One array holds a band of samples, the window, and outputs on
 * their way to a converter.
 */
record BandWalk<A>(
    RealStorage<A> type,
    Geometry g,
    Tiling tiling,
    FusedPasses.Pass<A> along,
    FusedPasses.Pass<A> down,
    int[] strides,
    double nanos)
    implements Runner<A> {
  /** The rows that are filtered at a time. */
  static final int BAND = BlockLeaf.VECTORS;

  /** A run on samples where they lie, which fails at the first that reaches the limit. */
  private record Unwatched(Layout layout, double limit, AtomicBoolean failed) {}

  @Override
  public void convolve(Signal<A> signal, Sink<A> sink, int threads) {
    walk(signal, sink, threads, null);
  }

  /** Rows that are filtered where they lie arrive from memory during the sums, not before. */
  @Override
  public boolean tryUnwatched(Signal<A> signal, Sink<A> sink, int threads, double limit) {
    Layout layout = signal.inPlace(g.signal());
    if (layout == null
        || !layout.hasWholeRows(g)
        || g.rowAxis() != 1
        || g.boundary().value() != null
        || along.sweep().layout != Sweep.Layout.ALONG) {
      return false;
    }
    Unwatched run = new Unwatched(layout, limit, new AtomicBoolean());
    walk(signal, sink, threads, run);
    return !run.failed.get();
  }

  private void walk(Signal<A> signal, Sink<A> sink, int threads, @Nullable Unwatched run) {
    if (sink.inPlace(g) != null) {
      tiling.forEachTile(tile -> compute(tile, null, run), signal, sink, threads);
    } else {
      // Outputs are converted band by band, while they are in cache.
      Mover<A, A> writer = sink.writer();
      tiling.forEachBox(tile -> compute(tile, writer, run), signal, sink, threads);
    }
  }

  private void compute(Tile<A> tile, @Nullable Mover<A, A> converter, @Nullable Unwatched run) {
    int axis = down.axis();
    int pitch = strides[axis];
    int height = tile.shape[axis];
    int overlap = tile.extent[axis] - height;
    int turn = Math.max(4, Shapes.ceilDiv(overlap, BAND)) * BAND;
    A rows = tile.scratch.get(Slot.PATCH, type, (overlap + 2 * turn + 2 * BAND + 1) * pitch);
    int samples = Alignment.of(tile, ColdStart.scan(type), rows, pitch, nanos);
    int window = samples + BAND * pitch;
    int aside = window + (overlap + turn) * pitch;
    long top = tile.from[axis];
    for (int done = 0, held = 0; done < height; done += turn, held = overlap) {
      int outputs = Math.min(turn, height - done);
      if (done > 0) {
        type.moveRows(
            rows,
            window + turn * pitch,
            pitch,
            1,
            rows,
            window,
            pitch,
            overlap,
            tile.shape[axis + 1] * strides[axis + 1]);
      }
      for (int y = held; y < overlap + outputs; y += BAND) {
        tile.from[axis] = top + done + y;
        tile.extent[axis] = Math.min(BAND, overlap + outputs - y);
        tile.shape[axis] = tile.extent[axis];
        if (run != null && run.failed.get()) {
          return;
        }
        filterBand(tile, run, rows, samples, window + y * pitch);
      }
      for (int y = 0; y < outputs; y += tile.shape[axis]) {
        // The row leaf of a cold start does best on many rows at once.
        tile.shape[axis] = down.stencil().isCold() || outputs - y < 2 * BAND ? outputs - y : BAND;
        int from = window + y * pitch;
        int to = tile.outAt + (done + y) * tile.outStrides[axis];
        if (converter == null) {
          down.cover(tile.shape, rows, from, strides, tile.out, to, tile.outStrides, tile.scratch);
        } else {
          down.cover(tile.shape, rows, from, strides, rows, aside, strides, tile.scratch);
          converter.moveBox(tile.shape, rows, aside, strides, tile.out, to, tile.outStrides);
        }
      }
    }
  }

  /** Filters a band along its rows: in place where its windows lie within the signal. */
  private void filterBand(Tile<A> tile, @Nullable Unwatched run, A rows, int samples, int to) {
    int axis = along.axis();
    long left = tile.from[axis];
    int width = tile.shape[axis];
    int first = (int) Math.min(width, Math.max(0, -left));
    int end =
        (int) Math.max(first, Math.min(width, g.signal()[axis] - left - g.kernel()[axis] + 1));
    select(tile, left + first, end - first);
    int at = run != null && along.sweep().fits(tile.shape) ? tile.inPlace() : -1;
    if (run == null || at < 0) {
      filterCopy(tile, run, left, width, rows, samples, to);
    } else {
      int step = strides[axis];
      filter(tile, run, tile.signal.data(), at, run.layout.strides(), rows, to + first * step);
      filterCopy(tile, run, left, first, rows, samples, to);
      filterCopy(tile, run, left + end, width - end, rows, samples, to + end * step);
    }
    select(tile, left, width);
  }

  private void filterCopy(
      Tile<A> tile,
      @Nullable Unwatched run,
      long firstSample,
      int columns,
      A rows,
      int samples,
      int to) {
    if (columns > 0) {
      select(tile, firstSample, columns);
      tile.signal.read(g, tile.from, tile.extent, type, rows, samples, strides);
      filter(tile, run, rows, samples, strides, rows, to);
    }
  }

  /** Narrows a tile to some columns of outputs, or widens it again. */
  private void select(Tile<A> tile, long firstSample, int columns) {
    tile.from[along.axis()] = firstSample;
    tile.shape[along.axis()] = columns;
    tile.extent[along.axis()] = columns + g.kernel()[along.axis()] - 1;
  }

  private void filter(
      Tile<A> tile, @Nullable Unwatched run, A in, int at, int[] inStrides, A out, int to) {
    along.cover(tile.shape, in, at, inStrides, out, to, strides, tile.scratch);
    int count = tile.extent[along.axis()] * g.channels();
    for (int y = 0; run != null && y < tile.shape[0]; y++) {
      if (PassGuard.holdsTooLarge(type, in, at + y * inStrides[0], 1, count, run.limit)) {
        run.failed.set(true);
      }
    }
  }
}
