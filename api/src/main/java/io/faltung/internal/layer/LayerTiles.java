package io.faltung.internal.layer;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.Tiling;
import io.faltung.internal.direct.TileShapes;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Mix;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.LayerLeaves;
import io.faltung.simd.internal.LayerLeaves.Pixels;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import java.util.Arrays;

/**
 * The tiles of a layer: boxes of pixels with all their channels, numbered so that a register block
 * may take any of them.
 */
final class LayerTiles<A> {
  /** The samples of a patch that stays in the second-level cache beside the weights. */
  private static final int PATCH = 1 << 15;

  final Tiling tiling;

  /** The layout of a patch. */
  final int[] strides;

  /** The samples in the largest patch. */
  final int size;

  private final RealStorage<A> type;
  private final ScanLeaves<A> scan;
  private final Geometry reading;
  private final int channels;

  /** Prepares for tiles that read their patches as if they had at most this shape. */
  LayerTiles(RealStorage<A> type, Mix<A> mix, Tiling tiling, int[] largest) {
    this.type = type;
    this.tiling = tiling;
    scan = Providers.chosen().scan(type);
    channels = mix.channels();
    reading = mix.geometry().withoutChannels().withChannels(channels, channels);
    int[] patch = reading.patch(Shapes.with(largest, largest.length - 1, channels));
    strides = Shapes.strides(patch);
    size = Shapes.size(patch);
  }

  static <A> LayerTiles<A> of(RealStorage<A> type, Mix<A> mix) {
    Geometry pixels = mix.geometry().withoutChannels();
    int wanted = Math.max(256, PATCH / mix.channels());
    int[] limit =
        Shapes.volume(pixels.output()) <= wanted
            ? pixels.output()
            : TileShapes.limit(
                pixels, (int) (wanted * Math.sqrt(Shapes.volume(pixels.stride()))), 128, 1);
    Tiling tiling = Tiling.even(mix.geometry(), Shapes.append(limit, mix.outputs()));
    return new LayerTiles<>(type, mix, tiling, tiling.largest());
  }

  /** Returns the time that a job takes beside its sums. */
  static double trafficNanos(Mix<?> mix) {
    return Cost.SETUP.nanos()
        + Cost.TRAFFIC.nanos()
            * (Shapes.volume(mix.geometry().signal()) + mix.geometry().outputs());
  }

  static int pixels(Tile<?> tile) {
    return Shapes.rows(tile.shape);
  }

  /** Returns the layout of a patch whose pixels have so many elements. */
  int[] strides(int width) {
    int[] scaled = strides.clone();
    Arrays.setAll(scaled, axis -> strides[axis] / channels * width);
    return scaled;
  }

  /**
   * Copies a tile's samples, and returns an array that has them at {@code tile.aligned}, and after
   * them a vector and some more room.
   */
  A read(Tile<A> tile, int room) {
    A patch = tile.scratch.get(Slot.PATCH, type, Shapes.length(size + 2L * scan.lanes() + room));
    int base = Alignment.of(tile, scan, patch, size, reading.outputs());
    tile.extent[strides.length - 1] = channels;
    tile.signal.read(reading, tile.from, tile.extent, type, patch, base, strides);
    return patch;
  }

  /** Returns a tile's pixels. Windows of one pixel are read where they lie. */
  Pixels<A> gather(Tile<A> tile, int[] offsets) {
    int last = strides.length - 1;
    tile.extent[last] = channels;
    Layout layout = tile.signalLayout;
    return reading.taps() == 1
            && layout != null
            && layout.strides()[last] == 1
            && tile.inPlace() >= 0
        ? locate(tile, tile.signal.data(), tile.inPlace(), layout.strides(), offsets)
        : locate(tile, read(tile, 0), tile.aligned, strides, offsets);
  }

  /** Returns a tile's pixels in samples of any layout. */
  Pixels<A> locate(Tile<A> tile, A samples, int base, int[] layout, int[] offsets) {
    int row = layout.length - 2;
    int count = pixels(tile);
    int[] apart = reading.strided() ? Shapes.times(layout, reading.stride()) : layout;
    int[] corners =
        tile.scratch.get(Slot.PIXEL_CORNERS, IntStorage.INSTANCE, count + LayerLeaves.PIXELS);
    int[] places =
        tile.scratch.get(Slot.PIXEL_PLACES, IntStorage.INSTANCE, count + LayerLeaves.PIXELS);
    for (int first = 0, width = tile.shape[row]; first < count; first += width) {
      int corner = base + Shapes.rowOffset(first, tile.shape, apart);
      int place = tile.outAt + Shapes.rowOffset(first, tile.shape, tile.outStrides);
      for (int x = 0; x < width; x++) {
        corners[first + x] = corner + x * apart[row];
        places[first + x] = place + x * tile.outStrides[row];
      }
    }
    return filledUp(new Pixels<>(samples, corners, offsets, tile.out, places), count);
  }

  /** Fills the last register block of so many pixels by repeating the last of them. */
  static <A> Pixels<A> filledUp(Pixels<A> pixels, int count) {
    Arrays.fill(pixels.corners(), count, count + LayerLeaves.PIXELS, pixels.corners()[count - 1]);
    Arrays.fill(pixels.places(), count, count + LayerLeaves.PIXELS, pixels.places()[count - 1]);
    return pixels;
  }

  /**
   * Returns room for one register block of these pixels, whose outputs are one vector each, side by
   * side.
   */
  static <A> Pixels<A> aside(Pixels<A> pixels, RealStorage<A> type, Scratch scratch) {
    int lanes = Providers.lanes(type.bytes());
    int[] places = new int[LayerLeaves.PIXELS];
    Arrays.setAll(places, pixel -> pixel * lanes);
    return new Pixels<>(
        pixels.in(),
        scratch.get(Slot.BLOCK_PIXELS, IntStorage.INSTANCE, LayerLeaves.PIXELS),
        pixels.offsets(),
        scratch.get(Slot.LEAF, type, LayerLeaves.PIXELS * lanes),
        places);
  }
}
