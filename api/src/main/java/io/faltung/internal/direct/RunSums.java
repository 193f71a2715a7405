package io.faltung.internal.direct;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.ColdStart;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.RunLeaf;
import io.faltung.simd.internal.SumProductLeaves;
import org.jspecify.annotations.Nullable;

/**
 * One run of sums of products, with no plan and no allocation, for jobs too short to repay either.
 *
 * @param <A> doubles or floats
 */
public final class RunSums<A> {
  private static final int[] NO_MIRRORS = {};
  private static final RunSums<double[]> DOUBLES = new RunSums<>(DoubleStorage.INSTANCE);
  private static final RunSums<float[]> FLOATS = new RunSums<>(FloatStorage.INSTANCE);

  private final RealStorage<A> type;
  private final int lanes;

  /** Null until the cold start has handed over to it. Threads may each find it for themselves. */
  private @Nullable RunLeaf<A> ready;

  private RunSums(RealStorage<A> type) {
    this.type = type;
    lanes = Providers.lanes(type.bytes());
  }

  /** Returns the sums in a type. */
  @SuppressWarnings("unchecked") // The storage says what A is.
  public static <A> RunSums<A> of(RealStorage<A> type) {
    return (RunSums<A>) (type instanceof FloatStorage ? FLOATS : DOUBLES);
  }

  /** Returns how far past a run its samples may be read, and its outputs written. */
  public int slack() {
    return BlockLeaf.VECTORS * lanes;
  }

  /** Sets {@code out[to + i]} to the sum of each weight times {@code in[at + i + offset]}. */
  public void sum(
      A in, int at, int[] offsets, A weights, A out, int to, int count, Scratch scratch) {
    int terms = offsets.length;
    RunLeaf<A> leaf = leaf(terms);
    if (leaf == null) {
      ColdStart.spend(type, scratch, 1, count, terms)
          .sum(in, at, 0, offsets, NO_MIRRORS, weights, out, to, 0, 1, count);
    } else {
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
          Shapes.ceilDiv(count, slack()),
          slack());
    }
  }

  private @Nullable RunLeaf<A> leaf(int terms) {
    RunLeaf<A> leaf = ready;
    if (leaf == null && !ColdStart.lasts()) {
      RunLeaf<A> vectors = Providers.chosen().sumProduct(type).block(1, SumProductLeaves.ALONG);
      if (ColdStart.isReady(type, vectors, 1, terms)) {
        leaf = vectors;
        ready = vectors;
      }
    }
    return leaf;
  }
}
