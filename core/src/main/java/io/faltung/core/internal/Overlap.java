package io.faltung.core.internal;

import java.util.Comparator;
import java.util.TreeMap;

/**
 * Tells exactly whether strided boxes have an element in common, so that regions side by side in
 * one array are told from regions that meet. It searches for whole numbers with Σ xᵢ × strideᵢ =
 * target and 0 ≤ xᵢ ≤ mostᵢ.
 */
final class Overlap {
  /** For each stride, from the longest, the most steps of it. */
  private final TreeMap<Long, Long> most = new TreeMap<>(Comparator.reverseOrder());

  /** What the steps add up to when each is at its least. */
  private long least;

  private Overlap() {}

  /**
   * Tells whether two boxes meet, when the storage of the second starts this many elements after
   * that of the first.
   */
  static boolean between(Layout a, Layout b, double apart) {
    Overlap sums = new Overlap();
    for (int axis = 0; axis < a.shape().length; axis++) {
      sums.allow(a.strides()[axis], 0, a.shape()[axis] - 1);
    }
    for (int axis = 0; axis < b.shape().length; axis++) {
      sums.allow(b.strides()[axis], 1 - b.shape()[axis], 0);
    }
    // An element that starts part-way into another also lies on the next.
    double target = b.offset() + apart - a.offset();
    return sums.reach((long) Math.floor(target)) || sums.reach((long) Math.ceil(target));
  }

  /** Tells whether two indices of a box lead to one element. */
  static boolean ofItself(Layout box) {
    for (int first = 0; first < box.shape().length; first++) {
      if (box.shape()[first] > 1) {
        // The indices differ first on this axis.
        Overlap sums = new Overlap();
        for (int axis = first; axis < box.shape().length; axis++) {
          sums.allow(
              box.strides()[axis],
              axis == first ? 1 : 1 - box.shape()[axis],
              box.shape()[axis] - 1);
        }
        if (sums.reach(0)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Adds one unknown: from {@code from} to {@code to} steps of a stride. */
  private void allow(long stride, long from, long to) {
    least += Math.min(stride * from, stride * to);
    if (stride != 0 && to > from) {
      most.merge(Math.abs(stride), to - from, Long::sum);
    }
  }

  private boolean reach(long target) {
    long[] strides = most.keySet().stream().mapToLong(Long::longValue).toArray();
    long[] spans = new long[strides.length + 1];
    long[] divisors = new long[strides.length + 1];
    for (int i = strides.length - 1; i >= 0; i--) {
      spans[i] = spans[i + 1] + strides[i] * most.getOrDefault(strides[i], 0L);
      divisors[i] = Shapes.gcd(divisors[i + 1], strides[i]);
    }
    return reach(target - least, 0, strides, spans, divisors);
  }

  /**
   * Tries each count of the i-th stride that leaves no more than the shorter ones can make up.
   *
   * @param spans the most that the strides from each index on can add up to
   * @param divisors the greatest common divisor of those strides
   */
  private static boolean reach(long target, int i, long[] strides, long[] spans, long[] divisors) {
    if (target < 0 || target > spans[i] || (target > 0 && target % divisors[i] != 0)) {
      return false;
    }
    if (target == 0) {
      return true;
    }
    long steps = Math.min(target, spans[i] - spans[i + 1]) / strides[i];
    for (; steps >= 0 && target - steps * strides[i] <= spans[i + 1]; steps--) {
      if (reach(target - steps * strides[i], i + 1, strides, spans, divisors)) {
        return true;
      }
    }
    return false;
  }
}
