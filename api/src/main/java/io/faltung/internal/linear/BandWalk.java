package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.TileKernel;
import io.faltung.core.internal.Tiling;
import io.faltung.internal.direct.LeafKind;
import io.faltung.internal.direct.Sweep;
import io.faltung.internal.linear.FusedPasses.Pass;
import io.faltung.internal.plan.PassGuard;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.ColdStart;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs a {@link ColumnsThenRows} job. */
final class BandWalk<A> implements Runner<A> {
  /** The rows that are filtered at a time. */
  static final int BAND = BlockLeaf.VECTORS;

  /** The most rows in a band. The row leaf of a cold start does best on many at once. */
  private static final int TALLEST = 4 * BAND;

  private final RealStorage<A> type;
  private final Geometry g;
  private final Tiling tiling;
  private final int[] strides;
  private final Function<int[], Pass<A>> downFor;
  private final Pass<A> down;
  private final Pass<A> along;
  private final double nanos;
  private final int pitch;
  private final int overlap;
  private final int windowRows;

  /** A run on samples where they lie, which fails at the first that reaches the limit. */
  private record InPlace<A>(int[] strides, Pass<A> down, double limit, AtomicBoolean failed) {}

  /**
   * Creates the runner.
   *
   * @param strides the layout of the working rows
   * @param downFor makes the pass down the columns, for samples with given strides
   */
  BandWalk(
      RealStorage<A> type,
      Geometry g,
      Tiling tiling,
      int[] strides,
      Function<int[], Pass<A>> downFor,
      Pass<A> along,
      double nanos) {
    this.type = type;
    this.g = g;
    this.tiling = tiling;
    this.strides = strides;
    this.downFor = downFor;
    this.along = along;
    this.nanos = nanos;
    down = downFor.apply(strides);
    pitch = strides[down.axis()];
    overlap = g.kernel()[down.axis()] - 1;
    windowRows = overlap + Math.max(TALLEST, overlap + BAND);
  }

  @Override
  public void convolve(Signal<A> signal, Sink<A> sink, int threads) {
    walk(signal, sink, threads, null);
  }

  /**
   * Columns that are filtered where they lie arrive from memory during the sums, not before. Under
   * many taps, a copy is quicker all the same.
   */
  @Override
  public boolean tryUnwatched(Signal<A> signal, Sink<A> sink, int threads, double limit) {
    Layout layout = signal.inPlace(g.signal());
    if (layout == null
        || !layout.hasWholeRows(g)
        || layout.strides()[0] < g.signal()[1] * g.channels()
        || g.rowAxis() != 1
        || g.boundary().value() != null
        || !LeafKind.isFew(type, overlap + 1)
        || down.sweep().layout == Sweep.Layout.FLAT) {
      return false;
    }
    InPlace<A> run =
        new InPlace<>(
            layout.strides(), downFor.apply(layout.strides()), limit, new AtomicBoolean());
    walk(signal, sink, threads, run);
    return !run.failed.get();
  }

  private void walk(Signal<A> signal, Sink<A> sink, int threads, @Nullable InPlace<A> run) {
    Mover<A, A> converter = sink.inPlace(g) == null ? sink.writer() : null;
    TileKernel<A> kernel =
        tile -> {
          BandWalk<?>.Walker walker =
              tile.state instanceof BandWalk<?>.Walker kept
                  ? kept
                  : new Walker(tile, converter, run);
          tile.state = walker;
          walker.walkDown();
        };
    if (converter == null) {
      tiling.forEachTile(kernel, signal, sink, threads);
    } else {
      tiling.forEachBox(kernel, signal, sink, threads);
    }
  }

  /**
   * One worker's rows. One array holds a window of copied samples, a band whose columns have been
   * filtered, and outputs on their way to a converter.
   */
  private final class Walker {
    private final Tile<A> tile;
    private final @Nullable Mover<A, A> converter;
    private final @Nullable InPlace<A> run;
    private final int y = down.axis();
    private final int x = along.axis();
    private final A rows;
    private final int window;
    private final int band;
    private final int aside;

    /** The rows in the window, whose last ones the next band starts with; 0 if it cannot. */
    private int held;

    /** The rows of a band's samples that the band before has watched. */
    private int watched;

