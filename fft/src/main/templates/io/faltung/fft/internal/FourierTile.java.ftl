<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<#list types.reals as t><#assign T = t.type>
<@types.file t.Name + "FourierTile"/>
package io.faltung.fft.internal;

import io.faltung.simd.internal.Alignment;
import io.faltung.core.internal.Generated;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.TileKernel;
import io.faltung.simd.internal.Butterflies;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import io.faltung.core.internal.*;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.simd.internal.*;

/**
 * Sum-product convolution of ${T}s by FFT. A block whose values a transform would smear over outputs
 * that they do not reach goes to {@link ${t.Name}Outliers}.
 */
@Generated
public final class ${t.Name}FourierTile implements TileKernel<${T}[]> {
  private static final ${t.Name}Storage STORAGE = ${t.Name}Storage.INSTANCE;

  private final ScanLeaves<${T}[]> scan = Providers.chosen().scan(STORAGE);
  private final Blocks blocks;
  private final ${t.Name}Taps taps;
  private final Cyclic<${T}[]> cyclic;
  private final ${t.Name}Outliers outliers;

  /** Transforms the kernel, once. */
  public ${t.Name}FourierTile(Geometry geometry, Blocks blocks, ${T}[] kernel) {
    this.blocks = blocks;
    taps = new ${t.Name}Taps(geometry, kernel, scan);
    ${T}[] block = new ${T}[blocks.size];
    blocks.layKernel(taps.scaled, STORAGE, block);
    if (Providers.bits() == 0) {
      cyclic = new DftCyclic<>(block, blocks.size, ${t.Name}Widening::widen, ${t.Name}Widening::narrow);
    } else {
      // The halves of a real block are the real and imaginary parts of a complex one modulo x^n − i.
      Butterflies<${T}[]> leaves = Providers.chosen().fourier(STORAGE);
      int nodes = blocks.size / 2 / leaves.lanes();
      ${T}[] twiddles = Twiddles.complex(nodes, STORAGE, ${t.Name}Widening::narrow);
      cyclic = new TreeCyclic<>(leaves, STORAGE, blocks.size / 2, twiddles, 1.0 / nodes, block);
    }
    outliers = new ${t.Name}Outliers(blocks, taps, cyclic);
  }

  /** Returns the cost of a block. */
  public static Blocks.Cost cost() {
    int lanes = Providers.bits() / ${t.size};
    return lanes == 0
        ? new Blocks.Cost(0.5, 2, Double.BYTES)
        : new Blocks.Cost(0.7 / lanes, ${(t.size == 64)?then("1.1", "0.75")}, ${t.Box}.BYTES);
  }

  @Override
  public void run(Tile<${T}[]> tile) {
    ${T}[] block = tile.scratch.get(Slot.PATCH, STORAGE, blocks.size + scan.lanes());
    int base = Alignment.of(tile, scan, block, blocks.size, blocks.nanos());
    blocks.read(tile, tile.signal.mover(), block, base);
    java.util.Arrays.fill(block, base + blocks.used, base + blocks.size, 0);
    if (isOrdinary(block, base, tile.scratch.get(Slot.RANGE, STORAGE, 2))) {
      cyclic.convolve(block, base, tile.scratch, tile.threads);
      blocks.write(tile, STORAGE, block, base);
    } else {
      System.arraycopy(block, base, block, 0, blocks.size);
      blocks.write(tile, STORAGE, outliers.convolve(tile, block), 0);
    }
  }

  private boolean isOrdinary(${T}[] block, int base, ${T}[] range) {
    scan.range(block, base, base + blocks.used, range);
    double peak = Math.max(-range[0], range[1]);
    if (taps.exponent != 0 || taps.odd.length > 0 || !${t.Name}Taps.isModerate(peak)) {
      return false;
    }
    if (peak == 0) {
      return true;
    }
    int below = scan.countBelow(block, base, base + blocks.used, peak * ${t.Name}Outliers.BAND);
    if (!outliers.drowns(below, 0, blocks.used - below, peak)) {
      return true;
    }
    int zeros = scan.countBelow(block, base, base + blocks.used, ${t.Box}.MIN_VALUE);
    return !outliers.drowns(below - zeros, zeros, blocks.used - below, peak);
  }
}
</#list>
