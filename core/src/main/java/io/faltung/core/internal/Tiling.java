package io.faltung.core.internal;

import java.util.function.IntConsumer;

/**
 * A cutting of the output into boxes, and the loop over them. The cuts depend on the geometry
 * alone, which is why results do not depend on the number of threads.
 */
public final class Tiling {
  private final Geometry geometry;
  private final int[] largest;
  private final Axis[] axes;
  private final int count;

  /**
   * An axis cut into a head, equal middle parts of whole grains, and a tail; the ends may be empty.
   */
  private record Axis(int length, int head, int parts, int tail, int grain) {
    int grains() {
      return Shapes.ceilDiv(length - head - tail, grain);
    }

    int count() {
      return parts + Integer.signum(head) + Integer.signum(tail);
    }

    /** Returns the first output of box i on this axis; box {@link #count} starts at the end. */
    int cut(int i) {
      int part = i - Integer.signum(head);
      if (part < 0 || part > parts) {
        return part < 0 ? 0 : length;
      }
      return head + (int) Math.min(length - head - tail, (long) grains() * part / parts * grain);
    }
  }

  /** Cuts the output into near-equal boxes of at most this shape. */
  public static Tiling even(Geometry geometry, int[] limit) {
    return new Tiling(geometry, limit, Shapes.ones(limit.length), false);
  }

  /** As {@link #even}, but in whole blocks of outputs, as far as those fit the limit. */
  public static Tiling inBlocks(Geometry geometry, int[] limit, int[] block) {
    return new Tiling(geometry, limit, block, false);
  }

  /**
   * Cuts the outputs that reach beyond the signal into a frame of their own, at least {@code
   * thinnest} thick, so that the rest can read the signal in place.
   */
  public static Tiling framed(Geometry geometry, int[] limit, int[] thinnest) {
    return new Tiling(geometry, limit, thinnest, true);
  }

  private Tiling(Geometry geometry, int[] limit, int[] thinnest, boolean framed) {
    this.geometry = geometry;
    axes = new Axis[geometry.rank()];
    largest = new int[geometry.rank()];
    int tiles = 1;
    for (int a = 0; a < axes.length; a++) {
      int length = geometry.output()[a];
      int head = !framed || geometry.before(a) <= 0 ? 0 : Math.max(geometry.before(a), thinnest[a]);
      int tail = !framed || geometry.after(a) <= 0 ? 0 : Math.max(geometry.after(a), thinnest[a]);
      // An axis that one box could span is cut only for a frame that is a small part of it.
      int thickest = length <= limit[a] ? length / 24 : Math.min(limit[a], length / 8);
      if (Math.max(head, tail) > thickest) {
        head = 0;
        tail = 0;
      }
      int middle = length - head - tail;
      int grain = thinnest[a] <= limit[a] ? thinnest[a] : 1;
      int parts =
          middle <= limit[a] ? 1 : Shapes.ceilDiv(Shapes.ceilDiv(middle, grain), limit[a] / grain);
      axes[a] = new Axis(length, head, parts, tail, grain);
      int longest = (int) Math.min(middle, (long) Shapes.ceilDiv(axes[a].grains(), parts) * grain);
      largest[a] = Math.max(longest, Math.max(head, tail));
      tiles *= axes[a].count();
    }
    count = tiles;
  }

  /** Returns a shape that holds any of the boxes. */
  public int[] largest() {
    return largest;
  }

  /** Returns the number of boxes. */
  public int count() {
    return count;
  }

  /** Runs a kernel on every box. */
  public <A> void forEachTile(TileKernel<A> kernel, Signal<A> signal, Sink<A> sink, int threads) {
    Workers.share(count, threads, scratch -> worker(kernel, signal, sink, threads, scratch));
  }

  /** Returns {@link #forEachTile} with these arguments, to be run again and again. */
  public <A> Runnable bind(TileKernel<A> kernel, Signal<A> signal, Sink<A> sink, int threads) {
    return Workers.repeatable(
        count, threads, scratch -> worker(kernel, signal, sink, threads, scratch));
  }

  /** Returns what computes a box, given its number. */
  private <A> IntConsumer worker(
      TileKernel<A> kernel, Signal<A> signal, Sink<A> sink, int threads, Scratch scratch) {
    Layout direct = sink.inPlace(geometry);
    Layout outputs = direct != null ? direct : Layout.of(geometry.output());
    int[] outStrides = outputs.strides();
    Mover<A, A> converter = direct != null ? null : sink.writer();
    Tile<A> tile =
        converter == null
            ? new Tile<>(geometry, signal, scratch, sink.data(), outStrides)
            : new Tile<>(
                geometry,
                signal,
                scratch,
                scratch.get(Scratch.Slot.OUTPUT, sink.storage(), Shapes.size(largest)),
                Shapes.strides(largest));
    tile.threads = count == 1 ? threads : 1;
    tile.tolerance = sink.tolerance();
    return index -> {
      int at = outputs.offset() + place(tile, index, outStrides);
      tile.outAt = converter == null ? at : 0;
      kernel.computeTile(tile);
      if (converter != null) {
        converter.moveBox(tile.shape, tile.out, 0, tile.outStrides, sink.data(), at, outStrides);
      }
    };
  }

  /** Moves a tile to the box with this row-major number, and returns its first output's offset. */
  private int place(Tile<?> tile, int index, int[] outStrides) {
    int at = 0;
    int rest = index;
    for (int a = axes.length - 1; a >= 0; a--) {
      int i = rest % axes[a].count();
      rest /= axes[a].count();
      int first = axes[a].cut(i);
      tile.place(a, first, axes[a].cut(i + 1) - first);
      at += first * outStrides[a];
    }
    return at;
  }
}
