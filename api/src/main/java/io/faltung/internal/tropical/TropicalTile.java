package io.faltung.internal.tropical;

import io.faltung.core.Arithmetic;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Overflow;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.TileKernel;
import io.faltung.internal.direct.OutputByOutput;
import io.faltung.internal.direct.Patches;
import io.faltung.internal.direct.Sweep;
import io.faltung.internal.element.TropicalElements;
import io.faltung.internal.plan.Job;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import io.faltung.simd.internal.TropicalLeaves;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Picks, from the range of a tile's samples, the cheapest tropical loop that is right for it. */
final class TropicalTile<A> implements TileKernel<A> {
  /** With fewer taps, looking for NaN sample by sample costs more than the loop that spreads it. */
  private static final int FEWEST_AROUND_NANS = 32;

  private final TropicalElements<A> type;
  private final Storage<A> storage;
  private final ScanLeaves<A> scan;
  private final Patches<A> patches;
  private final SortedSteps<A> all;
  private final A weightRange;
  private final OutputByOutput<A> checked;
  private final boolean least;
  private final TropicalLeaves<A> leaves;
  private final TropicalLeaves.Loops<A> usual;
  private final TropicalLeaves.Loops<A> positive;
  private final TropicalLeaves.Loops<A> negative;
  private final Supplier<NanTerms<A>> findNans;
  private final A flipped;
  private @Nullable AroundNans<A> aroundNans;

  /** The terms that are NaN, and the steps for the other taps. */
  private record AroundNans<A>(NanTerms<A> nans, SortedSteps<A> steps) {}

  /** Prepares for the given taps of the flipped kernel. */
  TropicalTile(TropicalElements<A> type, Job<A> job, Patches<A> patches, int[] taps) {
    this.type = type;
    this.patches = patches;
    storage = type.storage();
    scan = Providers.chosen().scan(storage);
    least = type.arithmetic() == Arithmetic.MIN_PLUS;
    flipped = job.flipped();
    findNans = () -> new NanTerms<>(type, job, patches, taps);
    all = SortedSteps.of(type, flipped, taps, patches::offsets);
    weightRange = all.range();
    leaves = Providers.chosen().tropical(storage);
    usual = leaves.loops(type.arithmetic());
    positive = leaves.ofOneSign(type.arithmetic(), false);
    negative = leaves.ofOneSign(type.arithmetic(), true);
    checked = new OutputByOutput<>(job, type::sums);
  }

  @Override
  public void computeTile(Tile<A> tile) {
    A patch = patches.gatherAll(tile, storage, 1);
    A range = tile.scratch.get(Slot.RANGE, storage, 2);
    scan.range(patch, 0, patches.size, range);
    TropicalElements.Whole<A> whole = type.whole();
    if (whole == null || type.arithmetic() == Arithmetic.MAX_MIN) {
      if (hasNan(range) || hasNan(weightRange)) {
        computeAroundNans(tile, patch, range);
      } else {
        patches.sweep(reaching(tile).skipping(leaf(range), tile), tile, patch);
      }
    } else if (type.isZero(range, least ? 1 : 0)) {
      computeWithZeros(whole, tile, patch, range);
    } else if (fits(whole, whole.get(range, 0), 0) && fits(whole, whole.get(range, 1), 1)) {
      patches.sweep(reaching(tile).skipping(usual, tile), tile, patch);
    } else {
      computeSaturating(whole, tile, patch, range);
    }
  }

  /** Sweeps with the NaN terms left out, and writes them afterwards; unless they are too many. */
  private void computeAroundNans(Tile<A> tile, A patch, A range) {
    AroundNans<A> around = tile.geometry.taps() < FEWEST_AROUND_NANS ? null : aroundNans();
    int[] places = around == null ? null : around.nans.takeOut(patch);
    if (around == null || places == null) {
      patches.sweep(all.careful(), tile, patch);
      return;
    }
    scan.range(patch, 0, patches.size, range);
    A outputs = patches.sweepAside(around.steps.skipping(usual, tile), tile, patch);
    around.nans.write(patch, places, outputs);
    tile.write(storage, outputs, 0, patches.strides);
  }

  private synchronized AroundNans<A> aroundNans() {
    if (aroundNans == null) {
      NanTerms<A> nans = findNans.get();
      aroundNans =
          new AroundNans<>(nans, SortedSteps.of(type, flipped, nans.otherTaps, patches::offsets));
    }
    return aroundNans;
  }

