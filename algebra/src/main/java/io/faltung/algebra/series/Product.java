package io.faltung.algebra.series;

import io.faltung.algebra.internal.Products;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The Cauchy product. Leading zeros are found first, because a factor of x is what lets a series
 * stand on both sides of its own equation. Then a long prefix of closed factors is one convolution,
 * and otherwise the product is online: coefficient k needs no factor past k, yet squares of
 * doubling size are multiplied ahead, for n log² n in all.
 */
final class Product<T> extends Node<T> {
  /** Terms with an index below this are summed one by one; squares start at this size. */
  static final int NEAR = 16;

  private final Node<T> a;
  private final Node<T> b;
  private int zerosOfA;
  private int zerosOfB;
  private boolean leadsKnown;

  /** The index at which looking at a's next coefficient led back here, so that b is to be tried. */
  private int blockedAt = -1;

  /** What squares have added to each later coefficient. */
  private final List<T> pending = new ArrayList<>();

  /** Squares that end here or before have been added. */
  private int squared;

  Product(Node<T> a, Node<T> b, long oldestUnknown) {
    super(a.s, a.length == 0 || b.length == 0 ? 0 : (long) a.length + b.length - 1, oldestUnknown);
    this.a = a;
    this.b = b;
  }

  @Override
  boolean tryAnotherWay() {
    boolean untried =
        !leadsKnown && blockedAt != known.size() && !a.equals(b) && a.need(zerosOfA + 1L) != null;
    blockedAt = known.size();
    return untried;
  }

  @Override
  @Nullable Need step(int target) {
    int n = known.size();
    while (!leadsKnown) {
      if (zerosOfA + zerosOfB > n) {
        known.add(s.zero());
        return null;
      }
      Need ofA = a.need(zerosOfA + 1L);
      Need ofB = b.need(zerosOfB + 1L);
      if (ofA == null && s.isZero(a.at(zerosOfA))) {
        zerosOfA++;
      } else if (ofB == null && s.isZero(b.at(zerosOfB))) {
        zerosOfB++;
      } else if (ofA != null || ofB != null) {
        return ofA == null || (ofB != null && blockedAt == n) ? ofB : ofA;
      } else {
        leadsKnown = true;
      }
    }
    int k = n - zerosOfA - zerosOfB;
    boolean bulk = oldestUnknown == CLOSED && target - n > Math.max(NEAR, n / 4);
    int count = bulk ? target - n : 1;
    Need need = a.need((long) zerosOfA + k + count);
    need = need != null ? need : b.need((long) zerosOfB + k + count);
    if (need == null && bulk) {
      known.addAll(
          Products.of(
              s,
              a.run(zerosOfA, (long) zerosOfA + k + count),
              b.run(zerosOfB, (long) zerosOfB + k + count),
              k,
              count));
    } else if (need == null) {
      known.add(online(k));
    }
    return need;
  }

  private T online(int k) {
    for (long size = NEAR; 2 * size <= k; size *= 2) {
      // After a run in bulk, this also catches up on the squares that still reach k.
      for (long end = k / size * size;
          end > Math.max(squared, k - 2 * size) && end >= 2 * size;
          end -= size) {
        square((int) size, (int) (end - size), (int) size, k);
        if (end > 2 * size) {
          square((int) (end - size), (int) size, (int) size, k);
        }
      }
    }
    squared = k;
    T sum = k < pending.size() ? pending.set(k, s.zero()) : s.zero();
    List<T> lefts = new ArrayList<>(List.of(sum));
    List<T> rights = new ArrayList<>(List.of(s.one()));
    for (int i = 0; i <= k; i = i + 1 == NEAR ? Math.max(NEAR, k - NEAR + 1) : i + 1) {
      if (zerosOfA + i < a.length && zerosOfB + k - i < b.length) {
        lefts.add(a.at(zerosOfA + i));
        rights.add(b.at(zerosOfB + k - i));
      }
    }
    return Products.dot(s, lefts, rights);
  }

  private void square(int i, int j, int size, int k) {
    List<T> product =
        Products.of(
            s,
            a.run(zerosOfA + i, (long) zerosOfA + i + size),
            b.run(zerosOfB + j, (long) zerosOfB + j + size),
            k - i - j,
            ENDLESS);
    while (!product.isEmpty() && pending.size() < k + product.size()) {
      pending.add(s.zero());
    }
    for (int t = 0; t < product.size(); t++) {
      pending.set(k + t, s.plus(pending.get(k + t), product.get(t)));
    }
  }
}
