package io.faltung.fft.internal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.TileKernel;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.Butterflies;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;

/**
 * Sum-product convolution by FFT. A block whose values a transform would smear over outputs that
 * they do not reach goes to {@link Outliers}.
 *
 * @param <A> doubles or floats
 */
public final class FourierTile<A> implements TileKernel<A> {
  private final RealStorage<A> type;
  private final ScanLeaves<A> scan;
  private final Blocks blocks;
  private final A zero;
  private final Taps<A> taps;
  private final Cyclic<A> cyclic;
  private final Outliers<A> outliers;

  /** Transforms the kernel, once. */
  public FourierTile(RealStorage<A> type, Geometry geometry, Blocks blocks, A kernel) {
    this.type = type;
    this.blocks = blocks;
    zero = type.allocate(1);
    scan = Providers.chosen().scan(type);
    taps = new Taps<>(type, geometry, kernel, scan);
    A block = type.allocate(blocks.size);
    blocks.layKernel(taps.scaled, type, block);
    if (Providers.bits() == 0) {
      cyclic = new DftCyclic<>(block, blocks.size, type::widen, type::narrow);
    } else {
      // The halves of a real block are the real and imaginary parts of a complex one modulo x^n −
      // i.
      Butterflies<A> leaves = Providers.chosen().fourier(type);
      int nodes = blocks.size / 2 / leaves.lanes();
      A twiddles = Twiddles.complex(nodes, type, type::narrow);
      cyclic = new TreeCyclic<>(leaves, type, blocks.size / 2, twiddles, 1.0 / nodes, block);
    }
    outliers = new Outliers<>(type, blocks, taps, cyclic);
  }

  @Override
  public void computeTile(Tile<A> tile) {
    A block = tile.scratch.get(Slot.PATCH, type, blocks.size + scan.lanes());
    int base = Alignment.of(tile, scan, block, blocks.size, blocks.nanos());
    blocks.read(tile, type, block, base);
    type.move(zero, 0, 0, block, base + blocks.used, blocks.size - blocks.used);
    if (isOrdinary(block, base, tile.scratch.get(Slot.RANGE, type, 2))) {
      cyclic.convolve(block, base, tile.scratch, tile.threads);
      blocks.write(tile, type, block, base);
    } else {
      double[] samples = tile.scratch.get(Slot.THIRD, DoubleStorage.INSTANCE, blocks.size);
      type.widen(block, base, 1, samples, 0, blocks.used);
      blocks.write(tile, type::narrow, outliers.convolve(tile, samples), 0);
    }
  }

  private boolean isOrdinary(A block, int base, A range) {
    scan.range(block, base, base + blocks.used, range);
    double peak = Math.max(-type.get(range, 0), type.get(range, 1));
    if (taps.exponent != 0 || taps.odd.length > 0 || !taps.isModerate(peak)) {
      return false;
    }
    if (peak == 0) {
      return true;
    }
    int below = scan.countBelow(block, base, base + blocks.used, peak * Outliers.BAND);
    if (!outliers.drowns(below, 0, blocks.used - below, peak)) {
      return true;
    }
    int zeros = scan.countBelow(block, base, base + blocks.used, type.smallest());
    return !outliers.drowns(below - zeros, zeros, blocks.used - below, peak);
  }
}
