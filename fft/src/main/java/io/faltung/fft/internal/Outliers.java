package io.faltung.fft.internal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.Workers;
import java.util.Arrays;

/**
 * Convolves a block so that a NaN, an infinity or a huge sample changes only the outputs whose
 * window covers it. Samples are taken in bands of size, from the top. A thin band is added tap by
 * tap; a thick one is transformed by itself, and added only where one of its samples reaches.
 */
final class Outliers<A> {
  /** The ratio of a band's floor to its peak: a sample loses at most 12 bits to its neighbours. */
  static final double BAND = 0x1p-12;

  /** Beside exact zeros, which have no size to compare with, this is what counts as huge. */
  private static final double HUGE = 0x1p32;

  private static final int MOST_BANDS = 16;
  private final RealStorage<A> type;

  private final Blocks blocks;
  private final Taps<A> taps;
  private final Cyclic<A> cyclic;

  Outliers(RealStorage<A> type, Blocks blocks, Taps<A> taps, Cyclic<A> cyclic) {
    this.type = type;
    this.blocks = blocks;
    this.taps = taps;
    this.cyclic = cyclic;
  }

  /** Tells whether enough samples lie below a band that some window may hold none of the band. */
  boolean drowns(int small, int zeros, int big, double peak) {
    int window = type.length(taps.all);
    return (small > 0 && small >= Math.min(window, big / 8))
        || (peak >= HUGE && small + zeros >= window);
  }

  /** Returns the convolved block, and spoils the samples. */
  double[] convolve(Tile<A> tile, double[] samples) {
    double[] result = tile.scratch.get(Slot.FIRST, DoubleStorage.INSTANCE, blocks.size);
    int[] marks = tile.scratch.get(Slot.FIRST, IntStorage.INSTANCE, blocks.size);
    Arrays.fill(result, 0, blocks.size, 0);
    addOddTaps(tile, samples, marks, result);
    double peak = removeNonFinite(samples, marks, result);
    for (int band = 1; peak > 0; band++) {
      peak = addBand(tile, samples, marks, result, peak, band == MOST_BANDS);
    }
    return result;
  }

  private void addOddTaps(Tile<A> tile, double[] samples, int[] present, double[] result) {
    if (taps.odd.length == 0) {
      return;
    }
    boolean clipped = tile.geometry.clipped();
    blocks.read(
        tile,
        (A source, int from, int step, int[] target, int to, int count) ->
            Arrays.fill(target, to, to + count, clipped && source == tile.signal.fill() ? 0 : 1),
        present,
        0);
    for (int j : taps.odd) {
      Workers.checkInterrupt();
      int offset = Shapes.offset(j, blocks.kernelShape(), blocks.strides());
      for (int p = 0; p < blocks.used - offset; p++) {
        if (present[p] != 0) {
          result[p + offset] += samples[p] * type.get(taps.all, j);
        }
      }
    }
  }

  /** Accounts for NaN and infinite samples, zeroes them, and returns the peak of the rest. */
  private double removeNonFinite(double[] samples, int[] marks, double[] result) {
    boolean any = false;
    double peak = 0;
    for (int p = 0; p < blocks.used; p++) {
      double size = Math.abs(samples[p]);
      marks[p] = 0;
      if (size < Double.POSITIVE_INFINITY) {
        peak = size > peak ? size : peak;
        continue;
      }
      if (Double.isNaN(size)) {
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
        result[p] = marks[p] > 0 ? Double.NaN : result[p];
      }
    }
    return peak;
  }

  /** Adds the top band's share, zeroes its samples, and returns the peak of the rest. */
  private double addBand(
      Tile<A> tile, double[] samples, int[] marks, double[] result, double peak, boolean last) {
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
    boolean thin = (double) big * type.length(taps.all) <= 8.0 * blocks.size;
    // Sizes that run on smoothly below a thick band are a decay, not outliers, and stay together.
    boolean apart =
        !last && drowns(blocks.used - big - zeros, zeros, big, peak) && (thin || least >= 2 * next);
    if (apart && thin) {
      for (int p = 0; p < blocks.used; p++) {
        if (samples[p] != 0 && Math.abs(samples[p]) >= floor) {
          scatter(samples[p], p, taps.tame, result);
          samples[p] = 0;
        }
      }
      return next;
    }
    transform(
        tile,
        samples,
        marks,
        result,
        apart ? floor : 0,
        taps.isModerate(peak) ? 0 : Math.getExponent(peak));
    return apart ? next : 0;
  }

  private void transform(
      Tile<A> tile, double[] samples, int[] marks, double[] result, double floor, int exponent) {
    double[] band = tile.scratch.get(Slot.SECOND, DoubleStorage.INSTANCE, blocks.size);
    for (int p = 0; p < blocks.used; p++) {
      boolean taken = Math.abs(samples[p]) >= floor;
      band[p] = !taken ? 0 : exponent == 0 ? samples[p] : Math.scalb(samples[p], -exponent);
      marks[p] = taken && (floor == 0 || samples[p] != 0) ? 1 : 0;
      samples[p] = taken ? 0 : samples[p];
    }
    Arrays.fill(band, blocks.used, blocks.size, 0);
    A block = tile.scratch.get(Slot.PATCH, type, blocks.size);
    type.narrow(band, 0, 1, block, 0, blocks.size);
    cyclic.convolve(block, 0, tile.scratch, tile.threads);
    type.widen(block, 0, 1, band, 0, blocks.used);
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

  private void scatter(double sample, int at, A kernel, double[] result) {
    Workers.checkInterrupt();
    int[] shape = blocks.kernelShape();
    int width = Shapes.width(shape);
    for (int row = 0; row < type.length(kernel) / width; row++) {
      int to = at + Shapes.rowOffset(row, shape, blocks.strides());
      for (int j = 0, end = Math.min(width, blocks.used - to); j < end; j++) {
        result[to + j] += sample * type.get(kernel, row * width + j);
      }
    }
  }
}
