package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.Tiling;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.RunLeaf;
import io.faltung.simd.internal.ScanLeaves;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Resampled} job. Each output row is summed from whole rows of samples into a line,
 * whose rate is then changed.
 */
final class ResampledRows<A> implements Runner<A> {
  private static final int TILE_WIDTH = 4096;
  private static final int TILE_ROWS = 64;

  private final RealStorage<A> type;
  private final RateChange<A> along;
  private final @Nullable RateChange<A> down;
  private final BandedRow<A> banded;
  private final RateChange.Row<A> finiteRow;
  private final SumProductLeaves<A> leaves;
  private final ScanLeaves<A> scan;
  private final Geometry g;
  private final Tiling tiling;
  private final int block;
  private final int[] strides;
  private final int pitch;
  private final int size;

  /** For each first tap down the columns, the taps that lie on rows. */
  private final List<A> phases = new ArrayList<>();

  /**
   * Rows of samples are kept in a ring, which stays in cache. For each place of an output's last
   * row, where its rows lie.
   */
  private final int[][] offsets;

  ResampledRows(
      RealStorage<A> type,
      Geometry g,
      RateChange<A> along,
      @Nullable RateChange<A> down,
      int block) {
    this.type = type;
    this.g = g;
    this.along = along;
    this.down = down;
    this.block = block;
    banded = new BandedRow<>(type, along, g.channels());
    finiteRow =
        OctaveRow.fits(along, g.channels(), Providers.lanes(type.bytes()))
            ? new OctaveRow<>(type, along)
            : banded;
    leaves = Providers.chosen().sumProduct(type);
    scan = Providers.chosen().scan(type);
    int row = g.rowAxis();
    int[] limit = Shapes.with(Shapes.ones(g.rank()), g.rank() - 1, g.channels());
    double shrink = Math.max(1, (double) along.stride() / along.up());
    limit[row] = Math.max(1, (int) (TILE_WIDTH / shrink / g.channels() / block)) * block;
    if (down != null) {
      limit[row - 1] = Math.max(TILE_ROWS, 2 * down.length() / down.stride());
    }
    tiling = Tiling.inBlocks(g, limit, Shapes.with(Shapes.ones(g.rank()), row, block));
    int width = Shapes.size(samples(tiling.largest()[row]), g.channels());
    pitch = (Shapes.ceilDiv(width, scan.lanes()) | 1) * scan.lanes();
    strides = Shapes.with(Shapes.ones(g.rank()), row, g.channels());
    int ring = down == null ? 1 : down.tapsFrom(0);
    size = Shapes.size(ring + 1, pitch) + (BlockLeaf.VECTORS + 1) * scan.lanes();
    offsets = new int[ring][];
    Arrays.setAll(
        offsets,
        last -> IntStream.range(0, ring).map(q -> Math.floorMod(last - q, ring) * pitch).toArray());
    for (int first = 0; down != null && first < down.up(); first++) {
      phases.add(type.allocate(down.tapsFrom(first)));
      type.move(
          down.taps(),
          Math.min(first, down.length() - 1),
          down.up(),
          phases.get(first),
          0,
          down.tapsFrom(first));
    }
  }

  /**
   * Returns the samples that a row of pixels reads, once it is filled up to whole register blocks.
   */
  private int samples(int pixels) {
    return along.samples(Shapes.ceilDiv(pixels, block) * block);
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
    if (down == null
        || down.up() > 1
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
            IntStream.range(0, down.length()).map(q -> -q * layout.strides()[0]).toArray(),
            limit,
            new AtomicBoolean());
    tiling.forEachTile(tile -> computeTile(tile, run), signal, sink, threads);
    return !run.failed.get();
  }

  /** A run on samples where they lie. It fails at the first line that reaches the limit. */
  private record Unwatched(Layout layout, int[] offsets, double limit, AtomicBoolean failed) {}

