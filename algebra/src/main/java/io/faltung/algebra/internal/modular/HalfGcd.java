package io.faltung.algebra.internal.modular;

import io.faltung.core.internal.LongStorage;
import io.faltung.core.internal.Workers;
import java.util.Arrays;

/**
 * The greatest common divisor of polynomials over a prime field, in n log² n. The quotients of the
 * first half of Euclid's algorithm depend only on the upper halves of the two polynomials.
 *
 * @param arrays the arithmetic
 */
public record HalfGcd(ResidueArrays arrays) {
  /** Below this length, Euclid's algorithm takes less time than products do. */
  private static final int SHORT = 192;

  /** Two polynomials with no zeros at their ends; or a column of a matrix. */
  private record Pair(long[] first, long[] second) {
    Pair above(int degree) {
      return new Pair(
          ResidueArrays.run(first, degree, Math.max(0, first.length - degree)),
          ResidueArrays.run(second, degree, Math.max(0, second.length - degree)));
    }
  }

  /** The steps of Euclid's algorithm so far, as the columns of a matrix. */
  private record Steps(Pair left, Pair right) {
    static final Steps NONE =
        new Steps(new Pair(new long[] {1}, new long[0]), new Pair(new long[0], new long[] {1}));
  }

  /** Returns the monic divisor. */
  public long[] gcd(long[] a, long[] b) {
    Pair pair = a.length >= b.length ? new Pair(a, b) : new Pair(b, a);
    while (pair.second.length > 0) {
      pair = step(pair, quotient(pair));
      if (pair.second.length > SHORT) {
        pair = apply(half(pair), pair, pair.first.length);
      }
    }
    return pair.first.length == 0
        ? pair.first
        : arrays.scaled(pair.first, arrays.inverse(pair.first[pair.first.length - 1]));
  }

  /** Returns the steps that take the second degree below half of the first. */
  private Steps half(Pair whole) {
    Workers.checkInterrupt();
    int goal = whole.first.length / 2;
    if (whole.second.length <= goal) {
      return Steps.NONE;
    }
    boolean isShort = whole.first.length <= SHORT;
    Steps steps = isShort ? Steps.NONE : half(whole.above(goal));
    Pair pair = isShort ? whole : apply(steps, whole, whole.first.length);
    for (boolean once = true; pair.second.length > goal && (isShort || once); once = false) {
      long[] quotient = quotient(pair);
      pair = step(pair, quotient);
      steps = new Steps(step(steps.left, quotient), step(steps.right, quotient));
    }
    if (pair.second.length <= goal) {
      return steps;
    }
    Steps rest = half(pair.above(2 * goal + 1 - pair.first.length));
    return new Steps(apply(rest, steps.left, goal + 2), apply(rest, steps.right, goal + 2));
  }

  /** Returns (second, first − quotient × second). */
  private Pair step(Pair pair, long[] quotient) {
    if (quotient.length > 8) {
      return new Pair(
          pair.second,
          trimmed(arrays.difference(pair.first, arrays.product(quotient, pair.second))));
    }
    long[] rest =
        Arrays.copyOf(
            pair.first, Math.max(pair.first.length, pair.second.length + quotient.length - 1));
    for (int i = 0; i < quotient.length; i++) {
      arrays.addScaled(rest, i, pair.second, pair.second.length, arrays.minus(0, quotient[i]));
    }
    return new Pair(pair.second, trimmed(rest));
  }

  private static long[] trimmed(long[] a) {
    return ResidueArrays.trimmed(a, a.length);
  }

  /** Read from the top down, the quotient is the start of a quotient of series. */
  private long[] quotient(Pair pair) {
    int count = pair.first.length - pair.second.length + 1;
    return LongStorage.INSTANCE.reversed(
        new NewtonSeries(arrays).quotient(top(pair.first, count), top(pair.second, count), count),
        count);
  }

  private static long[] top(long[] a, int count) {
    long[] top = new long[Math.min(count, a.length)];
    LongStorage.INSTANCE.move(a, a.length - 1, -1, top, 0, top.length);
    return top;
  }

  /** Returns a pair after some steps, which is known to be no longer than this. */
  private Pair apply(Steps steps, Pair pair, int most) {
    return new Pair(
        combine(steps.left.first, steps.right.first, pair, most),
        combine(steps.left.second, steps.right.second, pair, most));
  }

  private long[] combine(long[] a, long[] b, Pair pair, int most) {
    int count =
        Math.min(most, Math.max(a.length + pair.first.length, b.length + pair.second.length));
    return trimmed(
        arrays.sum(
            arrays.product(a, pair.first, 0, count), arrays.product(b, pair.second, 0, count)));
  }
}
