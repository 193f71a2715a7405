package io.faltung.internal.index;

import io.faltung.core.Grid;
import io.faltung.internal.plan.Domain;
import java.util.List;
import java.util.stream.LongStream;

/** Lets a test outside this package prove that a product reaches the chain. */
public final class SparseChainProbe {
  private SparseChainProbe() {}

  public static <A> boolean takes(Domain<A> domain, List<A> factors) {
    List<Grid<A>> grids = factors.stream().map(factor -> Grid.of(factor)).toList();
    long[] ends = LongStream.rangeClosed(0, grids.size()).toArray();
    return ProductOrder.of(domain, 3007)
                .plan(
                    grids.stream().map(grid -> ProductOrder.sizeOf(domain, grid)).toList(),
                    ends,
                    0,
                    grids.size())
                .left()
            == null
        && SparseChain.product(domain, grids, 3007) != null;
  }
}
