package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.Tiling;
import io.faltung.internal.direct.TileShapes;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Mix;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.LayerLeaves;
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

  private final RealStorage<A> type;
  private final ScanLeaves<A> scan;
  private final Geometry reading;
  private final int[] apart;
  private final int size;

  LayerTiles(RealStorage<A> type, Mix<A> mix) {
    this.type = type;
    scan = Providers.chosen().scan(type);
    Geometry pixels = mix.geometry().withoutChannels();
    reading = pixels.withChannels(mix.channels(), mix.channels());
    int wanted = Math.max(256, PATCH / mix.channels());
    int[] limit = pixels.output().clone();
    int[] shaped =
        TileShapes.limit(
            pixels, (int) (wanted * Math.sqrt(Shapes.volume(pixels.stride()))), 128, 1);
    tiling =
        Tiling.even(
            mix.geometry(),
            Shapes.append(Shapes.volume(limit) <= wanted ? limit : shaped, mix.outputs()));
    int[] patch = reading.patch(Shapes.with(tiling.largest(), pixels.rank(), mix.channels()));
    strides = Shapes.strides(patch);
    apart = Shapes.times(strides, reading.stride());
    size = Shapes.size(patch);
  }

  /**
   * Tells whether a job can go this way: zeros stand for absent samples, and pixels are written
   * whole.
   */
  static <A> boolean suit(RealStorage<A> type, Mix<A> mix) {
    return !mix.planar() && Magnitudes.mayPad(type, mix.geometry(), mix.weights());
  }

  /** Returns the time that a job takes beside its sums. */
  static double trafficNanos(Mix<?> mix) {
    return Cost.SETUP.nanos()
        + Cost.TRAFFIC.nanos()
            * (Shapes.volume(mix.geometry().signal()) + mix.geometry().outputs());
  }

  /** Returns how many pixels a tile has. */
  static int pixels(Tile<?> tile) {
    return Shapes.rows(tile.shape);
  }

  /** Reads a tile's samples. The last register block is filled up by repeating the last pixel. */
  LayerLeaves.Pixels<A> gather(Tile<A> tile, int[] offsets) {
    A patch = tile.scratch.get(Slot.PATCH, type, size + scan.lanes());
    int base = Alignment.of(tile, scan, patch, size, reading.outputs());
    int last = strides.length - 1;
    tile.extent[last] = reading.signal()[last];
    tile.signal.read(reading, tile.from, tile.extent, type, patch, base, strides);
    int count = pixels(tile);
    int[] corners =
        tile.scratch.get(Slot.PIXEL_CORNERS, IntStorage.INSTANCE, count + LayerLeaves.PIXELS);
    int[] places =
        tile.scratch.get(Slot.PIXEL_PLACES, IntStorage.INSTANCE, count + LayerLeaves.PIXELS);
    for (int first = 0, width = tile.shape[last - 1]; first < count; first += width) {
      int corner = base + Shapes.rowOffset(first, tile.shape, apart);
      int place = tile.outAt + Shapes.rowOffset(first, tile.shape, tile.outStrides);
      for (int x = 0; x < width; x++) {
        corners[first + x] = corner + x * apart[last - 1];
        places[first + x] = place + x * tile.outStrides[last - 1];
      }
    }
    Arrays.fill(corners, count, count + LayerLeaves.PIXELS, corners[count - 1]);
    Arrays.fill(places, count, count + LayerLeaves.PIXELS, places[count - 1]);
    return new LayerLeaves.Pixels<>(patch, corners, offsets, tile.out, places);
  }
}
