package io.faltung.algebra.internal;

import io.faltung.Convolution;
import io.faltung.Index;
import io.faltung.core.Grid;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Values at some whole numbers, which is what sparse polynomials and weighted keys come to once
 * they are numbered.
 *
 * @param <T> the values
 */
public record Scattered<T>(long[] keys, List<T> values) {
  /** Below this many pairs, laying arrays out costs more than it saves. */
  private static final int FEW = 1024;

  private static final int LONGEST = 1 << 25;

  private long least() {
    return Arrays.stream(keys).min().orElse(0);
  }

  private long greatest() {
    return Arrays.stream(keys).max().orElse(0);
  }

  private List<T> dense(Semiring<T> s, long first, long count) {
    List<T> dense = new ArrayList<>(Collections.nCopies((int) count, s.zero()));
    for (int i = 0; i < keys.length; i++) {
      dense.set((int) (keys[i] - first), values.get(i));
    }
    return dense;
  }

  private static <T> Map<Long, T> sparse(Semiring<T> s, List<T> dense, long first) {
    Map<Long, T> entries = new LinkedHashMap<>();
    for (int i = 0; i < dense.size(); i++) {
      if (!s.isZero(dense.get(i))) {
        entries.put(Math.addExact(first, i), dense.get(i));
      }
    }
    return entries;
  }

  /** The zeros that fill an array must not turn an infinity into NaN. */
  private boolean isPlain() {
    return values.stream()
        .allMatch(value -> !(value instanceof Double real) || Double.isFinite(real));
  }

  /**
   * Terms that cancel exactly would not do so in a transform, and would leave keys of their own.
   */
  private boolean isPositive() {
    return values.stream().allMatch(value -> value instanceof Double real && real > 0);
  }

  private boolean pays(Semiring<T> s, Scattered<T> other, double length, double directTerms) {
    double pairs = (double) keys.length * other.keys.length;
    if (pairs < FEW || length > LONGEST || !isPlain() || !other.isPlain()) {
      return false;
    }
    return Products.transforms(s)
        ? length < pairs
        : Needs.arithmetic(s) != null
            && directTerms < 64 * pairs
            && (!s.equals(Semirings.reals()) || (isPositive() && other.isPositive()));
  }

  /**
   * Returns the product in which keys add, on the kernels; or null if the keys are not dense enough
   * for that.
   */
  public @Nullable Map<Long, T> bySums(Semiring<T> s, Scattered<T> other) {
    double n = (double) greatest() - (double) least() + 1;
    double m = (double) other.greatest() - (double) other.least() + 1;
    if (!pays(s, other, n + m, n * m)) {
      return null;
    }
    List<T> a = dense(s, least(), greatest() - least() + 1);
    List<T> b = other.dense(s, other.least(), other.greatest() - other.least() + 1);
    return sparse(
        s, Products.of(s, a, b, 0, Integer.MAX_VALUE), Math.addExact(least(), other.least()));
  }

  /**
   * As {@link #bySums}, where keys combine as an index has them.
   *
   * @param period the length, for {@code CYCLIC}
   */
  public @Nullable Map<Long, T> by(Index index, long period, Semiring<T> s, Scattered<T> other) {
    long first = index == Index.GCD ? 1 : 0;
    long last = Math.max(greatest(), other.greatest());
    long length =
        index == Index.CYCLIC
            ? period
            : index == Index.GCD ? last : 2 * Long.highestOneBit(last | 1);
    if (Math.min(least(), other.least()) < first
        || last - first >= length
        || !pays(s, other, (double) length, (double) length * length)) {
      return null;
    }
    return sparse(
        s,
        Products.of(
            s,
            dense(s, first, length),
            other.dense(s, first, length),
            new Products.Kind() {
              @Override
              public <A> Grid<A> of(Convolution<A> convolution, Grid<A> a, Grid<A> b) {
                return convolution.indexedBy(index).apply(a, b);
              }
            }),
        first);
  }
}
