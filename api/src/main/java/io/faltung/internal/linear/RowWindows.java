package io.faltung.internal.linear;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.Arrays;

/**
 * Sums over a moving window along one row, in a bounded number of passes. Sums over 4, 16, 64 and
 * 256 samples are made from each other, and a window is its digits in base four of those. Where it
 * needs many of the longest, they are joined as the end of one fixed group and the start of the
 * next.
 */
final class RowWindows<A> {
  private static final int RADIX = 4;
  private static final int MOST_LEVELS = 4;

  /** With more of the longest sums than this, groups cost less than adding them all. */
  private static final int MOST_ADDED = 9;

  private final RealStorage<A> type;
  private final int pitch;
  private final int channels;
  private final int reach;
  private final int levels;

  /** How many of the longest sums a window has, if they are joined in groups, and otherwise 0. */
  private final int group;

  /** Where the sums that make up a window lie, from the start of the row. */
  private final int[] digits;

  /** Prepares for rows that lie {@code pitch} apart in one array. */
  RowWindows(RealStorage<A> type, int window, int channels, int pitch) {
    this.type = type;
    this.pitch = pitch;
    this.channels = channels;
    reach = (window - 1) * channels;
    levels = levels(window);
    int longest = window >> 2 * levels;
    group = longest > MOST_ADDED ? longest : 0;
    int[] offsets = new int[MOST_ADDED + RADIX * MOST_LEVELS];
    int terms = 0;
    if (group > 0) {
      offsets[terms++] = (levels + 1) * pitch;
    }
    for (int level = levels, done = group * span(levels); level >= 0; level--) {
      for (; done + span(level) <= window * channels; done += span(level)) {
        offsets[terms++] = level * pitch + done;
      }
    }
    digits = Arrays.copyOf(offsets, terms);
  }

  private int span(int level) {
    return channels << 2 * level;
  }

  /** A level pays if it replaces two passes' worth of terms. */
  private static int levels(int window) {
    int levels = 0;
    while (levels < MOST_LEVELS && window >> 2 * levels >= 2 * RADIX) {
      levels++;
    }
    return levels;
  }

  /** Returns about how many passes each row takes. */
  static int passes(int window) {
    int levels = levels(window);
    return 1 + levels + Math.min(MOST_ADDED, window >> 2 * levels) / 3 + levels / 2;
  }

  /** Returns how many rows of room this needs, its input included. */
  int rows() {
    return levels + 3;
  }

  /**
   * Sums the row at {@code at}, and spoils it and the room after it. A row of zeros is at {@code
   * zeros}.
   */
  void sum(SumProductLeaves<A> leaves, A rows, int at, int zeros, int count, A out, int outAt) {
    int length = count + reach;
    int top = at;
    for (int level = 0; level < levels; level++, top += pitch) {
      int step = span(level);
      length -= (RADIX - 1) * step;
      leaves.addFour(
          rows, top, top + step, top + 2 * step, top + 3 * step, rows, top + pitch, length);
    }
    if (group > 0) {
      joinGroups(leaves, rows, top, length);
    }
    int partial = top + (group > 0 ? 2 : 1) * pitch;
    for (int next = 1, first = at + digits[0];
        next == 1 || next < digits.length;
        next += 3, first = partial) {
      boolean last = next + 3 >= digits.length;
      leaves.addFour(
          rows,
          first,
          term(next, at, zeros),
          term(next + 1, at, zeros),
          term(next + 2, at, zeros),
          last ? out : rows,
          last ? outAt : partial,
          count);
    }
  }

  private int term(int index, int at, int zeros) {
    return index < digits.length ? at + digits[index] : zeros;
  }

  /** Leaves in the next row the sums of {@link #group} of the longest sums. */
  private void joinGroups(SumProductLeaves<A> leaves, A rows, int top, int length) {
    int slab = span(levels);
    int slabs = Shapes.ceilDiv(length, slab);
    for (int s = slabs - 1; s >= 0; s--) {
      int at = top + s * slab;
      int count = Math.min(slab, length - s * slab);
      type.move(rows, at, 1, rows, at + pitch, count);
      if (s % group != group - 1 && s < slabs - 1) {
        leaves.addScaled(
            rows,
            at + pitch + slab,
            1,
            rows,
            at + pitch,
            at + pitch,
            Math.min(slab, length - (s + 1) * slab));
      }
    }
    for (int s = group; s < slabs; s++) {
      int at = top + s * slab;
      int count = Math.min(slab, length - s * slab);
      if (s % group != 0) {
        leaves.addScaled(rows, at - slab, 1, rows, at, at, count);
      }
      if (s % group != group - 1) {
        int first = at + pitch - (group - 1) * slab;
        leaves.addScaled(rows, at, 1, rows, first, first, count);
      }
    }
  }
}
