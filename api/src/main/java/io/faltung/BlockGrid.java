package io.faltung;

import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Workers;
import java.util.Arrays;

/**
 * A result cut into the blocks of a regular grid. A few neighbours along the rows are computed
 * together, since short rows are slow and mostly overlap.
 */
final class BlockGrid<A> {
  /**
   * Groups are shared between threads this many at a time, since there may be more than an int
   * counts.
   */
  private static final int GROUPS_AT_ONCE = 1 << 20;

  private static final int MOST_IN_A_GROUP = 4;
  private static final int LARGEST_GROUP = 1 << 21;
  private static final int LONG_ROW = 256;

  private final Storage<A> storage;
  private final long[] whole;
  private final int[] block;
  private final int[] group;

  /** The last axis that the blocks cut. */
  private final int along;

  /** Computes a box into the start of an array. */
  interface Computer<A> {
    void compute(long[] from, int[] shape, A values, int threads);
  }

  /** Takes a finished block. */
  interface Taker<A> {
    void take(long[] from, int[] shape, A values);
  }

  BlockGrid(Storage<A> storage, long[] whole, int[] given) {
    if (given.length != whole.length || Arrays.stream(given).anyMatch(length -> length < 1)) {
      throw new IllegalArgumentException(
          "blocks of shape "
              + Arrays.toString(given)
              + " do not suit a result of shape "
              + Arrays.toString(whole)
              + "; each axis needs a length of at least 1");
    }
    this.storage = storage;
    this.whole = whole;
    block = new int[given.length];
    Arrays.setAll(block, axis -> (int) Math.max(1, Math.min(given[axis], whole[axis])));
    int size = Shapes.size(block);
    int axis = block.length - 1;
    while (axis > 0 && block[axis] == whole[axis]) {
      axis--;
    }
    along = axis;
    int row = size / Shapes.count(block, along);
    group =
        Shapes.with(
            block,
            along,
            block[along]
                * Math.max(
                    1, Math.min(MOST_IN_A_GROUP, Math.min(LONG_ROW / row, LARGEST_GROUP / size))));
  }

  private long groupsOn(int axis) {
    return Shapes.roundedUp(whole[axis], group[axis]) / group[axis];
  }

  /** Computes each block once, in a new array, and hands it on. */
  void write(Computer<A> computer, Taker<A> taker, int threads) {
    long count = 1;
    for (int axis = 0; axis < block.length; axis++) {
      count = Math.multiplyExact(count, groupsOn(axis));
    }
    int inner = (int) Math.max(1, threads / Math.max(1, count));
    for (long done = 0; done < count; done += GROUPS_AT_ONCE) {
      long first = done;
      Workers.share(
          (int) Math.min(GROUPS_AT_ONCE, count - done),
          threads,
          scratch -> index -> writeGroup(first + index, computer, taker, inner, scratch));
    }
  }

  private void writeGroup(
      long index, Computer<A> computer, Taker<A> taker, int threads, Scratch scratch) {
    long[] from = new long[block.length];
    int[] shape = new int[block.length];
    long rest = index;
    for (int axis = block.length - 1; axis >= 0; axis--) {
      from[axis] = rest % groupsOn(axis) * group[axis];
      shape[axis] = (int) Math.min(group[axis], whole[axis] - from[axis]);
      rest /= groupsOn(axis);
    }
    boolean single = shape[along] <= block[along];
    A values =
        single
            ? storage.allocate(Shapes.size(shape))
            : scratch.get(Slot.OUTPUT, storage, Shapes.size(shape));
    computer.compute(from, shape, values, threads);
    if (single) {
      taker.take(from, shape, values);
      return;
    }
    int[] strides = Shapes.strides(shape);
    for (int skipped = 0; skipped < shape[along]; skipped += block[along]) {
      int[] part = Shapes.with(shape, along, Math.min(block[along], shape[along] - skipped));
      A own = storage.allocate(Shapes.size(part));
      storage.moveBox(
          part, values, skipped * strides[along], strides, own, 0, Shapes.strides(part));
      taker.take(Shapes.with(from, along, from[along] + skipped), part, own);
    }
  }
}
