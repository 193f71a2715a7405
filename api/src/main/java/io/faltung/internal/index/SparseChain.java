package io.faltung.internal.index;

import io.faltung.core.Arithmetic;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Workers;
import io.faltung.internal.element.TropicalElements;
import io.faltung.internal.plan.Domain;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.TropicalLeaves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A tropical product of sparse factors, one after another, as in a knapsack. It goes to and fro
 * between two arrays, and checks the range of its values once for all the factors.
 */
final class SparseChain {
  /** With more terms in a factor, the planner's algorithms skip enough of them to be quicker. */
  private static final int MOST_TERMS = 32;

  private SparseChain() {}

  /**
   * Returns the first entries of the product, or null if a factor is dense, or has values that need
   * care.
   */
  static <A> @Nullable Grid<A> product(Domain<A> domain, List<Grid<A>> factors, int end) {
    TropicalElements<A> type = domain.tropical();
    if (type == null || factors.size() < 3) {
      return null;
    }
    List<int[]> supports = new ArrayList<>();
    double bound = 0;
    int margin = 0;
    long full = 1;
    for (Grid<A> factor : factors) {
      int[] support = domain.support(factor.data(), factor.size());
      if (support.length == 0 || (support.length > MOST_TERMS && !supports.isEmpty())) {
        return null;
      }
      supports.add(support);
      bound +=
          Arrays.stream(support)
              .mapToDouble(i -> Math.abs(type.approximate(factor.data(), i)))
              .max()
              .orElseThrow();
      margin = Math.max(margin, factor.size());
      full += factor.size() - 1;
    }
    TropicalElements.Whole<A> whole = type.arithmetic() == Arithmetic.MAX_MIN ? null : type.whole();
    if (!(bound < (whole == null ? Float.MAX_VALUE : whole.greatest() / 4.0))) {
      return null;
    }
    Storage<A> storage = domain.storage();
    TropicalLeaves<A> leaves = Providers.chosen().tropical(storage);
    int length = (int) Math.min(end, full);
    int block = BlockLeaf.VECTORS * leaves.lanes();
    int capacity = Shapes.length((long) margin + length + block);
    A zero = domain.fill(Boundary.ZERO, factors.get(0).data());
    // The zero of integers would wrap in a sum. This stand-in stays worse than any true value.
    long worst = (type.arithmetic() == Arithmetic.MIN_PLUS ? 1 : -1) * (long) (1.01 * bound + 1);
    if (whole != null) {
      whole.set(zero, 0, 2 * worst);
    }
    List<A> arrays = List.of(storage.allocate(capacity), storage.allocate(capacity));
    arrays.forEach(array -> storage.move(zero, 0, 0, array, 0, capacity));
    for (int index : supports.get(0)) {
      storage.move(factors.get(0).data(), index, 1, arrays.get(0), margin + index, 1);
    }
    BlockLeaf<A> leaf = leaves.loops(type.arithmetic()).taps();
    long used = factors.get(0).size();
    for (int i = 1; i < factors.size(); i++) {
      Workers.checkInterrupt();
      int[] offsets = Arrays.stream(supports.get(i)).map(index -> -index).toArray();
      A weights = storage.picked(factors.get(i).data(), supports.get(i));
      used = Math.min(length, used + factors.get(i).size() - 1);
      for (int at = margin; at < margin + used; at += block) {
        leaf.accumulate(
            arrays.get(1 - i % 2),
            at,
            0,
            offsets,
            weights,
            0,
            offsets.length,
            arrays.get(i % 2),
            at,
            0,
            false);
      }
    }
    A product = storage.allocate(length);
    storage.move(arrays.get(1 - factors.size() % 2), margin, 1, product, 0, length);
    if (whole != null) {
      whole.restoreZeros(product, 0, length, worst);
    }
    return Grid.of(product, length);
  }
}
