package io.faltung.internal.pipeline;

import io.faltung.core.internal.Shapes;
import java.util.Arrays;

/**
 * A set of positions on one axis. Mostly it is one interval. It is two at an edge that wraps, where
 * a tile needs both ends of the axis and nothing between them.
 */
final class Intervals {
  /** The start and the end of each interval, in order. No two intervals touch. */
  private long[] bounds = new long[4];

  private int count;

  /** Returns an empty set for each of some axes or stages. */
  static Intervals[] each(int count) {
    Intervals[] sets = new Intervals[count];
    for (int i = 0; i < count; i++) {
      sets[i] = new Intervals();
    }
    return sets;
  }

  int count() {
    return count;
  }

  long from(int interval) {
    return bounds[2 * interval];
  }

  long end(int interval) {
    return bounds[2 * interval + 1];
  }

  int length(int interval) {
    return Shapes.length(end(interval) - from(interval));
  }

  /** Returns the number of positions. */
  long size() {
    long size = 0;
    for (int i = 0; i < count; i++) {
      size += end(i) - from(i);
    }
    return size;
  }

  /** Returns how many of the positions lie before this one. */
  int index(long position) {
    long before = 0;
    for (int i = 0; i < count && from(i) < position; i++) {
      before += Math.min(end(i), position) - from(i);
    }
    return (int) before;
  }

  /** Tells whether every position lies on an axis of this length. */
  boolean isWithin(long length) {
    return count == 0 || (from(0) >= 0 && end(count - 1) <= length);
  }

  void clear() {
    count = 0;
  }

  void add(long from, long end) {
    if (from >= end) {
      return;
    }
    int first = 0;
    while (first < count && end(first) < from) {
      first++;
    }
    int after = first;
    long start = from;
    long stop = end;
    for (; after < count && from(after) <= end; after++) {
      start = Math.min(start, from(after));
      stop = Math.max(stop, end(after));
    }
    if (2 * count == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * bounds.length);
    }
    if (after < count) {
      System.arraycopy(bounds, 2 * after, bounds, 2 * first + 2, 2 * (count - after));
    }
    count += first + 1 - after;
    bounds[2 * first] = start;
    bounds[2 * first + 1] = stop;
  }

  /** Adds those of another set's positions that lie from {@code from} up to {@code end}. */
  void addPart(Intervals other, long from, long end) {
    for (int i = 0; i < other.count; i++) {
      add(Math.max(from, other.from(i)), Math.min(end, other.end(i)));
    }
  }

  void addAll(Intervals other) {
    addPart(other, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  void set(Intervals other) {
    clear();
    addAll(other);
  }
}
