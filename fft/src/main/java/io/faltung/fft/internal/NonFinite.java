package io.faltung.fft.internal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.InfiniteTerms;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.Workers;
import io.faltung.fft.internal.transform.Transform;
import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;

/**
 * Works out which outputs of a block NaNs and infinities reach, since a transform would smear them
 * over all.
 */
record NonFinite<A>(Blocks blocks, RealKernel<A> taps) {
  /** Up to this many terms for each place of a block are added singly, and more are counted. */
  private static final int FEW = 16;

  /**
   * Adds to {@code result} each output that is not finite. The mover reads the signal as doubles.
   */
  <S> void addOutputs(Tile<S> tile, Signal<S> signal, Mover<S, double[]> widen, double[] result) {
    double[] samples = tile.scratch.get(Slot.RAW_SAMPLES, DoubleStorage.INSTANCE, blocks.size);

    int[] marks = tile.scratch.get(Slot.INFINITE_TERMS, IntStorage.INSTANCE, blocks.size);
    blocks.read(tile, signal, widen, samples, 0);
    int nans = 0;
    int infinities = 0;
    for (int p = 0; p < blocks.used; p++) {
      marks[p] = Double.isNaN(samples[p]) ? 1 : 0;
      nans += marks[p];
      infinities += Double.isInfinite(samples[p]) ? 1 : 0;
    }
    if (nans > 0) {
      blocks.spread(marks);
    }
    for (int p = 0; p < blocks.used; p++) {
      result[p] += marks[p] > 0 ? Double.NaN : 0;
    }
    addNonFiniteTaps(tile, samples, marks, result);
    if ((double) infinities * taps.type.length(taps.all) > (double) FEW * blocks.size) {
      addByCounts(tile, samples, p -> Double.isInfinite(samples[p]), tap -> true, result);
    } else {
      for (int p = 0; infinities > 0 && p < blocks.used; p++) {
        if (Double.isInfinite(samples[p])) {
          scatter(samples[p], p, result);
        }
      }
    }
  }

  private void addNonFiniteTaps(Tile<?> tile, double[] samples, int[] present, double[] result) {
    if (taps.nonFinite.length == 0) {
      return;
    }
    // Beyond a zero boundary there is no term, not even with a NaN.
    Signal<int[]> ones =
        Signal.converted(
            IntStorage.INSTANCE,
            new int[] {tile.geometry.clipped() ? 0 : 1},
            (unused, from, step, target, to, count) -> Arrays.fill(target, to, to + count, 1));
    blocks.read(tile, ones, IntStorage.INSTANCE, present, 0);
    if (taps.nonFinite.length > FEW) {
      addByCounts(tile, samples, p -> present[p] != 0, tap -> !Double.isFinite(tap), result);
      return;
    }
    for (int j : taps.nonFinite) {
      Workers.checkInterrupt();
      int offset = Shapes.offset(j, blocks.kernelShape(), blocks.strides());
      for (int p = 0; p < blocks.used - offset; p++) {
        if (present[p] != 0) {
          result[p + offset] += samples[p] * taps.type.get(taps.all, j);
        }
      }
    }
  }

  private void scatter(double sample, int at, double[] result) {
    Workers.checkInterrupt();
    int[] shape = blocks.kernelShape();
    int width = Shapes.width(shape);
    for (int row = 0; row < taps.type.length(taps.all) / width; row++) {
      int to = at + Shapes.rowOffset(row, shape, blocks.strides());
      for (int j = 0, end = Math.min(width, blocks.used - to); j < end; j++) {
        result[to + j] += sample * taps.type.get(taps.all, row * width + j);
      }
    }
  }

  /** Adds the terms of some places of the block with some taps, where none is finite. */
  private void addByCounts(
      Tile<?> tile, double[] samples, IntPredicate places, DoublePredicate kept, double[] result) {
    double[] counts = product(tile, samples, places, kept, value -> 1);
    double[] signs = product(tile, samples, places, kept, InfiniteTerms::sign);
    for (int p = 0; p < blocks.used; p++) {
      result[p] += InfiniteTerms.sum(counts[p], signs[p]);
    }
  }

  /** Convolves a function of those samples with the same function of those taps. */
  private double[] product(
      Tile<?> tile,
      double[] samples,
      IntPredicate places,
      DoublePredicate kept,
      DoubleUnaryOperator function) {
    double[] block = new double[blocks.size];
    for (int p = 0; p < blocks.used; p++) {
      block[p] = places.test(p) ? function.applyAsDouble(samples[p]) : 0;
    }
    Transform<double[]> transform = Transform.real(DoubleStorage.INSTANCE, blocks.size);
    double[] kernel =
        Arrays.stream(taps.type.widened(taps.all))
            .map(tap -> kept.test(tap) ? function.applyAsDouble(tap) : 0)
            .toArray();
    transform.run(block, 0, blocks.spectrum(transform, kernel, false), tile.scratch, tile.threads);
    return block;
  }
}
