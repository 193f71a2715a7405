package io.faltung.fft.internal;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.Tiling;
import io.faltung.fft.internal.transform.KernelSpectrum;
import io.faltung.fft.internal.transform.Transform;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.Providers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Overlap-save in any number of dimensions. A tile's patch is laid out flat in a block, and the
 * kernel with the same strides. One flat product is then the convolution at every output that is
 * kept, so a block's sides can have any length, and only its total is a size that transforms have.
 */
public final class Blocks {
  private static final int LARGEST = 1 << 30;

  /** The nanoseconds that reading and writing one channel of many adds to a sample, at least. */
  private static final double GATHERING = 1.5;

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
   * @param real whether sizes may have a factor of 3 or 5
   */
  public record Cost(
      double perBlock,
      double perRow,
      double perLevel,
      double beyondCache,
      double perElement,
      int bytes,
      boolean real) {
    /** How many levels of two take as long as a first level of three. */
    private static final int LEVELS_OF_THREE = 2;

    /** The same for five, whose ten streams are more than a cache set holds. */
    private static final int LEVELS_OF_FIVE = 5;

    long size(long used) {
      return real ? Transform.size(used) : Transform.powerOfTwo(used);
    }

    double of(long size) {
      int twos = Long.numberOfTrailingZeros(size);
      long odd = size >> twos;
      int levels = twos + (odd == 1 ? 0 : odd == 3 ? LEVELS_OF_THREE : LEVELS_OF_FIVE);
      int slowLevels = Math.max(0, 63 - Long.numberOfLeadingZeros(size * bytes * 3 / 2) - 15);
      // A level beyond the second cache, of about a megabyte, is slow twice over.
      int slowest = Math.max(0, slowLevels - 5);
      // A tree's levels go in pairs. In so large a block, one that is left over is as slow as two.
      int inTree = twos - (real ? 1 : 0) - Integer.numberOfTrailingZeros(Providers.lanes(bytes));
      levels += slowest > 0 ? inTree & 1 : 0;
      slowLevels += slowest;
      return perBlock + size * (perElement + perLevel * (levels + beyondCache * slowLevels));
    }
  }

  private Blocks(Geometry geometry, int[] tile, double nanos, Cost cost) {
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
    size = (int) cost.size(used);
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
    double perSample =
        Shapes.width(tile) < geometry.channels() ? Math.max(GATHERING, cost.perElement / 2) : 0;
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
                * (cost.of(cost.size((long) volume)) + cost.perRow * rows + perSample * volume);
        if (nanos < least) {
          least = nanos;
          best = tile.clone();
        }
      }
    } while (shrink(geometry, tile, rowAxis));
    return best == null ? null : new Blocks(geometry, best, least, cost);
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

  /** Fills the used part of a block with a signal's samples for a tile. */
  <A, B> void read(Tile<?> from, Signal<A> signal, Mover<A, B> mover, B block, int base) {
    for (int axis = 0; axis < tile.length; axis++) {
      from.from[axis] = firstSample(from, axis);
    }
    signal.read(geometry, from.from, extent, mover, block, base, strides);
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

  /** Lays a real kernel out in a new block, and transforms it. */
  <A> KernelSpectrum<A> spectrum(Transform<A> transform, A kernel, boolean kept) {
    return spectrum(transform, kernel, transform.storage, kept);
  }

  /** The same for taps that a mover converts. */
  <A, B> KernelSpectrum<B> spectrum(
      Transform<B> transform, A kernel, Mover<A, B> mover, boolean kept) {
    Storage<B> storage = transform.storage;
    B block = storage.allocate(size + transform.lanes());
    // The kernel's transform takes about a nanosecond an element.
    int base = Alignment.of(Providers.chosen().scan(storage), block, size, size);
    mover.moveBox(
        geometry.kernel(), kernel, 0, Shapes.strides(geometry.kernel()), block, base, strides);
    try (Scratch scratch = Scratch.take()) {
      return new KernelSpectrum<>(storage).set(transform, block, base, kept, scratch, 1);
    }
  }

  /** Returns the job. */
  Geometry geometry() {
    return geometry;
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