  private void computeTile(Tile<A> tile, @Nullable Unwatched run) {
    int row = g.rowAxis();
    tile.from[row] = along.firstSample(tile.origin[row]);
    tile.extent[row] = samples(tile.shape[row]);
    int count = tile.extent[row] * g.channels();
    A patch = tile.scratch.get(Slot.PATCH, type, size);
    if (down == null) {
      tile.read(patch, strides);
      computeRow(tile, patch, 0, isFinite(tile, patch, 0, count), tile.outAt);
      return;
    }
    int ring = Alignment.of(tile, scan, patch, size - scan.lanes(), g.outputs());
    int line = ring + offsets.length * pitch;
    long next = down.firstSample(tile.origin[row - 1]);
    tile.extent[row - 1] = 1;
    for (int y = 0; y < tile.shape[row - 1] && (run == null || !run.failed.get()); y++) {
      int output = tile.origin[row - 1] + y;
      A taps = phases.get(down.firstTap(output));
      long last = down.lastSample(output);
      if (run == null || !sumInPlace(tile, run, last, taps, patch, line)) {
        for (next = Math.max(next, down.firstSample(output)); next <= last; next++) {
          tile.from[row - 1] = next;
          tile.signal.read(
              g,
              tile.from,
              tile.extent,
              type,
              patch,
              ring + Math.floorMod(next, offsets.length) * pitch,
              strides);
        }
        sumColumns(
            patch, ring, offsets[Math.floorMod(last, offsets.length)], taps, patch, line, count);
      }
      if (run != null
          && tile.signal.peak() >= run.limit
          && scan.countBelow(patch, line, line + count, run.limit) < count) {
        run.failed.set(true);
        return;
      }
      computeRow(
          tile,
          patch,
          line,
          run != null || isFinite(tile, patch, line, count),
          tile.outAt + y * tile.outStrides[row - 1]);
    }
  }

  /**
   * Sums a line from the signal's own rows, and extends it by the boundary; or tells that it
   * cannot.
   */
  private boolean sumInPlace(Tile<A> tile, Unwatched run, long lastRow, A taps, A patch, int line) {
    int width = g.signal()[1];
    int channels = g.channels();
    long from = tile.from[1];
    long first = Math.max(0, from);
    long end = Math.min(width, from + tile.extent[1]);
    long at = run.layout.offset() + lastRow * run.layout.strides()[0] + first * channels;
    boolean inside = lastRow + 1 >= run.offsets.length && lastRow < g.signal()[0] && first < end;
    if (!inside
        || at + (end - first) * channels + (long) BlockLeaf.VECTORS * scan.lanes()
            > type.length(tile.signal.data())) {
      return false;
    }
    int start = line + (int) (first - from) * channels;
    int count = (int) (end - first) * channels;
    sumColumns(tile.signal.data(), (int) at, run.offsets, taps, patch, start, count);
    long needed = from + along.samples(tile.shape[1]);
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

  /**
   * Sums rows of samples in whole register blocks, so it may read and write up to a block further.
   */
  private void sumColumns(A samples, int at, int[] rows, A taps, A out, int outAt, int count) {
    int terms = type.length(taps);
    RunLeaf<A> columns =
        terms > 0 && terms <= SumProductLeaves.FEW
            ? leaves.few(terms)
            : leaves.block(1, SumProductLeaves.ALONG);
    int run = BlockLeaf.VECTORS * scan.lanes();
    columns.accumulate(
        samples,
        at,
        scan.lanes(),
        rows,
        taps,
        0,
        terms,
        out,
        outAt,
        scan.lanes(),
        false,
        Shapes.ceilDiv(count, run),
        run);
  }

  private boolean isFinite(Tile<A> tile, A samples, int at, int count) {
    return Double.isFinite(tile.signal.peak())
        || scan.countBelow(samples, at, at + count, Double.POSITIVE_INFINITY) == count;
  }

  private void computeRow(Tile<A> tile, A samples, int at, boolean finite, int outAt) {
    int pixels = tile.shape[g.rowAxis()];
    if (finite) {
      finiteRow.compute(samples, at, pixels, tile.out, outAt, tile.scratch);
    } else {
      banded.computeTermByTerm(samples, at, pixels, tile.out, outAt);
    }
  }
}
