package io.faltung.image;

import io.faltung.core.internal.Shapes;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * The mean of every window of a tile, and its sum of squared deviations, one axis at a time.
 *
 * <p>Along an axis, a window is the end of one block and the start of the next. Both parts are
 * summed as differences from that block's last sample, which lies in the window. So nothing large
 * cancels, a flat window gives exactly zero, and a NaN reaches only the windows that hold it.
 */
final class WindowMoments {
  private final int[] tile;
  private final int[] window;

  /** For each axis but the last, the first row of each line of rows along it. */
  private final int[][] lines;

  /**
   * Holds the rows of samples, and after {@link #compute} each window's mean at its first corner.
   */
  final double[][] means;

  /** After {@link #compute}, each window's sum of squared deviations at its first corner. */
  final double[][] squares;

  /** The rows in which windows start. */
  final int[] windowRows;

  private final double[] zeros;
  private final double[] pivots;
  private final double[] sums;
  private final double[] sumsOfSquares;

  /** Each row is an array of its own, which lets the JIT vectorise loops over several. */
  WindowMoments(int[] tile, int[] window) {
    this.tile = tile;
    this.window = window;
    int width = Shapes.width(tile);
    means = new double[Shapes.size(tile) / width][width];
    squares = new double[means.length][width];
    zeros = new double[width];
    pivots = new double[width];
    sums = new double[width];
    sumsOfSquares = new double[width];
    lines = new int[tile.length - 1][];
    Arrays.setAll(
        lines,
        axis -> rowsOf(other -> other < axis ? places(other) : other == axis ? 1 : tile[other]));
    windowRows = rowsOf(this::places);
  }

  private int[] rowsOf(IntUnaryOperator lengths) {
    return Arrays.stream(Boxes.rowStarts(Boxes.each(tile.length, lengths), tile))
        .map(start -> start / Shapes.width(tile))
        .toArray();
  }

  private int places(int axis) {
    return tile[axis] - window[axis] + 1;
  }

  void compute() {
    int last = tile.length - 1;
    if (last == 0) {
      Arrays.fill(squares[0], 0);
      joinAlong(0, 1);
    }
    double weight = 1;
    for (int axis = 0; axis < last; weight *= window[axis++]) {
      int stride = Boxes.stride(tile, axis) / tile[last];
      for (int line : lines[axis]) {
        for (int block = 0; block < places(axis); block += window[axis]) {
          joinRows(
              axis,
              line + block * stride,
              stride,
              Math.min(window[axis], places(axis) - block),
              weight);
        }
      }
    }
  }

  /**
   * Does the windows that start in one block of rows. Each entry stands for {@code weight} samples.
   * After the last axis but one, each row is finished along its length while it is in cache.
   */
  private void joinRows(int axis, int first, int stride, int count, double weight) {
    int length = window[axis];
    System.arraycopy(means[first + (length - 1) * stride], 0, pivots, 0, pivots.length);
    startSums();
    for (int row = first + (length - 1) * stride; row >= first; row -= stride) {
      addRow(means[row], axis == 0 ? zeros : squares[row], weight);
      System.arraycopy(sums, 0, means[row], 0, sums.length);
      System.arraycopy(sumsOfSquares, 0, squares[row], 0, sums.length);
    }
    startSums();
    for (int i = 0; i < count; i++) {
      if (i > 0) {
        int next = first + (i + length - 1) * stride;
        addRow(means[next], axis == 0 ? zeros : squares[next], weight);
      }
      int row = first + i * stride;
      finishRow(means[row], squares[row], 1.0 / length, weight);
      if (axis == tile.length - 2) {
        joinAlong(row, weight * length);
      }
    }
  }

  private void startSums() {
    Arrays.fill(sums, 0);
    Arrays.fill(sumsOfSquares, 0);
  }

  private void addRow(double[] mean, double[] square, double weight) {
    for (int x = 0; x < mean.length; x++) {
      double deviation = mean[x] - pivots[x];
      sums[x] += deviation;
      sumsOfSquares[x] += square[x] + weight * deviation * deviation;
    }
  }

  private void finishRow(double[] mean, double[] square, double share, double weight) {
    for (int x = 0; x < mean.length; x++) {
      double total = mean[x] + sums[x];
      square[x] += sumsOfSquares[x] - weight * share * total * total;
      mean[x] = pivots[x] + total * share;
    }
  }

  private void joinAlong(int row, double weight) {
    int last = tile.length - 1;
    for (int block = 0; block < places(last); block += window[last]) {
      joinBlock(
          means[row], squares[row], block, Math.min(window[last], places(last) - block), weight);
    }
  }

  /** As {@link #joinRows}, for one block within a row. */
  private void joinBlock(double[] mean, double[] square, int first, int count, double weight) {
    int length = Shapes.width(window);
    double pivot = mean[first + length - 1];
    double sum = 0;
    double sumOfSquares = 0;
    for (int x = first + length - 1; x >= first; x--) {
      double deviation = mean[x] - pivot;
      sum += deviation;
      sumOfSquares += square[x] + weight * deviation * deviation;
      mean[x] = sum;
      square[x] = sumOfSquares;
    }
    sum = 0;
    sumOfSquares = 0;
    double share = 1.0 / length;
    for (int x = first; x < first + count; x++) {
      if (x > first) {
        double deviation = mean[x + length - 1] - pivot;
        sum += deviation;
        sumOfSquares += square[x + length - 1] + weight * deviation * deviation;
      }
      double total = mean[x] + sum;
      square[x] += sumOfSquares - weight * share * total * total;
      mean[x] = pivot + total * share;
    }
  }
}
