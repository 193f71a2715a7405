<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<#list types.numbers as t><#assign T = t.type>
<@types.file t.Name + "TropicalTile"/>
package io.faltung.internal;

import io.faltung.core.internal.Generated;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.TileKernel;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import io.faltung.simd.internal.TropicalLeaves;
import io.faltung.core.internal.*;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.simd.internal.*;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Dense tropical tiles of ${T}s. Taps are taken best first, so a block is finished as soon as the tile's
 * best sample, with the best remaining tap, cannot beat the block's worst output.
 */
@Generated
final class ${t.Name}TropicalTile implements TileKernel<${T}[]> {
  private static final ${t.Name}Storage STORAGE = ${t.Name}Storage.INSTANCE;

  private final ScanLeaves<${T}[]> scan = Providers.chosen().scan(STORAGE);
  private final TropicalLeaves<${T}[]> leaves = Providers.chosen().tropical(STORAGE);
  private final ${t.Name}Tropical type;
  private final Patches<${T}[]> patches;
  private final BlockLeaf<${T}[]> leaf;
  private final Steps all;

  /** The least and greatest weight. */
  private final ${T}[] weightRange = new ${T}[2];
<#if t.real>
  private final Sweep.Block<${T}[]> careful;
<#else>
  private final Plain<${T}[]> checked;
</#if>

  ${t.Name}TropicalTile(${t.Name}Tropical type, Algorithm.Job<${T}[]> job, Patches<${T}[]> patches, int[] taps) {
    this.type = type;
    this.patches = patches;
    leaf = leaves.block(type.arithmetic(), false);
    ${T}[] flipped = job.flipped();
    int[] order = taps.length < TropicalDense.SKIPS_FROM ? taps : bestFirst(flipped, taps);
    ${T}[] weights = new ${T}[order.length];
    for (int i = 0; i < order.length; i++) {
      weights[i] = flipped[order[i]];
    }
    int[] offsets = patches.offsets(order, job.geometry().kernel());
    all = new Steps(offsets, weights);
    if (weights.length > 0) {
      scan.range(weights, 0, weights.length, weightRange);
    }
<#if t.real>
    BlockLeaf<${T}[]> exact = leaves.block(type.arithmetic(), true);
    careful = (in, at, stride, out, outAt, outStride, scratch) ->
        exact.run(in, at, stride, offsets, weights, 0, offsets.length, out, outAt, outStride, false);
<#else>
    checked = new Plain<>(job, type::sums);
</#if>
  }

  /** Sorts by the weight as a float, which is near enough: {@link Steps} keeps exact bounds. */
  private int[] bestFirst(${T}[] flipped, int[] taps) {
    long[] keys = new long[taps.length];
    for (int i = 0; i < keys.length; i++) {
      int bits = Float.floatToRawIntBits(type.least ? (float) flipped[taps[i]] : -(float) flipped[taps[i]]);
      keys[i] = (long) (bits ^ (bits >> 31 >>> 1)) << 32 | taps[i];
    }
    Arrays.sort(keys);
    return Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
  }

  @Override
  public void run(Tile<${T}[]> tile) {
    ${T}[] patch = patches.gatherAll(tile, STORAGE, 1);
    ${T}[] range = tile.scratch.get(Slot.RANGE, STORAGE, 2);
    scan.range(patch, 0, patches.size, range);
<#if t.real>
    boolean nan = ${t.Box}.isNaN(range[0]) || ${t.Box}.isNaN(range[1]) || ${t.Box}.isNaN(weightRange[0]) || ${t.Box}.isNaN(weightRange[1]);
    patches.sweep(nan ? careful : reaching(tile), tile, patch);
<#else>
    if (!type.adds || range[type.least ? 1 : 0] != type.zero) {
      if (!type.adds || (fits(range[0], weightRange[0]) && fits(range[1], weightRange[1]))) {
        patches.sweep(reaching(tile), tile, patch);
      } else {
        checked.run(tile);
      }
    } else {
      runWithZeros(tile, patch, range);
    }
</#if>
  }
<#if !t.real>

  /** Tells whether a + b lies strictly within the type's range. */
  private static boolean fits(${T} a, ${T} b) {
    return b > 0 ? a < ${t.top} - b : a > ${t.bottom} - b && a + b < ${t.top};
  }

