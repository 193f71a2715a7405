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
 * A tropical product of sparse factors, one after another, as in a knapsack. It works in one array
 * from the top down, and checks the range of its values once for all the factors.
 */
final class SparseChain {
  /** With more terms in a factor, the planner's algorithms skip enough of them to be quicker. */
  private static final int MOST_TERMS = 32;

  /**
   * Factors follow each other down the array in groups of this many, so that the part they work on
   * stays in the nearest cache.
   */
  private static final int GROUP = 8;

  /** The blocks by which the first factor of a group advances at a time. */
  private static final int BLOCKS_A_STEP = 8;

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
    A values = storage.allocate(capacity);
    storage.move(zero, 0, 0, values, 0, capacity);
    for (int index : supports.get(0)) {
      storage.move(factors.get(0).data(), index, 1, values, margin + index, 1);
    }
    BlockLeaf<A> leaf = leaves.loops(type.arithmetic()).taps();
    long used = factors.get(0).size();
    for (int first = 1; first < factors.size(); first += GROUP) {
      Workers.checkInterrupt();
      List<Pass<A>> passes = new ArrayList<>();
      for (int i = first; i < Math.min(factors.size(), first + GROUP); i++) {
        used = Math.min(length, used + factors.get(i).size() - 1);
        int top = margin + (int) ((used + block - 1) / block * block);
        passes.add(
            new Pass<>(
                Arrays.stream(supports.get(i)).map(index -> -index).toArray(),
                storage.picked(factors.get(i).data(), supports.get(i)),
                top));
      }
      descend(passes, leaf, values, margin, block);
    }
    A product = storage.allocate(length);
    storage.move(values, margin, 1, product, 0, length);
    if (whole != null) {
      whole.restoreZeros(product, 0, length, worst);
    }
    return Grid.of(product, length);
  }

  /** One factor's way down the array. All from {@code done} up has been multiplied by it. */
  private static final class Pass<A> {
    final int[] offsets;
    final A weights;
    int done;

    Pass(int[] offsets, A weights, int done) {
      this.offsets = offsets;
      this.weights = weights;
      this.done = done;
    }
  }

  /**
   * An entry depends only on those at or below it, so each pass stays just so far above the one
   * before that it reads only that one's results.
   */
  private static <A> void descend(
      List<Pass<A>> passes, BlockLeaf<A> leaf, A values, int bottom, int block) {
    while (passes.get(passes.size() - 1).done > bottom) {
      int ready = passes.get(0).done - BLOCKS_A_STEP * block;
      for (Pass<A> pass : passes) {
        long reach = pass == passes.get(0) ? 0 : -pass.offsets[pass.offsets.length - 1];
        long lowest = ready <= bottom ? bottom : ready + reach;
        for (int at = pass.done - block; at >= lowest; at -= block) {
          leaf.accumulate(
              values,
              at,
              0,
              pass.offsets,
              pass.weights,
              0,
              pass.offsets.length,
              values,
              at,
              0,
              false);
          pass.done = at;
        }
        ready = pass.done;
      }
    }
  }
}
