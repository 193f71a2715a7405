package io.faltung.fft.internal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.TileKernel;
import io.faltung.simd.internal.Alignment;
import org.jspecify.annotations.Nullable;

/**
 * Sum-product convolution by FFT, in which every output is accurate beside the sum of its own
 * terms' sizes.
 *
 * <p>A transform errs at every output by up to 8ε times the block's scale: its greatest sample
 * times the sum of the taps' sizes. {@link Doubts} finds the outputs whose own terms may be too
 * small beside that scale, and {@link FewTerms} clears some. Few are done again by {@link
 * DirectSums}, and many by {@link Bands}.
 *
 * @param <A> doubles or floats
 */
public final class FourierTile<A> implements TileKernel<A> {
  private final RealStorage<A> type;
  private final Blocks blocks;
  private final A zero;
  private final Taps<A> taps;

  /** Null where the taps could overflow a transform. */
  private final @Nullable Cyclic<A> cyclic;

  private final Bands bands;
  private final NonFinite<A> nonFinite;
  private @Nullable FewTerms<A> fewTerms;

  /** Transforms the kernel, once. */
  public FourierTile(RealStorage<A> type, Blocks blocks, A kernel) {
    this.type = type;
    this.blocks = blocks;
    zero = type.allocate(1);
    taps = new Taps<>(type, kernel);
    cyclic = taps.isModerate(taps.peak) ? blocks.transformed(type, taps.finite) : null;
    bands = new Bands(blocks, taps);
    nonFinite = new NonFinite<>(blocks, taps);
  }

  @Override
  public void computeTile(Tile<A> tile) {
    A block = tile.scratch.get(Slot.PATCH, type, blocks.size + taps.scan.lanes());
    A range = tile.scratch.get(Slot.RANGE, type, 2);
    int base = Alignment.of(tile, taps.scan, block, blocks.size, blocks.nanos());
    blocks.read(tile, type, block, base);
    type.move(zero, 0, 0, block, base + blocks.used, blocks.size - blocks.used);
    Blocks.Held held = blocks.held(tile);
    double peak =
        held.isEmpty() ? 0 : taps.peak(block, base + held.first(), base + held.end(), range);
    double[] spoilt = null;
    if (!Double.isFinite(peak) || taps.odd.length > 0) {
      spoilt = nonFinite.outputs(tile, block, base);
      nonFinite.clear(block, base);
      peak = taps.peak(block, base, base + blocks.used, range);
    }
    if (peak > 0) {
      convolve(tile, held, block, base, peak, spoilt);
    }
    for (int p = 0; spoilt != null && p < blocks.used; p++) {
      if (spoilt[p] != 0) {
        type.set(block, base + p, spoilt[p]);
      }
    }
    blocks.write(tile, type, block, base);
  }

  private void convolve(
      Tile<A> tile, Blocks.Held held, A block, int base, double peak, double @Nullable [] spoilt) {
    boolean transforms = cyclic != null && taps.isModerate(peak);
    if (cyclic != null && transforms && taps.error(peak) <= tile.tolerance) {
      cyclic.convolve(block, base, tile.scratch, tile.threads);
      return;
    }
    double needed =
        transforms
            ? Doubts.weightNeeded(blocks, taps, held, block, base, peak)
            : Double.POSITIVE_INFINITY;
    if (cyclic != null && transforms) {
      cyclic.convolve(block, base, tile.scratch, tile.threads);
    }
    if (transforms && needed <= taps.mass && held.samples() == blocks.used) {
      return;
    }
    double floor = transforms ? Doubts.floor(taps, peak) : Double.POSITIVE_INFINITY;
    Places doubted = new Doubts<>(blocks, taps, tile, block, base, spoilt, floor, needed).find();
    if (doubted.count == 0) {
      return;
    }
    DirectSums<A> direct = new DirectSums<>(type, blocks, tile, held, taps.finite);
    A samples = direct.allocate();
    blocks.read(tile, type, samples, direct.margin);
    if (spoilt != null) {
      nonFinite.clear(samples, direct.margin);
    }
    if (transforms) {
      doubted = fewTerms().stillInDoubt(doubted, samples, direct.margin, held, floor);
    }
    if (direct.nanos(doubted) > bands.roundNanos()) {
      double[] wide = tile.scratch.get(Slot.THIRD, DoubleStorage.INSTANCE, blocks.used);
      type.widen(samples, direct.margin, 1, wide, 0, blocks.used);
      doubted =
          bands.settle(
              tile,
              wide,
              doubted,
              direct::nanos,
              (place, value) -> type.set(block, base + place, value));
    }
    direct.compute(samples, doubted, block, base);
  }

  private synchronized FewTerms<A> fewTerms() {
    if (fewTerms == null) {
      fewTerms = new FewTerms<>(blocks, taps);
    }
    return fewTerms;
  }
}