  /** The zero would wrap when a weight is added, so a value just short of it stands in, if one can. */
  private void runWithZeros(Tile<${T}[]> tile, ${T}[] patch, ${T}[] range) {
    int good = type.least ? 0 : 1;
    ${T} zero = type.zero;
    ${T} bad = weightRange[1 - good];
    ${T} standIn = type.least ? zero - 1 - Math.max(0, bad) : zero + 1 - Math.min(0, bad);
    ${T} worst = ~zero;
    for (int i = 0; i < patches.size; i++) {
      boolean absent = patch[i] == zero;
      worst = absent ? worst : type.least ? Math.max(worst, patch[i]) : Math.min(worst, patch[i]);
      patch[i] = absent ? standIn : patch[i];
    }
    ${T} best = range[good] == zero ? standIn : range[good];
    ${T} limit = standIn + weightRange[good];
    boolean apart = fits(worst, bad) && (type.least ? worst + bad < limit : worst + bad > limit);
    if (!fits(best, weightRange[good]) || !fits(standIn, weightRange[good]) || !(apart || range[good] == zero)) {
      checked.run(tile);
      return;
    }
    range[good] = best;
    patches.sweep(reaching(tile), tile, patch);
    for (int row = 0, rows = Shapes.rows(tile.shape); row < rows; row++) {
      int first = tile.outAt + Shapes.rowOffset(row, tile.shape, tile.outStrides);
      for (int i = first, end = first + Shapes.width(tile.shape); i < end; i++) {
        tile.out[i] = (type.least ? tile.out[i] >= limit : tile.out[i] <= limit) ? zero : tile.out[i];
      }
    }
  }
</#if>

  /** Near the ends of a long job, many taps meet only padding; they are left out. */
  private Steps reaching(Tile<${T}[]> tile) {
    long first = -tile.from[0] - tile.shape[0];
    long end = tile.geometry.signal()[0] - tile.from[0];
    int m = tile.geometry.kernel()[0];
    if (tile.shape.length > 1 || !tile.geometry.clipped() || Math.min(m, end) - Math.max(0, first) > 0.8 * m) {
      return all;
    }
    int[] kept = IntStream.range(0, all.offsets.length).filter(t -> all.offsets[t] > first && all.offsets[t] < end).toArray();
    ${T}[] weights = new ${T}[kept.length];
    for (int i = 0; i < kept.length; i++) {
      weights[i] = all.weights[kept[i]];
      kept[i] = all.offsets[kept[i]];
    }
    return new Steps(kept, weights);
  }

  private final class Steps implements Sweep.Block<${T}[]> {
    final int[] offsets;
    final ${T}[] weights;

    /** The best weight from each step on. */
    private final ${T}[] bounds;

    Steps(int[] offsets, ${T}[] weights) {
      this.offsets = offsets;
      this.weights = weights;
      bounds = weights.clone();
      for (int t = bounds.length - 2; t >= 0; t--) {
        bounds[t] = type.plus(bounds[t], bounds[t + 1]);
      }
    }

    @Override
    public void run(${T}[] in, int at, int stride, ${T}[] out, int outAt, int outStride, Scratch scratch) {
      int count = offsets.length;
      int done = count < TropicalDense.SKIPS_FROM ? count : TropicalDense.SKIPS_FROM / 2;
      leaf.run(in, at, stride, offsets, weights, 0, done, out, outAt, outStride, false);
      if (done == count) {
        return;
      }
      ${T} best = scratch.get(Slot.RANGE, STORAGE, 2)[type.least ? 0 : 1];
      ${T}[] range = scratch.get(Slot.LEAF, STORAGE, 2);
      while (done < count) {
        scan.range(out, outAt, outAt + BlockLeaf.VECTORS * leaves.lanes(), range);
        int end = firstLoser(done, best, range[type.least ? 1 : 0]);
        if (end == done) {
          return;
        }
        // Checks grow apart, so that input on which nothing can be skipped pays for few of them.
        end = (int) Math.min(end, (end == count ? 4L : 2L) * done);
        leaf.run(in, at, stride, offsets, weights, done, end, out, outAt, outStride, true);
        done = end;
      }
    }

    private int firstLoser(int from, ${T} best, ${T} worst) {
      int low = from;
      int high = bounds.length;
      while (low < high) {
        int middle = (low + high) >>> 1;
        ${T} bound = type.times(best, bounds[middle]);
        if (type.least ? bound >= worst : bound <= worst) {
          high = middle;
        } else {
          low = middle + 1;
        }
      }
      return low;
    }
  }
}
</#list>
