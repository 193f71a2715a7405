package io.faltung.internal.direct;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.Tiling;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.Arrays;

/** The tiles of a direct algorithm, and the layout into which each one's samples are copied. */
public final class Patches<A> {
  /** The outputs of a tile that, with its patch, stays in the second-level cache. */
  private static final int TILE_OUTPUTS = 1 << 15;

  public final Tiling tiling;
  public final Sweep<A> sweep;
  public final int[] strides;

  /** The elements of the largest patch, without slack. */
  public final int size;

  private final Storage<A> storage;
  private final int[] shape;

  /**
   * Lays out a job.
   *
   * @param overlaps see {@link TileShapes#limit}
   * @param framed whether to set the border apart, so that the rest can be read in place
   */
  public Patches(
      Geometry geometry, Storage<A> storage, Sweep<A> sweep, double overlaps, boolean framed) {
    this.storage = storage;
    this.sweep = sweep;
    int outputs = geometry.rank() == 1 ? 4096 : TILE_OUTPUTS;

    int pitch = SumProductLeaves.PITCH * sweep.lanes;
    int overlap = Shapes.width(geometry.kernel()) - 1;
    boolean pitched = sweep.layout == Sweep.Layout.ROWS && overlap < pitch / 2;
    // A long kernel gets smaller tiles, so that there are enough to share and interrupts are seen.
    // Rows are as long as they can be, because memory is read fastest in long runs.
    int[] limit =
        TileShapes.limit(
            geometry,
            Math.max(4096, Math.min(outputs, (1 << 27) / geometry.taps())),
            pitched ? pitch - overlap : 2048,
            overlaps);
    tiling =
        framed
            ? Tiling.framed(geometry, limit, sweep.block(limit.length))
            : Tiling.even(geometry, limit);
    shape = geometry.patch(tiling.largest());
    if (pitched
        && Shapes.width(shape) <= pitch
        && Shapes.width(shape) > pitch / (shape.length == 2 ? 16 : 4)) {
      shape[shape.length - 1] = pitch;
    } else if (shape.length > 1 && sweep.layout != Sweep.Layout.FLAT) {
      // Rows an odd number of vectors apart fall into different cache sets.
      shape[shape.length - 1] =
          (Shapes.ceilDiv(Shapes.width(shape), sweep.lanes) | 1) * sweep.lanes;
    }
    strides = Shapes.strides(shape);
    size = Shapes.size(shape);
  }

  /** Returns the elements of an array that holds any patch and a sweep's slack. */
  public int capacity() {
    return Shapes.length((long) size + sweep.slack(strides));
  }

  /** Copies a tile's patch; the rest of the array is arbitrary. */
  public A gather(Tile<A> tile) {
    A patch = tile.scratch.get(Scratch.Slot.PATCH, storage, capacity());
    tile.read(patch, strides);
    return patch;
  }

  /**
   * Fills all of {@link #size} from the signal, patch and beyond, so that it can be scanned as one
   * run.
   */
  public <S> A gatherAll(Tile<S> tile, Mover<S, A> mover, int planes) {
    A patch =
        tile.scratch.get(Scratch.Slot.PATCH, storage, Shapes.length((long) planes * capacity()));
    tile.signal.read(tile.geometry, tile.from, shape, mover, patch, 0, strides);
    return patch;
  }

  /** Sweeps a gathered patch into the tile's outputs. */
  public void sweep(Sweep.Block<A> block, Tile<A> tile, A patch) {
    sweep.cover(
        block, tile.shape, patch, 0, strides, tile.out, tile.outAt, tile.outStrides, tile.scratch);
  }

  /** Sweeps a gathered patch into a scratch array that is laid out like it. */
  public A sweepAside(Sweep.Block<A> block, Tile<?> tile, A patch) {
    A result = tile.scratch.get(Scratch.Slot.FIRST, storage, size);
    sweep.cover(block, tile.shape, patch, 0, strides, result, 0, strides, tile.scratch);
    return result;
  }

  /** Returns where each of some taps of the flipped kernel reads, from the corner of a window. */
  public int[] offsets(int[] taps, int[] kernelShape) {
    int[] offsets = new int[taps.length];
    Arrays.setAll(offsets, i -> Shapes.offset(taps[i], kernelShape, strides));
    return offsets;
  }
}
