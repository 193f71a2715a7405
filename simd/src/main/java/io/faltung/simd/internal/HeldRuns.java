package io.faltung.simd.internal;

import io.faltung.core.internal.Storage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The copies of samples that a {@link RowLeaf} works on. A term reads what the term below it read
 * one row earlier, so going down the rows, only the lowest terms need new copies.
 *
 * @param <A> the array
 */
final class HeldRuns<A> {
  /** With more terms than this, their copies would leave the second-level cache. */
  private static final int MOST = 96;

  /** How many copies a leaf uses at once. */
  private static final int AT_ONCE = 4;

  private final Storage<A> storage;
  private final int length;
  private final List<A> runs = new ArrayList<>();

  /** For each term, the one that reads a row further on, or −1. */
  private final int[] below = new int[MOST];

  private final boolean[] hasAbove = new boolean[MOST];

  /** For each term, its copy. */
  private final int[] slots = new int[MOST];

  /** The terms that are held, or 0 if each is copied when it is needed. */
  private int terms;

  HeldRuns(Storage<A> storage, int length) {
    this.storage = storage;
    this.length = length;
  }

  /** Starts on terms with these offsets, followed by their mirrors. */
  void start(int[] offsets, int stride, int rows) {
    terms = 0;
    if (rows > 2 && offsets.length <= MOST) {
      int shared = 0;
      Arrays.fill(hasAbove, false);
      for (int t = 0; t < offsets.length; t++) {
        below[t] = -1;
        slots[t] = t;
        for (int other = 0; other < offsets.length; other++) {
          below[t] = offsets[other] == offsets[t] + stride ? other : below[t];
        }
        if (below[t] >= 0) {
          hasAbove[below[t]] = true;
          shared++;
        }
      }
      terms = 2 * shared >= offsets.length ? offsets.length : 0;
    }
    while (runs.size() < Math.max(AT_ONCE, terms)) {
      runs.add(storage.allocate(length));
    }
  }

  /**
   * Moves down a row: each column of terms hands its copies up, and its top one goes to its foot.
   */
  void descend() {
    for (int top = 0; top < terms; top++) {
      if (!hasAbove[top]) {
        int spare = slots[top];
        int foot = top;
        for (; below[foot] >= 0; foot = below[foot]) {
          slots[foot] = slots[below[foot]];
        }
        slots[foot] = spare;
      }
    }
  }

  /**
   * Returns an array that starts with a term's samples, copying them unless they are held.
   *
   * @param which tells apart the copies that one loop uses together, when none is held
   */
  A run(int term, int which, boolean firstRow, A in, int from, int count) {
    A run = runs.get(terms == 0 ? which : slots[term]);
    if (terms == 0 || firstRow || below[term] < 0) {
      System.arraycopy(in, from, run, 0, count);
    }
    return run;
  }
}
