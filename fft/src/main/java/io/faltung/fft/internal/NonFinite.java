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
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Works out which outputs of a block NaNs and infinities reach, since a transform would smear them
 * over all.
 */
record NonFinite<A>(Blocks blocks, RealKernel<A> taps) {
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
    addNonFiniteTaps(tile, signal, samples, marks, result);
    if ((double) infinities * taps.type.length(taps.all) > 16.0 * blocks.size) {
      addByCounts(tile, samples, result);
    } else {
      for (int p = 0; infinities > 0 && p < blocks.used; p++) {
        if (Double.isInfinite(samples[p])) {
          scatter(samples[p], p, result);
        }
      }
    }
  }

  private <S> void addNonFiniteTaps(
      Tile<S> tile, Signal<S> signal, double[] samples, int[] present, double[] result) {
    if (taps.nonFinite.length == 0) {
      return;
    }
    boolean clipped = tile.geometry.clipped();
    blocks.read(
        tile,
        signal,
        (S source, int from, int step, int[] target, int to, int count) ->
            Arrays.fill(target, to, to + count, clipped && source == signal.fill() ? 0 : 1),
        present,
        0);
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

  private void addByCounts(Tile<?> tile, double[] samples, double[] result) {
    double[] counts = product(tile, samples, value -> 1);
    double[] signs = product(tile, samples, InfiniteTerms::sign);
    for (int p = 0; p < blocks.used; p++) {
      result[p] += InfiniteTerms.sum(counts[p], signs[p]);
    }
  }

  /** Convolves a function of the infinite samples with the same function of the taps. */
  private double[] product(Tile<?> tile, double[] samples, DoubleUnaryOperator function) {
    double[] block = new double[blocks.size];
    for (int p = 0; p < blocks.used; p++) {
      block[p] = Double.isInfinite(samples[p]) ? function.applyAsDouble(samples[p]) : 0;
    }
    Transform<double[]> transform = Transform.real(DoubleStorage.INSTANCE, blocks.size);
    double[] kernel = Arrays.stream(taps.type.widened(taps.all)).map(function).toArray();
    transform.run(block, 0, blocks.spectrum(transform, kernel, false), tile.scratch, tile.threads);
    return block;
  }
}
