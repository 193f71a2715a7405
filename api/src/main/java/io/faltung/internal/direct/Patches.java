package io.faltung.internal.direct;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.Tiling;
import io.faltung.internal.plan.Cost;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a direct algorithm's outputs into tiles, and copies the samples that each tile reads into a
 * patch: a small array that stays in cache and already holds the boundary.
 *
 * <p>A tile of 64 × 500 outputs under a 3 × 3 kernel has a patch of 66 × 502 samples, with each row
 * padded to a whole number of vectors. If rows are 528 elements apart, the taps lie at the offsets
 * 0, 1, 2, 528, 529, … from each output's corner. That list, from {@link #offsets}, is all that a
 * leaf knows of the job's shape.
 *
 * <p>Under a stride s, a patch is split into phases: the samples 0, s, 2s, …, then 1, s + 1, …, on
 * each axis. Every tap reads one phase, in which its samples are adjacent again, so sweeps and
 * leaves need not know of strides.
 *
 * @param <A> the array that leaves work on
 */
public final class Patches<A> {
  /** The outputs of a tile that, with its patch, stays in the second-level cache. */
  private static final int TILE_OUTPUTS = 1 << 15;

  /**
   * Planes of up to this many outputs are copied in many short passes, so their tiles are small.
   */
  private static final int TINY_PLANE = 256;

  /** How the outputs are cut into tiles. */
  public final Tiling tiling;

  /** The layout of a patch, or of each of its phases. */
  public final int[] strides;

  /** The elements of the largest patch, without slack. */
  public final int size;

  private final Geometry geometry;
  private final Sweep<A> sweep;
  private final Storage<A> storage;
  private final int[] shape;

  /** On each axis, how many phases a stride parts the patch into. */
  private final int[] phases;

  private final int phaseSize;
  private final @Nullable Unparted unparted;

  /**
   * A patch before it is parted: its shape, its layout, and the distance between the samples of a
   * phase.
   */
  private record Unparted(int[] extent, int[] strides, int[] apart) {}

  /**
   * Lays out a job.
   *
   * @param overlaps see {@link TileShapes#limit}
   * @param framed whether to set the border apart, so that the rest can be read in place
   */
  public Patches(
      Geometry geometry, Storage<A> storage, Sweep<A> sweep, double overlaps, boolean framed) {
    this.geometry = geometry;
    this.storage = storage;
    this.sweep = sweep;
    int row = geometry.rowAxis();
    int channels = geometry.channels();
    int pitch = SumProductLeaves.PITCH * sweep.lanes;
    long overlap = (geometry.kernel()[row] - 1L) * channels;
    boolean pitched =
        sweep.layout == Sweep.Layout.ROWS && overlap < pitch / 2 && !geometry.strided();
    // A long kernel gets smaller tiles, so that there are enough to share and interrupts are seen.
    // Rows are as long as they can be, because memory is read fastest in long runs.
    int largest = row == 0 || hasTinyPlanes(geometry) ? 0 : TILE_OUTPUTS;
    int outputs =
        (int) Math.max(4096, Math.min(largest, (1 << 27) / Shapes.volume(geometry.kernel())));
    int[] limit =
        TileShapes.limit(
            geometry,
            row == 0 ? outputs * Math.min(8, geometry.stride()[0]) : outputs,
            pitched ? pitch - (int) overlap : 2048 * channels,
            overlaps);
    tiling =
        framed
            ? Tiling.framed(geometry, limit, sweep.block(geometry))
            : Tiling.inBlocks(geometry, limit, sweep.block(geometry));
    shape = new int[geometry.rank()];
    phases = new int[geometry.rank()];
    for (int axis = 0; axis < shape.length; axis++) {
      shape[axis] =
          Shapes.length(
              (long) tiling.largest()[axis]
                  + (geometry.kernel()[axis] - 1) / geometry.stride()[axis]);
      phases[axis] = Math.min(geometry.kernel()[axis], geometry.stride()[axis]);
    }
    int width = Shapes.size(shape[row], channels);
    if (pitched && width <= pitch && width > pitch / (row == 1 ? 16 : 4)) {
      width = pitch;
    } else if (row > 0 && sweep.layout != Sweep.Layout.FLAT) {
      // Rows an odd number of vectors apart fall into different cache sets.
      shape[row] = Shapes.ceilDiv(Shapes.inOddVectors(width, sweep.lanes), channels);
      width = shape[row] * channels;
    }
    int[] samples = Shapes.with(Arrays.copyOf(shape, row + 1), row, width);
    strides = Arrays.copyOf(Shapes.strides(samples), shape.length);
    strides[shape.length - 1] = 1;
    strides[row] = channels;
    phaseSize = Shapes.size(samples);
    size = Shapes.size(phaseSize, Shapes.size(phases));
    unparted = geometry.strided() ? unparted(geometry, shape, phases) : null;
  }

