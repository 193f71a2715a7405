package io.faltung.core.internal;

import io.faltung.core.Boundary;

/**
 * The stretches of an extended axis in which the samples go forwards, go backwards or stand still.
 */
public final class BoundaryRuns {
  private BoundaryRuns() {}

  /**
   * Returns the index of the sample that stands at a position on an axis, or −1 if none does:
   * beyond the edges of a zero or constant boundary, or on an empty axis.
   */
  public static int index(Boundary boundary, long position, int length) {
    return (int) source(boundary, position, length);
  }

  /** As {@link #index}, on an axis of any length. */
  @SuppressWarnings("ReferenceEquality") // The named boundaries are single instances.
  public static long source(Boundary boundary, long position, long n) {
    if (position >= 0 && position < n) {
      return position;
    }
    if (boundary == Boundary.ZERO || boundary.value() != null || n == 0) {
      return -1;
    }
    if (boundary == Boundary.NEAREST || n == 1) {
      return position < 0 ? 0 : n - 1;
    }
    if (boundary == Boundary.WRAP) {
      return Math.floorMod(position, n);
    }
    long period = boundary == Boundary.REFLECT ? 2 * n : 2 * n - 2;
    long phase = Math.floorMod(position, period);
    return phase < n ? phase : period - phase - (boundary == Boundary.REFLECT ? 1 : 0);
  }

  /** Returns 1, −1 or 0: which way the samples go from a position on, on an axis of n. */
  public static int direction(Boundary boundary, long position, long n) {
    if (position >= 0 && position < n) {
      return 1;
    }
    long source = source(boundary, position, n);
    if (source < 0 || n == 1 || boundary.equals(Boundary.NEAREST)) {
      return 0;
    }
    return !boundary.equals(Boundary.WRAP) && source(boundary, position + 1, n) < source ? -1 : 1;
  }

  /** Returns for how many positions they keep going that way. */
  public static long length(Boundary boundary, long position, long n, int direction) {
    if (direction == 0) {
      return position < 0 ? -position : Long.MAX_VALUE;
    }
    long source = source(boundary, position, n);
    if (direction < 0) {
      return source + 1;
    }
    return source == position || source(boundary, position + 1, n) == source + 1 ? n - source : 1;
  }
}
