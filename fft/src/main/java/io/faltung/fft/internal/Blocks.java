package io.faltung.fft.internal;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.Tiling;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.Butterflies;
import io.faltung.simd.internal.Providers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Overlap-save in any number of dimensions. A tile's patch is laid out flat in a block, and the
 * kernel with the same strides. One flat product is then the convolution at every output that is
 * kept, so a block's sides can have any length, and only its total is a power of two.
 */
public final class Blocks {
  private static final int SMALLEST = 64;
  private static final int LARGEST = 1 << 30;

  private final Geometry geometry;
  private final int[] tile;
  private final int[] extent;
  private final int[] strides;
  private final int[] shared;
  private final double nanos;

  /** Shared by all inner tiles, so that they allocate nothing. */
  private final Held full;

  /** The elements of a block that hold samples. */
  final int used;

  /** The elements of a block. */
  final int size;

  /**
   * What a transform costs.
   *
   * @param perBlock nanoseconds to start a block
   * @param perRow nanoseconds to start copying a row
   * @param perLevel nanoseconds for one element at one level, there and back
   * @param beyondCache how many more levels one beyond the first cache counts as
   * @param perElement nanoseconds for everything else that is done to an element
   * @param bytes the size of an element
   */
  public record Cost(
      double perBlock,
      double perRow,
      double perLevel,
      double beyondCache,
      double perElement,
      int bytes) {
    double of(long size) {
      int levels = Long.numberOfTrailingZeros(size);
      int slowLevels = Math.max(0, Long.numberOfTrailingZeros(size * bytes) - 15);
      return perBlock + size * (perElement + perLevel * (levels + beyondCache * slowLevels));
    }
  }

  private Blocks(Geometry geometry, int[] tile, double nanos) {
    this.geometry = geometry;
    this.tile = tile;
    this.nanos = nanos;
    extent = new int[tile.length];
    shared = new int[tile.length];
    for (int axis = 0; axis < tile.length; axis++) {
      shared[axis] = sharedZeros(geometry, axis, tile[axis]);
      extent[axis] = (int) extent(geometry, axis, tile[axis]);
    }
    strides = Shapes.strides(extent);
    used = Shapes.size(extent);
    size = (int) blockSize(used);
    full = new Held(0, used, used);
  }

  /** Returns the cheapest blocks for a job, or null if the kernel fits in none. */
  public static @Nullable Blocks cheapest(Geometry geometry, Cost cost) {
    Blocks pixels = cheapest(geometry, cost, geometry.output().clone());
    if (geometry.channels() == 1 || (pixels != null && pixels.tiling().count() > 8)) {
      return pixels;
    }
    // A long kernel fills its blocks better one channel at a time, though that is slower to copy.
    Blocks planes =
        cheapest(geometry, cost, Shapes.with(geometry.output(), geometry.rank() - 1, 1));
    return pixels == null || (planes != null && planes.nanos < pixels.nanos) ? planes : pixels;
  }

  private static @Nullable Blocks cheapest(Geometry geometry, Cost cost, int[] tile) {
    int rowAxis = geometry.rowAxis();
    double perSample = Shapes.width(tile) < geometry.channels() ? cost.perElement / 2 : 0;
    int[] best = null;
    double least = Double.POSITIVE_INFINITY;
    do {
      double volume = 1;
      double rows = 1;
      double tiles = 1;
      for (int axis = 0; axis < tile.length; axis++) {
        rows = axis == rowAxis ? volume : rows;
        volume *= (double) extent(geometry, axis, tile[axis]);
        tiles *= Shapes.ceilDiv(geometry.output()[axis], tile[axis]);
      }
      if (volume <= LARGEST) {
        double nanos =
            (tiles + 0.5)
                * (cost.of(blockSize((long) volume)) + cost.perRow * rows + perSample * volume);
        if (nanos < least) {
          least = nanos;
          best = tile.clone();
        }
      }
    } while (shrink(geometry, tile, rowAxis));
    return best == null ? null : new Blocks(geometry, best, least);
  }

  /** Shortens the side that is longest beside its overlap, unless all are too short to pay. */
  private static boolean shrink(Geometry geometry, int[] tile, int rowAxis) {
    int chosen = -1;
    double most = 0.5;
    for (int axis = 0; axis <= rowAxis; axis++) {
      // Starting a row costs as much as a few samples of overlap.
      double overlap =
          (geometry.kernel()[axis] - (axis == rowAxis ? -8 : 0.99)) / geometry.stride()[axis];
      if (tile[axis] > 1 && tile[axis] / overlap > most) {
        most = tile[axis] / overlap;
        chosen = axis;
      }
    }
    if (chosen < 0) {
      return false;
    }
    int length = geometry.output()[chosen];
    int shorter = most > 256 ? tile[chosen] / 2 : tile[chosen] - 1 - tile[chosen] / 24;
    tile[chosen] = Shapes.ceilDiv(length, Shapes.ceilDiv(length, shorter));
    return true;
  }

