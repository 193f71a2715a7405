package io.faltung.algebra.series;

import io.faltung.algebra.internal.Fractions;
import io.faltung.algebra.internal.Needs;
import io.faltung.algebra.internal.Products;
import io.faltung.core.Ring;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The star of a series with no constant term: online from its equation, or by Newton's doubling in
 * an exact ring.
 */
final class Star<T> extends Node<T> {

  /** Marks a product that feeds on this series, and so cannot run ahead of it. */
  private static final long ONLINE = -1;

  private final Node<T> p;
  private final Product<T> product;

  Star(Node<T> p) {
    super(p.s, ENDLESS, p.oldestUnknown);
    this.p = p;
    product = new Product<>(p, this, ONLINE);
  }

  @Override
  @Nullable Need step(int target) {
    int n = known.size();
    boolean doubles =
        oldestUnknown == CLOSED
            && s instanceof Ring
            && !Needs.rounds(s)
            && p.length > 2 * Product.NEAR
            && target - n > Math.max(s.equals(Fractions.FIELD) ? Product.NEAR : 256, n / 4);
    if (n == 0) {
      known.add(s.one());
      return null;
    }
    Need need = doubles ? p.need(target) : product.need(n + 1L);
    if (need == null && !doubles) {
      known.add(product.at(n));
    }
    while (need == null && doubles && known.size() < target) {
      // With y right to m terms, 1 + py − y starts at m, and y times it gives the next m.
      int m = known.size();
      int count = Math.min(m, target - m);
      List<T> next =
          Products.of(
              s,
              known.subList(0, count),
              Products.of(s, p.run(0, (long) m + count), known, m, count),
              0,
              count);
      known.addAll(next);
      known.addAll(Collections.nCopies(count - next.size(), s.zero()));
    }
    return need;
  }
}
