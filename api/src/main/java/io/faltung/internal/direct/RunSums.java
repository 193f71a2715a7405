package io.faltung.internal.direct;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.ColdStart;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.RunLeaf;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * One run of sums of products, with no plan and no allocation, for jobs too short to repay either.
 */
public final class RunSums {
  private static final int[] NO_MIRRORS = {};

  private static final Map<RealStorage<?>, RunLeaf<?>> LEAVES = new ConcurrentHashMap<>();

  private RunSums() {}

  @SuppressWarnings("unchecked") // Each leaf is kept under its own type.
  private static <A> RunLeaf<A> leaf(RealStorage<A> type) {
    RunLeaf<?> leaf = LEAVES.get(type);
    return (RunLeaf<A>)
        (leaf != null
            ? leaf
            : LEAVES.computeIfAbsent(
                type, key -> Providers.chosen().sumProduct(key).block(1, SumProductLeaves.ALONG)));
  }

  /** Returns how far past a run its samples may be read, and its outputs written. */
  public static int slack(RealStorage<?> type) {
    return BlockLeaf.VECTORS * Stencil.lanes(type);
  }

  /** Sets {@code out[to + i]} to the sum of each weight times {@code in[at + i + offset]}. */
  public static <A> void sum(
      RealStorage<A> type,
      A in,
      int at,
      int[] offsets,
      A weights,
      A out,
      int to,
      int count,
      Scratch scratch) {
    int terms = offsets.length;
    RunLeaf<A> leaf = ColdStart.lasts() ? null : leaf(type);
    if (leaf == null || !ColdStart.isReady(type, leaf, 1, terms)) {
      ColdStart.spend(type, scratch, 1, count, terms)
          .sum(in, at, 0, offsets, NO_MIRRORS, weights, out, to, 0, 1, count);
    } else {
      int lanes = Stencil.lanes(type);
      leaf.accumulate(
          in,
          at,
          lanes,
          offsets,
          weights,
          0,
          terms,
          out,
          to,
          lanes,
          false,
          Shapes.ceilDiv(count, slack(type)),
          slack(type));
    }
  }
}