  /** Where one tile spans an axis, the zeros after the signal wrap round to serve before it too. */
  private static int sharedZeros(Geometry geometry, int axis, int tile) {
    boolean spans = geometry.clipped() && tile == geometry.output()[axis];
    return spans ? Math.max(0, Math.min(geometry.before(axis), geometry.after(axis))) : 0;
  }

  private static long extent(Geometry geometry, int axis, int tile) {
    return Math.max(
        geometry.kernel()[axis], geometry.extent(axis, tile) - sharedZeros(geometry, axis, tile));
  }

  private static long blockSize(long used) {
    return Math.max(SMALLEST, Long.highestOneBit(2 * used - 1));
  }

  /** Returns the elements of a block. */
  public int size() {
    return size;
  }

  /** Returns the estimated time of the whole job. */
  public double nanos() {
    return nanos;
  }

  /** Returns the tiles, one a block. */
  public Tiling tiling() {
    return Tiling.even(geometry, tile);
  }

  /** Fills the used part of a block with a tile's samples. */
  <A, B> void read(Tile<A> from, Mover<A, B> mover, B block, int base) {
    for (int axis = 0; axis < tile.length; axis++) {
      from.from[axis] = firstSample(from, axis);
    }
    from.signal.read(geometry, from.from, extent, mover, block, base, strides);
  }

  private long firstSample(Tile<?> of, int axis) {
    return (long) of.origin[axis] * geometry.stride()[axis] - geometry.before(axis) + shared[axis];
  }

  /** Returns where on an axis of a tile's block a sample lies, or the nearer end. */
  private int place(Tile<?> of, int axis, long sample) {
    return (int) Math.max(0, Math.min(extent[axis], sample - firstSample(of, axis)));
  }

  /**
   * Where a block holds samples, and not the zeros beyond a signal that has nothing there.
   *
   * @param first the place of the first
   * @param end the place after the last
   * @param samples how many there are; padding lies between rows too
   */
  record Held(int first, int end, int samples) {
    boolean isEmpty() {
      return samples == 0;
    }
  }

  /** Returns where a tile's block holds samples. */
  Held held(Tile<?> of) {
    if (!geometry.clipped()) {
      return full;
    }
    int first = 0;
    int last = 0;
    int samples = 1;
    for (int axis = 0; axis < tile.length; axis++) {
      int from = place(of, axis, 0);
      int to = place(of, axis, geometry.signal()[axis]);
      first += from * strides[axis];
      last += (to - 1) * strides[axis];
      samples *= to - from;
    }
    return samples == used ? full : new Held(first, last + 1, samples);
  }

  /** Returns the place of a tile's first output in its convolved block. */
  int firstOutput() {
    int at = 0;
    for (int axis = 0; axis < tile.length; axis++) {
      at += (geometry.kernel()[axis] - 1 - shared[axis]) * strides[axis];
    }
    return at;
  }

  /** Moves a tile's outputs out of its convolved block. */
  <A, B> void write(Tile<A> to, Mover<B, A> mover, B block, int base) {
    to.pick(mover, block, base + firstOutput(), strides);
  }

  /**
   * Returns the product by a real kernel. The halves of a block are the parts of a complex one
   * modulo xⁿ − i.
   */
  <A> Cyclic<A> transformed(RealStorage<A> type, A kernel) {
    Butterflies<A> leaves = Providers.chosen().fourier(type);
    A block = type.allocate(size + leaves.lanes());
    int base = layKernel(kernel, type, type, block);
    int nodes = size / 2 / leaves.lanes();
    return new TreeCyclic<>(
        leaves,
        type,
        size / 2,
        Twiddles.complex(nodes, type, type::narrow),
        1.0 / nodes,
        block,
        base);
  }

  /** Lays the kernel out in zeros, a block and a vector of them, and returns where it starts. */
  <A, B> int layKernel(A kernel, Mover<A, B> mover, Storage<B> storage, B block) {
    // The kernel's transform takes about a nanosecond an element.
    int base = Alignment.of(Providers.chosen().scan(storage), block, size, size);
    mover.moveBox(
        geometry.kernel(), kernel, 0, Shapes.strides(geometry.kernel()), block, base, strides);
    return base;
  }

  /** Returns the kernel's shape. */
  int[] kernelShape() {
    return geometry.kernel();
  }

  /** Returns the layout of a block. */
  int[] strides() {
    return strides;
  }

  /**
   * Makes positive each mark whose window holds a positive one, in time independent of its size.
   */
  void spread(int[] marks) {
    for (int axis = 0; axis < tile.length; axis++) {
      int reach = geometry.kernel()[axis];
      int stride = strides[axis];
      for (int p = 0; p < used; p++) {
        marks[p] = marks[p] > 0 ? reach : p < stride ? 0 : Math.max(0, marks[p - stride] - 1);
      }
    }
  }

  @Override
  public String toString() {
    return "blocks of " + size + " for tiles of " + Arrays.toString(tile);
  }
}