    Walker(Tile<A> tile, @Nullable Mover<A, A> converter, @Nullable InPlace<A> run) {
      this.tile = tile;
      this.converter = converter;
      this.run = run;
      int bands = converter == null ? 1 : 2;
      rows = tile.scratch.get(Slot.PATCH, type, (windowRows + bands * TALLEST + 1) * pitch);
      window = Alignment.of(tile, ColdStart.scan(type), rows, pitch, nanos);
      band = window + windowRows * pitch;
      aside = band + TALLEST * pitch;
    }

    void walkDown() {
      int width = tile.shape[x];
      int to = tile.outAt;
      held = 0;
      watched = 0;
      for (int left = tile.shape[y], height; left > 0; left -= height) {
        if (run != null && run.failed.get()) {
          return;
        }
        height = Math.min(left, down.stencil().isCold() || left < 2 * BAND ? TALLEST : BAND);
        tile.shape[y] = height;
        select(tile.from[x], width + g.kernel()[x] - 1);
        if (run == null || !filterInPlace(run)) {
          filterCopy(band);
        }
        tile.shape[x] = width;
        if (converter == null) {
          along.cover(tile.shape, rows, band, strides, tile.out, to, tile.outStrides, tile.scratch);
        } else {
          along.cover(tile.shape, rows, band, strides, rows, aside, strides, tile.scratch);
          converter.moveBox(tile.shape, rows, aside, strides, tile.out, to, tile.outStrides);
        }
        watched = overlap;
        tile.from[y] += height;
        to += height * tile.outStrides[y];
      }
    }

    /** Filters a band's columns where they lie, unless it reaches above or below the signal. */
    private boolean filterInPlace(InPlace<A> run) {
      long left = tile.from[x];
      int width = tile.shape[x];
      int first = (int) Math.min(width, Math.max(0, -left));
      int end = (int) Math.max(first, Math.min(width, g.signal()[x] - left));
      select(left + first, end - first);
      tile.extent[y] = tile.shape[y] + overlap;
      int at = down.sweep().fits(tile.shape) ? tile.inPlace() : -1;
      if (at >= 0) {
        A samples = tile.signal.data();
        int to = band + first * strides[x];
        run.down.cover(tile.shape, samples, at, run.strides, rows, to, strides, tile.scratch);
        watch(samples, at, run.strides[y]);
        filterEdge(left, first, band);
        filterEdge(left + end, width - end, band + end * strides[x]);
      }
      select(left, width);
      return at >= 0;
    }

    /** Filters the columns that lie beyond one side of the signal, and leaves the window empty. */
    private void filterEdge(long firstColumn, int columns, int to) {
      held = 0;
      if (columns > 0) {
        select(firstColumn, columns);
        filterCopy(to);
        held = 0;
      }
    }

    /** Copies those of a band's samples that the window lacks, and filters their columns. */
    private void filterCopy(int to) {
      int height = tile.shape[y];
      int kept = Math.min(held, overlap);
      if (held + height > windowRows) {
        int from = window + (held - kept) * pitch;
        type.moveRows(rows, from, pitch, 1, rows, window, pitch, kept, tile.shape[x] * strides[x]);
        held = kept;
      }
      int top = window + (held - kept) * pitch;
      tile.from[y] += kept;
      tile.extent[y] = height + overlap - kept;
      tile.signal.read(g, tile.from, tile.extent, type, rows, window + held * pitch, strides);
      tile.from[y] -= kept;
      held += tile.extent[y];
      watch(rows, top, pitch);
      down.cover(tile.shape, rows, top, strides, rows, to, strides, tile.scratch);
    }

    /** Fails the run if a band's new samples have one that is too large. */
    private void watch(A samples, int at, int stride) {
      int count = tile.shape[x] * g.channels();
      for (int row = watched; run != null && row < tile.shape[y] + overlap; row++) {
        if (PassGuard.holdsTooLarge(type, samples, at + row * stride, 1, count, run.limit)) {
          run.failed.set(true);
        }
      }
    }

    /** Narrows the tile to some columns of samples, or widens it again. */
    private void select(long firstColumn, int columns) {
      tile.from[x] = firstColumn;
      tile.shape[x] = columns;
      tile.extent[x] = columns;
    }
  }
}
