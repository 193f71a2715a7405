package io.faltung.simd.internal;

import io.faltung.core.internal.Tile;

/**
 * Finds where, in a working array, vectors lie within cache lines. One that straddles two lines
 * takes twice as long to load or store, and Java neither aligns arrays nor tells their addresses,
 * so this times each offset. The answer moves data within the array and so affects speed, never a
 * result.
 */
public final class Alignment {
  /** The search takes a few microseconds, so shorter jobs go without. */
  private static final double WORTHWHILE_NANOS = 100_000;

  private static final int VECTORS = 128;

  private Alignment() {}

  /**
   * Returns an offset below one vector, searching once for each worker of a call.
   *
   * @param size the elements in use; the array has one vector more
   * @param nanos the estimated time of the whole job
   */
  public static <A> int of(Tile<?> tile, ScanLeaves<A> leaves, A array, int size, double nanos) {
    if (tile.aligned < 0) {
      tile.aligned = of(leaves, array, size, nanos);
    }
    return tile.aligned;
  }

  /** Returns an offset below one vector, for an array that is used once. */
  public static <A> int of(ScanLeaves<A> leaves, A array, int size, double nanos) {
    return nanos < WORTHWHILE_NANOS || leaves.lanes() < 4
        ? 0
        : fastest(leaves, array, Math.min(size, VECTORS * leaves.lanes()));
  }

  private static <A> int fastest(ScanLeaves<A> leaves, A array, int size) {
    int best = 0;
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 2; round++) {
      // Arrays start on multiples of eight bytes, and no vector is longer than eight of those.
      for (int offset = 0; offset < leaves.lanes(); offset += Math.max(1, leaves.lanes() / 8)) {
        long start = System.nanoTime();
        leaves.touch(array, offset, offset + size);
        long time = System.nanoTime() - start;
        if (time < least) {
          least = time;
          best = offset;
        }
      }
    }
    return best;
  }
}
