package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.Tiling;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;

/** The pass of a {@link Resampled} job along its rows, and the tiles that suit it. */
final class RowPass<A> {
  private static final int TILE_WIDTH = 4096;
  private static final int TILE_ROWS = 64;

  final RateChange<A> change;

  /** The layout of a row of samples. */
  final int[] strides;

  private final RealStorage<A> type;
  private final ScanLeaves<A> scan;
  private final Geometry g;
  private final int block;
  private final BandedRow<A> banded;
  private final RateChange.Row<A> finiteRow;

  RowPass(RealStorage<A> type, Geometry g, RateChange<A> change) {
    this.type = type;
    this.g = g;
    this.change = change;
    scan = Providers.chosen().scan(type);
    int lanes = scan.lanes();
    block = (int) BandedRow.block(change, g.channels(), lanes);
    banded = new BandedRow<>(type, change, g.channels());
    finiteRow =
        OctaveRow.fits(change, g.channels(), lanes) ? new OctaveRow<>(type, change) : banded;
    strides = Shapes.with(Shapes.ones(g.rank()), g.rowAxis(), g.channels());
  }

  /** Returns the runner of a job that has no other pass. */
  Runner<A> alone() {
    return Runner.tiled(
        tiling(Shapes.ones(g.rank())),
        tile -> {
          A line = tile.scratch.get(Slot.PATCH, type, select(tile) + 2 * scan.lanes());
          tile.read(line, strides);
          boolean finite = isBelow(tile, line, 0, Double.POSITIVE_INFINITY);
          compute(tile, line, 0, finite, tile.out, tile.outAt);
        });
  }

  /** Returns tiles that are tall beside the overlap of a pass down the columns. */
  Tiling tiling(RateChange<A> down) {
    int rows = Math.max(TILE_ROWS, 2 * down.length() / down.stride());
    return tiling(Shapes.with(Shapes.ones(g.rank()), g.rowAxis() - 1, rows));
  }

  private Tiling tiling(int[] heights) {
    int[] limit = Shapes.with(heights, g.rank() - 1, g.channels());
    double shrink = Math.max(1, (double) change.stride() / change.up());
    limit[g.rowAxis()] = Math.max(1, (int) (TILE_WIDTH / shrink / g.channels() / block)) * block;
    return Tiling.inBlocks(g, limit, Shapes.with(Shapes.ones(g.rank()), g.rowAxis(), block));
  }

  /** Returns the elements that a row of a box reads, once it is filled up to whole blocks. */
  int elements(int[] shape) {
    int pixels = Shapes.ceilDiv(shape[g.rowAxis()], block) * block;
    return Shapes.size(change.samples(pixels), g.channels());
  }

  /** Makes a tile read the samples of its rows, and returns how many elements each has. */
  int select(Tile<A> tile) {
    int elements = elements(tile.shape);
    tile.from[g.rowAxis()] = change.firstSample(tile.origin[g.rowAxis()]);
    tile.extent[g.rowAxis()] = elements / g.channels();
    return elements;
  }

  /** Tells whether all of a row that a tile has selected is below a limit in magnitude. */
  boolean isBelow(Tile<A> tile, A samples, int at, double limit) {
    return tile.signal.peak() < limit
        || scan.peak(samples, at, at + tile.extent[g.rowAxis()] * g.channels()) < limit;
  }

  /** Computes one of a tile's rows, from samples that may or may not all be finite. */
  void compute(Tile<A> tile, A samples, int at, boolean finite, A out, int outAt) {
    int pixels = tile.shape[g.rowAxis()];
    if (finite) {
      finiteRow.compute(samples, at, pixels, out, outAt, tile.scratch);
    } else {
      banded.computeTermByTerm(samples, at, pixels, out, outAt);
    }
  }
}
