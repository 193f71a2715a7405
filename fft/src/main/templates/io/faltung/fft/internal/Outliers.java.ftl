<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<#list types.reals as t><#assign T = t.type>
<@types.file t.Name + "Outliers"/>
package io.faltung.fft.internal;

import io.faltung.core.internal.Generated;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.Workers;
import io.faltung.core.internal.*;
import io.faltung.core.internal.Scratch.Slot;
import java.util.Arrays;

/**
 * Convolves a block so that a NaN, an infinity or a huge sample changes only the outputs whose window
 * covers it. Samples are taken in bands of size, from the top. A thin band is added tap by tap; a
 * thick one is transformed by itself, and added only where one of its samples reaches.
 */
@Generated
final class ${t.Name}Outliers {
  /** The ratio of a band's floor to its peak: a sample loses at most 12 bits to its neighbours. */
  static final double BAND = 0x1p-12;

  /** Beside exact zeros, which have no size to compare with, this is what counts as huge. */
  private static final double HUGE = 0x1p32;

  private static final int MOST_BANDS = 16;
  private static final ${t.Name}Storage STORAGE = ${t.Name}Storage.INSTANCE;

  private final Blocks blocks;
  private final ${t.Name}Taps taps;
  private final Cyclic<${T}[]> cyclic;

  ${t.Name}Outliers(Blocks blocks, ${t.Name}Taps taps, Cyclic<${T}[]> cyclic) {
    this.blocks = blocks;
    this.taps = taps;
    this.cyclic = cyclic;
  }

  /** Tells whether enough samples lie below a band that some window may hold none of the band. */
  boolean drowns(int small, int zeros, int big, double peak) {
    int window = taps.all.length;
    return (small > 0 && small >= Math.min(window, big / 8)) || (peak >= HUGE && small + zeros >= window);
  }

  /** Returns the convolved block, and spoils the samples. */
  ${T}[] convolve(Tile<${T}[]> tile, ${T}[] samples) {
    ${T}[] result = tile.scratch.get(Slot.FIRST, STORAGE, blocks.size);
    int[] marks = tile.scratch.get(Slot.FIRST, IntStorage.INSTANCE, blocks.size);
    Arrays.fill(result, 0, blocks.size, 0);
    addOddTaps(tile, samples, marks, result);
    double peak = removeNonFinite(samples, marks, result);
    for (int band = 1; peak > 0; band++) {
      peak = addBand(tile, samples, marks, result, peak, band == MOST_BANDS);
    }
    return result;
  }

  private void addOddTaps(Tile<${T}[]> tile, ${T}[] samples, int[] present, ${T}[] result) {
    if (taps.odd.length == 0) {
      return;
    }
    boolean clipped = tile.geometry.clipped();
    blocks.read(tile, (${T}[] source, int from, int step, int[] target, int to, int count) ->
        Arrays.fill(target, to, to + count, clipped && source == tile.signal.fill() ? 0 : 1), present, 0);
    for (int j : taps.odd) {
      Workers.checkInterrupt();
      int offset = Shapes.offset(j, blocks.kernelShape(), blocks.strides());
      for (int p = 0; p < blocks.used - offset; p++) {
        if (present[p] != 0) {
          result[p + offset] += samples[p] * taps.all[j];
        }
      }
    }
  }

  /** Accounts for NaN and infinite samples, zeroes them, and returns the peak of the rest. */
  private double removeNonFinite(${T}[] samples, int[] marks, ${T}[] result) {
    boolean any = false;
    ${T} peak = 0;
    for (int p = 0; p < blocks.used; p++) {
      ${T} size = Math.abs(samples[p]);
      marks[p] = 0;
      if (size < ${t.top}) {
        peak = size > peak ? size : peak;
        continue;
      }
      if (${t.Box}.isNaN(size)) {
        marks[p] = 1;
        any = true;
      } else {
        scatter(samples[p], p, taps.all, result);
      }
      samples[p] = 0;
    }
    if (any) {
      blocks.spread(marks);
      for (int p = 0; p < blocks.used; p++) {
        result[p] = marks[p] > 0 ? ${t.Box}.NaN : result[p];
      }
    }
    return peak;
  }

  /** Adds the top band's share, zeroes its samples, and returns the peak of the rest. */
  private double addBand(Tile<${T}[]> tile, ${T}[] samples, int[] marks, ${T}[] result, double peak, boolean last) {
    double floor = peak * BAND;
    int big = 0;
    int zeros = 0;
    double least = peak;
    double next = 0;
    for (int p = 0; p < blocks.used; p++) {
      double size = Math.abs(samples[p]);
      if (size == 0) {
        zeros++;
      } else if (size >= floor) {
        big++;
        least = size < least ? size : least;
      } else {
        next = size > next ? size : next;
      }
    }
    boolean thin = (double) big * taps.all.length <= 8.0 * blocks.size;
    // Sizes that run on smoothly below a thick band are a decay, not outliers, and stay together.
    boolean apart = !last && drowns(blocks.used - big - zeros, zeros, big, peak) && (thin || least >= 2 * next);
    if (apart && thin) {
      for (int p = 0; p < blocks.used; p++) {
        if (samples[p] != 0 && Math.abs(samples[p]) >= floor) {
          scatter(samples[p], p, taps.tame, result);
          samples[p] = 0;
        }
      }
      return next;
    }
    transform(tile, samples, marks, result, apart ? floor : 0, ${t.Name}Taps.isModerate(peak) ? 0 : Math.getExponent(peak));
    return apart ? next : 0;
  }

  private void transform(Tile<${T}[]> tile, ${T}[] samples, int[] marks, ${T}[] result, double floor, int exponent) {
    ${T}[] band = tile.scratch.get(Slot.SECOND, STORAGE, blocks.size);
    for (int p = 0; p < blocks.used; p++) {
      boolean taken = Math.abs(samples[p]) >= floor;
      band[p] = !taken ? 0 : exponent == 0 ? samples[p] : Math.scalb(samples[p], -exponent);
      marks[p] = taken && (floor == 0 || samples[p] != 0) ? 1 : 0;
      samples[p] = taken ? 0 : samples[p];
    }
    Arrays.fill(band, blocks.used, blocks.size, 0);
    cyclic.convolve(band, 0, tile.scratch, tile.threads);
    if (floor > 0) {
      blocks.spread(marks);
    }
    int back = exponent + taps.exponent;
    for (int p = 0; p < blocks.used; p++) {
      if (marks[p] > 0) {
        result[p] += back == 0 ? band[p] : Math.scalb(band[p], back);
      }
    }
  }

  private void scatter(${T} sample, int at, ${T}[] kernel, ${T}[] result) {
    Workers.checkInterrupt();
    int[] shape = blocks.kernelShape();
    int width = Shapes.width(shape);
    for (int row = 0; row < kernel.length / width; row++) {
      int to = at + Shapes.rowOffset(row, shape, blocks.strides());
      for (int j = 0, end = Math.min(width, blocks.used - to); j < end; j++) {
        result[to + j] += sample * kernel[row * width + j];
      }
    }
  }
}
</#list>