  /**
   * Returns the leaves that compare bits if all of a tile's sums have one sign, and else the usual.
   */
  private TropicalLeaves.Loops<A> leaf(A range) {
    // These are NaN for opposite infinities, and have the sign of the least and of the greatest
    // sum.
    double low = type.approximate(range, 0) + type.approximate(weightRange, 0);
    double high = type.approximate(range, 1) + type.approximate(weightRange, 1);
    boolean ordered =
        type.arithmetic() != Arithmetic.MAX_MIN && (low > 0 || high < 0 || (least && low == 0));
    return !ordered ? usual : high < 0 ? negative : positive;
  }

  /**
   * For integers whose sums may leave the type's range. A sum that does so on the losing side
   * becomes the semiring's zero, which is wrong only for an output that has no other term. So if an
   * output comes out as the zero, a second sweep finds whether it has any term, and throws if so.
   */
  private void computeSaturating(TropicalElements.Whole<A> whole, Tile<A> tile, A patch, A range) {
    int good = least ? 0 : 1;
    long best = whole.get(range, good);
    long weight = whole.get(weightRange, good);
    if (!type.isZero(range, good)
        && (least ? weight < 0 : weight > 0)
        && !fits(whole, best, good)) {
      checked.computeTile(tile);
      return;
    }
    Sweep.Block<A> block =
        reaching(tile)
            .skipping(
                new TropicalLeaves.Loops<>(leaves.block(type.arithmetic(), true), null), tile);
    patches.sweep(block, tile, patch);
    boolean[] empty = {false};
    tile.write(
        (out, from, step, same, to, count) -> {
          for (int i = 0; i < count; i++) {
            empty[0] |= type.isZero(out, to + i);
          }
        },
        tile.out,
        tile.outAt,
        tile.outStrides);
    if (!empty[0]) {
      return;
    }
    for (int i = 0; i < patches.size; i++) {
      if (!type.isZero(patch, i)) {
        whole.set(patch, i, 0);
      }
    }
    whole.set(range, good, 0);
    tile.write(
        (any, from, step, out, to, count) -> {
          for (int i = 0; i < count; i++) {
            if (type.isZero(out, to + i) && !type.isZero(any, from + i * step)) {
              throw Overflow.of(whole.greatest() == Integer.MAX_VALUE ? "int" : "long");
            }
          }
        },
        patches.sweepAside(block, tile, patch),
        0,
        patches.strides);
  }

  private boolean hasNan(A range) {
    return !type.same(range, 0, range, 0) || !type.same(range, 1, range, 1);
  }

  /** Tells whether a sample plus one end of the weights' range lies strictly within the type's. */
  private boolean fits(TropicalElements.Whole<A> whole, long sample, int end) {
    long top = whole.greatest();
    long weight = whole.get(weightRange, end);
    return weight > 0 ? sample < top - weight : sample > ~top - weight && sample + weight < top;
  }

  /**
   * For integers among which is the semiring's zero, which would wrap when a weight is added. A
   * value just short of it stands in, if every sum with that value loses to every true sum.
   */
  private void computeWithZeros(TropicalElements.Whole<A> whole, Tile<A> tile, A patch, A range) {
    int good = least ? 0 : 1;
    long zero = whole.get(range, 1 - good);
    long bad = whole.get(weightRange, 1 - good);
    long standIn = least ? zero - 1 - Math.max(0, bad) : zero + 1 - Math.min(0, bad);
    long worst = whole.replaceZeros(patch, patches.size, standIn);
    boolean empty = type.isZero(range, good);
    long best = empty ? standIn : whole.get(range, good);
    long limit = standIn + whole.get(weightRange, good);
    boolean apart =
        fits(whole, worst, 1 - good) && (least ? worst + bad < limit : worst + bad > limit);
    if (!fits(whole, best, good) || !fits(whole, standIn, good) || !(apart || empty)) {
      computeSaturating(whole, tile, patches.gatherAll(tile, storage, 1), range);
      return;
    }
    whole.set(range, good, best);
    patches.sweep(reaching(tile).skipping(usual, tile), tile, patch);
    tile.write(
        (out, from, step, same, to, count) -> whole.restoreZeros(out, from, from + count, limit),
        tile.out,
        tile.outAt,
        tile.outStrides);
  }

  /** Near the ends of a long job, many taps meet only padding; they are left out. */
  private SortedSteps<A> reaching(Tile<A> tile) {
    Geometry g = tile.geometry;
    long first = -tile.from[0] - tile.shape[0];
    long end = g.signal()[0] - tile.from[0];
    int m = g.kernel()[0];
    if (g.rowAxis() > 0
        || g.strided()
        || !g.clipped()
        || Math.min(m, end) - Math.max(0, first) > 0.8 * m) {
      return all;
    }
    return all.between(first * g.channels(), end * g.channels());
  }
}
