package io.faltung.internal.index;

import io.faltung.core.internal.Workers;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Sums over multiples for gcd, and over divisors for lcm, one prime at a time; and their Möbius
 * inverses.
 */
final class DivisorTransform {
  /** So many entries stay in the second-level cache. */
  private static final int SEGMENT = 1 << 15;

  private static SoftReference<int[]> known = new SoftReference<>(new int[0]);

  private DivisorTransform() {}

  /** Returns the primes in order, at least one of them beyond n. */
  private static synchronized int[] primes(int n) {
    int[] primes = known.get();
    if (primes == null || primes.length == 0 || primes[primes.length - 1] <= n) {
      // No gap between primes that an int holds is this long.
      int end = (int) Math.min(Integer.MAX_VALUE, n + 400L);
      BitSet open = new BitSet();
      open.set(2, end);
      for (int p = 2; (long) p * p < end; p = open.nextSetBit(p + 1)) {
        for (long multiple = (long) p * p; multiple < end; multiple += p) {
          open.clear((int) multiple);
        }
      }
      primes = open.stream().toArray();
      known = new SoftReference<>(primes);
    }
    return primes;
  }

  /** Replaces the first n entries of a by the convolution, and spoils b. */
  static void convolve(
      IndexOperation operation, double[] a, double[] b, int n, Pointwise pointwise) {
    forward(operation, a, n);
    forward(operation, b, n);
    pointwise.multiply(a, b, 0, n, 0);
    if (pointwise.bounds()) {
      run(operation, a, n, false, 1);
    } else {
      inverse(operation, a, n);
    }
  }

  static void forward(IndexOperation operation, double[] values, int n) {
    run(operation, values, n, true, 1);
  }

  static void inverse(IndexOperation operation, double[] values, int n) {
    run(operation, values, n, false, -1);
  }

  /**
   * Applies a transform or its inverse, one prime at a time. No number has two prime factors above
   * √n, so all those primes go together, a segment of their multiples at a time.
   *
   * @param carries whether an entry is updated before it is passed on, so that a sum runs along all
   *     the powers of a prime; a difference takes one step only, and so goes the other way
   */
  private static void run(
      IndexOperation operation, double[] values, int n, boolean carries, double sign) {
    int[] primes = primes(n);
    boolean down = operation == IndexOperation.GCD;
    int step = carries == down ? -1 : 1;
    int large = 0;
    for (; (long) primes[large] * primes[large] <= n; large++) {
      Workers.checkInterrupt();
      int p = primes[large];
      int first = step > 0 ? 1 : n / p;
      if (down) {
        add(values, first - 1, step, first * p - 1, step * p, n / p, sign);
      } else {
        add(values, first * p - 1, step * p, first - 1, step, n / p, sign);
      }
    }
    int[] next = new int[n / primes[large]];
    Arrays.fill(next, large);
    for (long end = SEGMENT; end < (long) n + SEGMENT; end += SEGMENT) {
      for (int i = 1; i <= next.length; i++) {
        next[i - 1] =
            withLargePrimes(down, values, i, primes, next[i - 1], (int) Math.min(n, end) / i, sign);
      }
    }
  }

  /**
   * Joins a number to its multiples by the primes from one on, up to a limit, and returns the next
   * prime's place.
   */
  private static int withLargePrimes(
      boolean down, double[] values, int i, int[] primes, int first, int most, double sign) {
    double own = sign * values[i - 1];
    double sum = 0;
    int k = first;
    for (; primes[k] <= most; k++) {
      if (down) {
        sum += values[i * primes[k] - 1];
      } else {
        values[i * primes[k] - 1] += own;
      }
    }
    values[i - 1] += sign * sum;
    return k;
  }

  private static void add(
      double[] values, int to, int toStep, int from, int fromStep, int count, double sign) {
    for (int i = 0, t = to, f = from; i < count; i++, t += toStep, f += fromStep) {
      values[t] += sign * values[f];
    }
  }
}
