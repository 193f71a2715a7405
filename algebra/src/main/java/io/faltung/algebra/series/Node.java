package io.faltung.algebra.series;

import io.faltung.algebra.internal.ResidueList;
import io.faltung.core.Semiring;
import io.faltung.core.internal.Workers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The coefficients of a series that are known so far, and the rule for the next. A rule never calls
 * another: it says what it needs, and {@link #reach} fetches that, so no definition can overflow
 * the stack.
 */
abstract class Node<T> {
  /** The {@link #oldestUnknown} of a series that depends on no definition still being made. */
  static final long CLOSED = Long.MAX_VALUE;

  static final int ENDLESS = Integer.MAX_VALUE;

  /** One lock for all series, since any two may share parts. */
  private static final Object LOCK = new Object();

  final Semiring<T> s;
  final List<T> known;

  /** Every coefficient from this one on is zero. */
  final int length;

  /** Which recursive definition this is inside. A closed series can be computed in bulk. */
  final long oldestUnknown;

  private boolean active;

  /** A wish for the first coefficients of a series. */
  record Need(Node<?> node, int count) {}

  Node(Semiring<T> s, long length, long oldestUnknown) {
    this.s = s;
    known = ResidueList.growing(s);
    this.length = (int) Math.max(0, Math.min(ENDLESS, length));
    this.oldestUnknown = oldestUnknown;
  }

  /** Appends at least one coefficient and returns null, or returns what it must have first. */
  abstract @Nullable Need step(int target);

  /** Is told that what it asked for depends on itself, and tells whether it has another way. */
  boolean tryAnotherWay() {
    return false;
  }

  /** Returns the wish for so many coefficients, or null if they are there. */
  final @Nullable Need need(long count) {
    int wanted = (int) Math.min(count, length);
    return known.size() < wanted ? new Need(this, wanted) : null;
  }

  final T at(int index) {
    return index < length ? known.get(index) : s.zero();
  }

  /** Returns known coefficients, less any past the end. */
  final List<T> run(int from, long to) {
    return known.subList(Math.min(from, length), (int) Math.min(Math.max(from, to), length));
  }

  final List<T> coefficients(int from, int to) {
    synchronized (LOCK) {
      reach(to);
      if (known instanceof ResidueList && to <= length) {
        return run(from, to);
      }
      List<T> copy = new ArrayList<>(run(from, to));
      copy.addAll(Collections.nCopies(to - from - copy.size(), s.zero()));
      return Collections.unmodifiableList(copy);
    }
  }

  private void reach(int count) {
    Deque<Need> stack = new ArrayDeque<>();
    try {
      for (Need next = need(count); next != null || !stack.isEmpty(); ) {
        if (next != null && next.node.active) {
          backUp(stack, next.node);
        } else if (next != null) {
          next.node.active = true;
          stack.push(next);
        }
        Need top = stack.element();
        if (top.node.known.size() >= top.count) {
          stack.pop().node.active = false;
          next = null;
        } else {
          Workers.checkInterrupt();
          next = top.node.step(top.count);
        }
      }
    } finally {
      stack.forEach(need -> need.node.active = false);
    }
  }

  private static void backUp(Deque<Need> stack, Node<?> wanted) {
    while (!stack.isEmpty() && !stack.element().node.tryAnotherWay()) {
      stack.pop().node.active = false;
    }
    if (stack.isEmpty()) {
      throw new IllegalStateException(
          "the series needs its own coefficient "
              + wanted.known.size()
              + " to compute it; put the recursion under an integral, a shift or a factor of x");
    }
  }
}
