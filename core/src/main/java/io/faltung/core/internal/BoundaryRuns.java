package io.faltung.core.internal;

import io.faltung.core.Boundary;

/**
 * The stretches of an extended axis in which the samples go forwards, go backwards or stand still.
 */
final class BoundaryRuns {
  private BoundaryRuns() {}

  /** Returns 1, −1 or 0: which way the samples go from a position on, on an axis of n. */
  static int direction(Boundary boundary, long position, int n) {
    if (position >= 0 && position < n) {
      return 1;
    }
    int source = boundary.source(position, n);
    if (source < 0 || n == 1 || boundary.equals(Boundary.NEAREST)) {
      return 0;
    }
    return !boundary.equals(Boundary.WRAP) && boundary.source(position + 1, n) < source ? -1 : 1;
  }

  /** Returns for how many positions they keep going that way. */
  static long length(Boundary boundary, long position, int n, int direction) {
    if (direction == 0) {
      return position < 0 ? -position : Long.MAX_VALUE;
    }
    int source = boundary.source(position, n);
    if (direction < 0) {
      return source + 1L;
    }
    return source == position || boundary.source(position + 1, n) == source + 1 ? n - source : 1;
  }
}
