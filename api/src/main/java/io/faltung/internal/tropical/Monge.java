package io.faltung.internal.tropical;

import io.faltung.core.Arithmetic;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.LongStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Workers;
import io.faltung.internal.element.TropicalElements;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Min-plus with a convex side, or max-plus with a concave one. The best split then moves one way
 * only, so divide and conquer finds all of them in n log n, and a merge in n if both sides are
 * convex. The other curvature goes to {@link ConcaveSearch}. Sums are compared exactly, and
 * rounding is monotonic, so the result is the reference's to the bit.
 *
 * @param <A> the array
 * @param <W> the working array: doubles or longs, in reverse order for max-plus
 */
abstract class Monge<A, W> {
  final Storage<W> storage;

  Monge(Storage<W> storage) {
    this.storage = storage;
  }

  /** Returns the search for an element type. */
  @SuppressWarnings("unchecked") // The storage says what A is.
  static <A> Monge<A, ?> of(TropicalElements<A> type) {
    boolean least = type.arithmetic() == Arithmetic.MIN_PLUS;
    Storage<A> held = type.storage();
    if (held instanceof RealStorage<A>) {
      return (Monge<A, ?>)
          (held instanceof DoubleStorage ? new DoubleMonge(least) : new FloatMonge(least));
    }
    return (Monge<A, ?>) (held instanceof LongStorage ? new LongMonge(least) : new IntMonge(least));
  }

  /** Reads values in min-plus form. */
  abstract void widen(A source, int from, int step, W target, int to, int count);

  /** Tells whether there is no NaN, and no infinity but the zero. */
  abstract boolean isSuitable(W values, int count);

  abstract boolean isZero(W values, int index);

  /** Compares a[i] + b[j] with a[k] + b[l], exactly; none is zero. */
  abstract int compare(W a, W b, int i, int j, int k, int l);

  /**
   * Returns the first or last u from {@code first} to {@code last} with the least a[u] + b[row −
   * u], or −1.
   */
  abstract int best(W a, W b, int row, int first, int last, boolean preferLast);

  /** Stores a[i] + b[j], or the semiring's zero if i is negative. */
  abstract void store(W a, int i, W b, int j, A out, int at);

  /**
   * Tells whether sums are never rounded, so that the exact best split is also the first to tie.
   */
  abstract boolean isExact();

  /** The run between the zeros at the two ends of an array. */
  record Support(int first, int last) {}

  /** Returns the support if the values there are convex, and otherwise null. */
  final @Nullable Support convex(W values, int count) {
    return curved(values, count, 1);
  }

  /** Returns the support if the values there are concave, and otherwise null. */
  final @Nullable Support concave(W values, int count) {
    return curved(values, count, -1);
  }

  /** Returns the support if every second difference there has this sign or is zero; else null. */
  private @Nullable Support curved(W values, int count, int sign) {
    int first = 0;
    int last = count - 1;
    while (first <= last && isZero(values, first)) {
      first++;
    }
    while (last > first && isZero(values, last)) {
      last--;
    }
    for (int i = first + 1; i < last; i++) {
      if (isZero(values, i)
          || isZero(values, i + 1)
          || sign * compare(values, values, i - 1, i + 1, i, i) < 0) {
        return null;
      }
    }
    return first <= last ? new Support(first, last) : null;
  }

  final W widened(A values, int count) {
    W wide = storage.allocate(count);
    widen(values, 0, 1, wide, 0, count);
    return wide;
  }

  /** Finds the lowest best signal index for each output of a clipped job, or returns false. */
  final boolean splits(Geometry g, W signal, W kernel, int[] splits) {
    int n = g.signal()[0];
    int m = g.kernel()[0];
    int start = g.start()[0];
    int count = g.outputs();
    if (!isSuitable(signal, n) || !isSuitable(kernel, m)) {
      return false;
    }
    Support ofSignal = convex(signal, n);
    Support ofKernel = convex(kernel, m);
    if (ofSignal != null && ofKernel != null) {
      merge(signal, ofSignal, kernel, ofKernel, start, count, splits);
      return true;
    }
    if (ofKernel != null) {
      new Search(signal, kernel, ofKernel, false, start, splits)
          .solve(start, start + count - 1, 0, n - 1);
      return true;
    }
    if (ofSignal != null) {
      new Search(kernel, signal, ofSignal, true, start, splits)
          .solve(start, start + count - 1, 0, m - 1);
    } else {
      ofKernel = concave(kernel, m);
      if (ofKernel != null) {
        new ConcaveSearch<>(this, signal, kernel, ofKernel, false).solve(n, start, count, splits);
        return true;
      }
      ofSignal = concave(signal, n);
      if (ofSignal == null) {
        return false;
      }
      new ConcaveSearch<>(this, kernel, signal, ofSignal, true).solve(m, start, count, splits);
    }
    for (int i = 0; i < count; i++) {
      splits[i] = splits[i] < 0 ? -1 : start + i - splits[i];
    }
    return true;
  }

  /** Both sides are convex, so each next output takes the smaller of their next differences. */
  private void merge(W a, Support ofA, W b, Support ofB, int start, int count, int[] splits) {
    Arrays.fill(splits, 0, count, -1);
    for (int u = ofA.first, v = ofB.first; u <= ofA.last && u + v < start + count; ) {
      if (u + v >= start) {
        splits[u + v - start] = u;
      }
      if (v == ofB.last || (u < ofA.last && compare(a, b, u + 1, v, u, v + 1) < 0)) {
        u++;
      } else {
        v++;
      }
    }
  }

  /**
   * Divide and conquer: the middle output's best split bounds those of the outputs on either side.
   */
  private final class Search {
    private final W any;
    private final W convex;
    private final Support support;
    private final boolean preferLast;
    private final int start;
    private final int[] splits;

    Search(W any, W convex, Support support, boolean preferLast, int start, int[] splits) {
      this.any = any;
      this.convex = convex;
      this.support = support;
      this.preferLast = preferLast;
      this.start = start;
      this.splits = splits;
    }

    void solve(int firstRow, int lastRow, int first, int last) {
      if (lastRow - firstRow > 1 << 16) {
        Workers.checkInterrupt();
      }
      int row = (firstRow + lastRow) >>> 1;
      int low = Math.max(first, row - support.last);
      int high = Math.min(last, row - support.first);
      int found = best(any, convex, row, low, high, preferLast);
      splits[row - start] = found;
      // A row with no term has only zeros in its reach, so that too parts the rows above from those
      // below.
      if (row > firstRow) {
        solve(firstRow, row - 1, first, found < 0 ? Math.min(last, low - 1) : found);
      }
      if (row < lastRow) {
        solve(row + 1, lastRow, found < 0 ? Math.max(first, high + 1) : found, last);
      }
    }
  }
}
