package io.faltung.internal.tropical;

import io.faltung.core.Arithmetic;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.Workers;
import io.faltung.internal.direct.Sweep;
import io.faltung.internal.element.TropicalElements;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import io.faltung.simd.internal.TropicalLeaves;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tropical taps as steps for a leaf, the best first, so that a block is finished as soon as the
 * tile's best sample, with the best remaining tap, cannot beat the block's worst output. The tile's
 * range is in {@link Slot#RANGE}.
 */
final class SortedSteps<A> {
  /** With fewer taps, checking bounds costs more than it can save. */
  private static final int SKIPS_FROM = 64;

  private static final boolean CHAINS_PAY = Providers.isWide() && !Providers.OLD_JIT;

  private final TropicalElements<A> type;
  private final TropicalLeaves<A> leaves;
  private final ScanLeaves<A> scan;

  private final int[] offsets;
  private final A weights;

  /** The best weight from each step on. */
  private final A bounds;

  private final boolean least;

  /** The leaf for outputs that all have the better sign, where there is one. */
  private final TropicalLeaves.@Nullable Loops<A> byBits;

  /** Made when a block first needs every tap. Threads may each make their own. */
  private @Nullable ChainedSteps<A> chained;

  private SortedSteps(TropicalElements<A> type, int[] offsets, A source, int[] places) {
    this.type = type;
    this.offsets = offsets;
    leaves = Providers.chosen().tropical(type.storage());
    scan = Providers.chosen().scan(type.storage());

    weights = type.storage().picked(source, places);
    bounds = type.storage().copy(weights, places.length);
    type.bestOfSuffixes(bounds);
    least = type.arithmetic() == Arithmetic.MIN_PLUS;
    boolean ordered =
        type.whole() == null
            && type.arithmetic() != Arithmetic.MAX_MIN
            && places.length > 0
            && Double.isFinite(type.approximate(bounds, 0));
    byBits = ordered ? leaves.ofOneSign(type.arithmetic(), least) : null;
  }

  /** Returns the steps for some taps of the flipped kernel. */
  static <A> SortedSteps<A> of(
      TropicalElements<A> type, A flipped, int[] taps, UnaryOperator<int[]> offsets) {
    int[] order = taps.length < SKIPS_FROM ? taps : bestFirst(type, flipped, taps);
    return new SortedSteps<>(type, offsets.apply(order), flipped, order);
  }

  /** Sorts by the weight as a float, which is near enough, because the bounds are exact. */
  private static <A> int[] bestFirst(TropicalElements<A> type, A flipped, int[] taps) {
    double sign = type.arithmetic() == Arithmetic.MIN_PLUS ? 1 : -1;
    long[] keys = new long[taps.length];
    for (int i = 0; i < keys.length; i++) {
      int bits = Float.floatToRawIntBits((float) (sign * type.approximate(flipped, taps[i])));
      keys[i] = (long) (bits ^ (bits >> 31 >>> 1)) << 32 | taps[i];
    }
    Workers.checkInterrupt();
    Arrays.sort(keys);
    Workers.checkInterrupt();
    return Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
  }

  /** Returns the steps whose offsets lie strictly between two. */
  SortedSteps<A> between(long first, long end) {
    int[] kept =
        IntStream.range(0, offsets.length)
            .filter(t -> offsets[t] > first && offsets[t] < end)
            .toArray();
    return new SortedSteps<>(type, IntStorage.INSTANCE.picked(offsets, kept), weights, kept);
  }

  /** Returns the least and the greatest weight. */
  A range() {
    A range = type.storage().allocate(2);
    if (offsets.length > 0) {
      scan.range(weights, 0, offsets.length, range);
    }
    return range;
  }

  /** Returns a block that takes every step, and is right where there is NaN. */
  Sweep.Block<A> careful() {
    BlockLeaf<A> exact = leaves.block(type.arithmetic(), true);
    return (in, at, stride, out, outAt, outStride, scratch) ->
        exact.accumulateAll(
            in, at, stride, offsets, weights, 0, offsets.length, out, outAt, outStride, false);
  }

  /** Returns a block, for one tile, that gives a leaf the steps that can win. */
  @SuppressWarnings("unchecked") // The steps say what A is.
  Sweep.Block<A> skipping(TropicalLeaves.Loops<A> leaf, Tile<A> tile) {
    Skipping<A> block =
        tile.state instanceof Skipping<?> kept && equals(kept.steps)
            ? (Skipping<A>) kept
            : new Skipping<>(this, leaf);
    block.leaf = leaf;
    block.tookEveryTap = false;
    tile.state = block;
    return block;
  }

  private static final class Skipping<A> implements Sweep.Block<A> {
    private final SortedSteps<A> steps;
    private TropicalLeaves.Loops<A> leaf;
    private boolean tookEveryTap;

    Skipping(SortedSteps<A> steps, TropicalLeaves.Loops<A> leaf) {
      this.steps = steps;
      this.leaf = leaf;
    }

    @Override
    public void computeBlock(
        A in, int at, int stride, A out, int outAt, int outStride, Scratch scratch) {
      tookEveryTap =
          steps.computeBlock(leaf, tookEveryTap, in, at, stride, out, outAt, outStride, scratch);
    }
  }

  /**
   * Computes a block, and tells whether it turned out to need every tap. The block after such a one
   * is likely to as well, so it goes sooner to the chains, which take all taps at a lower cost.
   */
  private boolean computeBlock(
      TropicalLeaves.Loops<A> leaf,
      boolean tookEveryTap,
      A in,
      int at,
      int stride,
      A out,
      int outAt,
      int outStride,
      Scratch scratch) {
    int count = offsets.length;
    int done = count < SKIPS_FROM ? count : SKIPS_FROM / 2;
    leaf.taps().accumulate(in, at, stride, offsets, weights, 0, done, out, outAt, outStride, false);
    if (done == count) {
      return false;
    }
    A samples = scratch.get(Slot.RANGE, type.storage(), 2);
    A outputs = scratch.get(Slot.LEAF, type.storage(), 2);
    while (done < count) {
      scan.range(out, outAt, outAt + BlockLeaf.VECTORS * leaves.lanes(), outputs);
      int end = type.firstLoser(bounds, done, samples, outputs);
      if (end == done) {
        return false;
      }
      boolean hasWinningSign =
          least ? type.approximate(outputs, 1) < 0 : type.approximate(outputs, 0) > 0;
      TropicalLeaves.Loops<A> loops = hasWinningSign && byBits != null ? byBits : leaf;
      // All taps in chains cost about as much as the half that would now be taken singly.
      if (CHAINS_PAY
          && end == count
          && (tookEveryTap || 8L * done >= count)
          && 2L * done < count
          && chained().accumulate(loops, in, at, stride, out, outAt, outStride)) {
        scan.range(out, outAt, outAt + BlockLeaf.VECTORS * leaves.lanes(), outputs);
        return type.firstLoser(bounds, done, samples, outputs) == count;
      }
      // Checks grow apart, so that input on which nothing can be skipped pays for few of them.
      end = (int) Math.min(end, end == count ? 4L * done : 2L * done);
      loops
          .taps()
          .accumulateAll(in, at, stride, offsets, weights, done, end, out, outAt, outStride, true);
      done = end;
    }
    return false;
  }

  private ChainedSteps<A> chained() {
    ChainedSteps<A> steps = chained;
    if (steps == null) {
      steps = ChainedSteps.of(type.storage(), offsets, weights, leaves.lanes());
      chained = steps;
    }
    return steps;
  }
}
