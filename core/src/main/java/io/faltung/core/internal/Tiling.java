package io.faltung.core.internal;

import org.jspecify.annotations.Nullable;

/**
 * A cutting of the output into boxes, and the loop over them. The cuts depend on the geometry
 * alone, which is why results do not depend on the number of threads.
 */
public final class Tiling {
  private final Geometry geometry;
  private final int[] largest;
  private final Axis[] axes;
  private final int count;

  /** An axis cut into a head, equal middle parts and a tail; the head and tail may be empty. */
  private record Axis(int length, int head, int parts, int tail) {
    int count() {
      return parts + Integer.signum(head) + Integer.signum(tail);
    }

    int cut(int i) {
      int part = i - Integer.signum(head);
      if (part < 0 || part > parts) {
        return part < 0 ? 0 : length;
      }
      return head + (int) ((long) (length - head - tail) * part / parts);
    }
  }

  /** Cuts the output into near-equal boxes of at most this shape. */
  public static Tiling even(Geometry geometry, int[] limit) {
    return new Tiling(geometry, limit, null);
  }

  /**
   * Cuts the outputs that reach beyond the signal into a frame of their own, at least {@code
   * thinnest} thick, so that the rest can read the signal in place.
   */
  public static Tiling framed(Geometry geometry, int[] limit, int[] thinnest) {
    return new Tiling(geometry, limit, thinnest);
  }

  private Tiling(Geometry geometry, int[] limit, int @Nullable [] thinnest) {
    this.geometry = geometry;
    axes = new Axis[geometry.rank()];
    largest = new int[geometry.rank()];
    int tiles = 1;
    for (int a = 0; a < axes.length; a++) {
      int length = geometry.output()[a];
      int head =
          thinnest == null || geometry.before(a) <= 0
              ? 0
              : Math.max(geometry.before(a), thinnest[a]);
      int tail =
          thinnest == null || geometry.after(a) <= 0 ? 0 : Math.max(geometry.after(a), thinnest[a]);
      if (length <= limit[a] || Math.max(head, tail) > Math.min(limit[a], length / 8)) {
        head = 0;
        tail = 0;
      }
      int parts = Shapes.ceilDiv(length - head - tail, limit[a]);
      axes[a] = new Axis(length, head, parts, tail);
      largest[a] = Math.max(Shapes.ceilDiv(length - head - tail, parts), Math.max(head, tail));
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

  /**
   * Runs a kernel on every box.
   *
   * @param sink moves each finished box into {@code out}; a {@link Storage} lets the kernel write
   *     there itself
   * @param storage the arrays that the kernel works on
   */
  public <A> void forEachTile(
      TileKernel<A> kernel,
      Storage<A> storage,
      Signal<A> signal,
      A out,
      Mover<A, A> sink,
      int threads) {
    int[] outStrides = Shapes.strides(geometry.output());
    boolean direct = sink instanceof Storage;
    Workers.share(
        count,
        threads,
        scratch -> {
          A target = direct ? out : scratch.get(Scratch.Slot.OUTPUT, storage, Shapes.size(largest));
          Tile<A> tile =
              new Tile<>(
                  geometry, signal, scratch, target, direct ? outStrides : Shapes.strides(largest));
          tile.threads = count == 1 ? threads : 1;
          return index -> {
            int at = place(tile, index, outStrides);
            tile.outAt = direct ? at : 0;
            kernel.computeTile(tile);
            if (!direct) {
              sink.moveBox(tile.shape, target, 0, tile.outStrides, out, at, outStrides);
            }
          };
        });
  }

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
