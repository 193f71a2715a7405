package io.faltung.internal.tropical;

import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.Storage;
import io.faltung.internal.direct.Chains;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.TropicalLeaves;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Every tropical tap, in chains as far as they form any, for blocks in which none can be skipped. A
 * tap that is taken a second time changes nothing.
 */
record ChainedSteps<A>(int[] starts, A chainWeights, int[] singles, A singleWeights) {
  static <A> ChainedSteps<A> of(Storage<A> storage, int[] offsets, A weights, int lanes) {
    IntStream.Builder inChains = IntStream.builder();
    IntStream.Builder alone = IntStream.builder();
    for (List<int[]> chains : Chains.byLength(offsets, lanes, TropicalLeaves.CHAIN)) {
      for (int[] chain : chains) {
        Arrays.stream(chain).forEach(chain.length == TropicalLeaves.CHAIN ? inChains : alone);
      }
    }
    int[] chained = inChains.build().toArray();
    int[] single = alone.build().toArray();
    int[] starts = new int[chained.length / TropicalLeaves.CHAIN];
    Arrays.setAll(starts, i -> offsets[chained[i * TropicalLeaves.CHAIN]]);
    return new ChainedSteps<>(
        starts,
        storage.picked(weights, chained),
        IntStorage.INSTANCE.picked(offsets, single),
        storage.picked(weights, single));
  }

  /** Takes every tap into a block that has been begun, unless chains would not pay. */
  boolean accumulate(
      TropicalLeaves.Loops<A> loops, A in, int at, int stride, A out, int outAt, int outStride) {
    BlockLeaf<A> chains = loops.chains();
    if (chains == null || singles.length > starts.length) {
      return false;
    }
    chains.accumulateAll(
        in, at, stride, starts, chainWeights, 0, starts.length, out, outAt, outStride, true);
    loops
        .taps()
        .accumulateAll(
            in, at, stride, singles, singleWeights, 0, singles.length, out, outAt, outStride, true);
    return true;
  }
}
