package io.faltung.internal.tropical;

import io.faltung.core.internal.Workers;
import java.util.Arrays;

/**
 * The best splits of min-plus with a concave side, in n log m.
 *
 * <p>The other side is cut into blocks as long as the concave one, so that each block's terms make
 * two triangles. Within one, a sample that enters later is the better one for a while at most, and
 * never again. So those that can still win are a stack, and a binary search finds for how long each
 * one does.
 */
final class ConcaveSearch<W> {
  private final Monge<?, W> order;
  private final W any;
  private final W concave;
  private final Monge.Support support;
  private final boolean preferLast;

  /** The stack of samples that can still win. */
  private final int[] samples;

  /** For each of those, the last step of the triangle at which it beats the one beneath it. */
  private final int[] untils;

  ConcaveSearch(Monge<?, W> order, W any, W concave, Monge.Support support, boolean preferLast) {
    this.order = order;
    this.any = any;
    this.concave = concave;
    this.support = support;
    this.preferLast = preferLast;
    samples = new int[support.last() - support.first() + 1];
    untils = new int[samples.length];
  }

  /** Finds the best of n samples for some rows, or −1 where there is none. */
  void solve(int n, int start, int count, int[] splits) {
    Arrays.fill(splits, 0, count, -1);
    int m = samples.length;
    long end = Math.min(n, (long) start + count - support.first());
    for (long first = Math.max(0, start - support.last()); first < end; first += m) {
      int size = (int) Math.min(m, end - first);
      int last = (int) first + size - 1;
      triangle((int) first, size, 1, (int) first + support.first(), m, start, count, splits);
      triangle(last, size, -1, last + support.last(), size - 1, start, count, splits);
    }
  }

  /**
   * Goes through some rows in a direction, and takes in one more sample with each, while there are
   * any.
   */
  private void triangle(
      int firstSample,
      int size,
      int direction,
      int firstRow,
      int rows,
      int start,
      int count,
      int[] splits) {
    int top = -1;
    for (int t = 0; t < rows; t++) {
      if (t % 4096 == 4095) {
        Workers.checkInterrupt();
      }
      while (top >= 0 && untils[top] < t) {
        top--;
      }
      int sample = firstSample + direction * t;
      int row = firstRow + direction * t;
      if (t < size && !order.isZero(any, sample) && (top < 0 || beats(sample, samples[top], row))) {
        while (top >= 0 && beats(sample, samples[top], firstRow + direction * untils[top])) {
          top--;
        }
        int wins = top < 0 ? rows - 1 : t;
        for (int loses = top < 0 ? rows : untils[top]; loses - wins > 1; ) {
          int middle = (wins + loses) >>> 1;
          if (beats(sample, samples[top], firstRow + direction * middle)) {
            wins = middle;
          } else {
            loses = middle;
          }
        }
        samples[++top] = sample;
        untils[top] = wins;
      }
      int at = row - start;
      if (top >= 0
          && at >= 0
          && at < count
          && (splits[at] < 0 || beats(samples[top], splits[at], row))) {
        splits[at] = samples[top];
      }
    }
  }

  /** Tells whether one sample gives a row a better term than another, or wins their tie. */
  private boolean beats(int sample, int other, int row) {
    int sign = order.compare(any, concave, sample, row - sample, other, row - other);
    return sign < 0 || (sign == 0 && (sample > other) == preferLast);
  }
}