  private static Unparted unparted(Geometry geometry, int[] shape, int[] phases) {
    int[] extent = new int[shape.length];
    Arrays.setAll(
        extent, axis -> Shapes.length((shape[axis] - 1L) * geometry.stride()[axis] + phases[axis]));
    int[] strides = Shapes.strides(extent);
    return new Unparted(extent, strides, Shapes.times(strides, geometry.stride()));
  }

  /** Tells whether the first axis has no taps, and runs through tiny planes. */
  private static boolean hasTinyPlanes(Geometry g) {
    return g.rowAxis() > 1 && g.kernel()[0] == 1 && g.outputs() / g.output()[0] <= TINY_PLANE;
  }

  /** Returns the estimated time of moving a job's samples into patches and its outputs out. */
  public static double trafficNanos(Geometry g) {
    double parting = g.strided() ? 2 * Cost.TRAFFIC.nanos() * g.spanned() : 0;
    return Cost.TRAFFIC.nanos() * g.spanned()
        + parting
        + Cost.ROW.nanos() / 2 * Shapes.count(g.output(), g.rowAxis());
  }

  /** Returns the elements of an array that holds any patch and a sweep's slack. */
  public int capacity() {
    return Shapes.length((long) size + sweep.slack(strides));
  }

  /** Copies a tile's patch; the rest of the array is arbitrary. */
  public A gather(Tile<A> tile) {
    if (geometry.strided()) {
      return gatherAll(tile, storage, 1);
    }
    A patch = tile.scratch.get(Slot.PATCH, storage, capacity());
    tile.read(patch, strides);
    return patch;
  }

  /**
   * Fills all of {@link #size} from the signal, patch and beyond, so that it can be scanned as one
   * run. The sweep's vectors must not lie in rows.
   *
   * @param planes how many times {@link #capacity} the array holds
   */
  public <S> A gatherAll(Tile<S> tile, Mover<S, A> mover, int planes) {
    A patch = tile.scratch.get(Slot.PATCH, storage, Shapes.length((long) planes * capacity()));
    if (unparted == null) {
      tile.signal.read(geometry, tile.from, shape, mover, patch, 0, strides);
      return patch;
    }
    int[] extent = unparted.extent;
    int[] layout = unparted.strides;
    A all = tile.scratch.get(Slot.UNPARTED, storage, Shapes.size(extent));
    tile.signal.read(geometry, tile.from, extent, mover, all, 0, layout);
    for (int phase = 0; phase < size / phaseSize; phase++) {
      storage.moveBox(
          shape,
          all,
          Shapes.offset(phase, phases, layout),
          unparted.apart,
          patch,
          phase * phaseSize,
          strides);
    }
    return patch;
  }

  /** Sweeps a gathered patch into the tile's outputs. */
  public void sweep(Sweep.Block<A> block, Tile<A> tile, A patch) {
    sweep.cover(
        block, tile.shape, patch, 0, strides, tile.out, tile.outAt, tile.outStrides, tile.scratch);
  }

  /** Sweeps a gathered patch into a scratch array that is laid out like it. */
  public A sweepAside(Sweep.Block<A> block, Tile<?> tile, A patch) {
    A result = tile.scratch.get(Slot.PATCH_RESULTS, storage, size);
    sweep.cover(block, tile.shape, patch, 0, strides, result, 0, strides, tile.scratch);
    return result;
  }

  /** Returns where some taps of the flipped kernel read, from the corner of a window. */
  public int[] offsets(int[] taps) {
    int[] kernel = geometry.kernel();
    int[] offsets = new int[taps.length];
    for (int i = 0; i < taps.length; i++) {
      for (int axis = kernel.length - 1, rest = taps[i], phaseStride = phaseSize;
          axis >= 0;
          axis--) {
        int index = rest % kernel[axis];
        int step = geometry.stride()[axis];
        offsets[i] +=
            step == 1
                ? index * strides[axis]
                : index / step * strides[axis] + index % step * phaseStride;
        rest /= kernel[axis];
        phaseStride *= phases[axis];
      }
    }
    return offsets;
  }

  /**
   * Gives each output that reads a sample at one of some offsets, as its place in {@link
   * #sweepAside}'s array.
   */
  public void forEachReader(int sample, int[] offsets, IntConsumer output) {
    for (int offset : offsets) {
      if (sample >= offset && sample - offset < phaseSize) {
        output.accept(sample - offset);
      }
    }
  }

  /** Returns the stencil of the taps of the flipped kernel that a test keeps. */
  public Stencil<A> stencil(A flipped, IntPredicate kept, boolean mirrored) {
    int[] taps = new int[geometry.taps()];
    int count = 0;
    for (int tap = 0; tap < taps.length; tap++) {
      if (kept.test(tap)) {
        taps[count++] = tap;
      }
    }
    taps = Arrays.copyOf(taps, count);
    return new Stencil<>(
        sweep,
        strides,
        offsets(taps),
        count == geometry.taps() ? flipped : storage.picked(flipped, taps),
        mirrored);
  }
}
