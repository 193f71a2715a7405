package io.faltung.internal.tropical;

import io.faltung.core.Arithmetic;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.TileKernel;
import io.faltung.internal.direct.OutputByOutput;
import io.faltung.internal.direct.Patches;
import io.faltung.internal.element.TropicalElements;
import io.faltung.internal.plan.Job;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;

/** Picks, from the range of a tile's samples, the cheapest tropical loop that is right for it. */
final class TropicalTile<A> implements TileKernel<A> {
  private final TropicalElements<A> type;
  private final Storage<A> storage;
  private final ScanLeaves<A> scan;
  private final Patches<A> patches;
  private final SortedSteps<A> all;
  private final A weightRange;
  private final OutputByOutput<A> checked;
  private final boolean least;

  /** Prepares for the given taps of the flipped kernel. */
  TropicalTile(TropicalElements<A> type, Job<A> job, Patches<A> patches, int[] taps) {
    this.type = type;
    this.patches = patches;
    storage = type.storage();
    scan = Providers.chosen().scan(storage);
    least = type.arithmetic() == Arithmetic.MIN_PLUS;
    all = SortedSteps.of(type, job.flipped(), taps, patches::offsets);
    weightRange = all.range();
    checked = new OutputByOutput<>(job, type::sums);
  }

  @Override
  public void computeTile(Tile<A> tile) {
    A patch = patches.gatherAll(tile, storage, 1);
    A range = tile.scratch.get(Slot.RANGE, storage, 2);
    scan.range(patch, 0, patches.size, range);
    TropicalElements.Whole<A> whole = type.whole();
    if (whole == null || type.arithmetic() == Arithmetic.MAX_MIN) {
      patches.sweep(
          hasNan(range) || hasNan(weightRange) ? all.careful() : reaching(tile), tile, patch);
    } else if (type.isZero(range, least ? 1 : 0)) {
      computeWithZeros(whole, tile, patch, range);
    } else if (fits(whole, whole.get(range, 0), 0) && fits(whole, whole.get(range, 1), 1)) {
      patches.sweep(reaching(tile), tile, patch);
    } else {
      checked.computeTile(tile);
    }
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
   * The zero would wrap when a weight is added, so a value just short of it stands in, if one can.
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
      checked.computeTile(tile);
      return;
    }
    whole.set(range, good, best);
    patches.sweep(reaching(tile), tile, patch);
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
