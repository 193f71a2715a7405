package io.faltung.fft.internal.repair;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Workers;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.LevelLeaves;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Computes pending outputs term by term: runs of them a register block at a time, and lone ones as
 * dot products.
 */
final class DirectSums {
  /**
   * About what a call of a leaf takes, a tap on a register block, and a vector of a dot product.
   */
  private static final double CALL_NANOS = 12;

  private static final double TAP_NANOS = 3;
  private static final double VECTOR_NANOS = 0.6;

  private static final int PIECE = 512;

  private final SumProductLeaves<double[]> leaves =
      Providers.chosen().sumProduct(DoubleStorage.INSTANCE);
  private final BlockLeaf<double[]> leaf = leaves.block(1, SumProductLeaves.ALONG);
  private final int lanes = leaves.lanes();
  private final int block = BlockLeaf.VECTORS * lanes;
  private final int[] offsets = IntStream.range(0, PIECE).toArray();
  private final double[] weights = new double[PIECE];
  private final double[] sums = new double[PendingOutputs.RUN];
  private final double[] partial = new double[4 * lanes];
  private final double[] magnitudes = new double[PIECE];
  private final LevelLeaves levels = Providers.chosen().levels();
  private final int[] output;
  private final int[] tap;
  private final int[] sample;

  DirectSums(int rank) {
    output = new int[rank];
    tap = new int[rank];
    sample = new int[rank];
  }

  /**
   * Returns about how long some pending outputs take with these taps, of which each meets at most
   * so many in a row.
   */
  double nanos(int count, int runs, int rows, int width) {
    return rows * Math.min(count * dotNanos(width), runs * runNanos(width));
  }

  private double dotNanos(int width) {
    return 2 * CALL_NANOS + VECTOR_NANOS * width / lanes;
  }

  private double runNanos(int width) {
    return (CALL_NANOS + TAP_NANOS * width) * PendingOutputs.RUN / block;
  }

  /**
   * Computes the pending outputs of a box from some of the taps. With more than one axis, the
   * samples include all padding.
   */
  void compute(
      Plane outputs,
      Box box,
      Plane samples,
      RepairKernel kernel,
      Box taps,
      PendingOutputs pending) {
    int last = box.last;
    double[] flipped = kernel.flipped();
    for (int row = 0, rows = box.rows(); row < rows; row++) {
      int at = outputs.at(box.locate(row, output));
      for (int x = 0; x < box.width(); x += PendingOutputs.RUN) {
        int run = Math.min(PendingOutputs.RUN, box.width() - x);
        int some = pending.in(outputs.data, at + x, at + x + run);
        if (some == 0) {
          continue;
        }
        Workers.checkInterrupt();
        int first = box.from[last] + x;
        // Taps that lie on samples for every output of the run go together, if that pays, and the
        // others singly.
        int sharedFrom = Math.max(taps.from[last], first + run - samples.box.to[last]);
        int sharedTo = Math.min(taps.to[last], first - samples.box.from[last] + 1);
        boolean together =
            sharedFrom < sharedTo
                && runNanos(sharedTo - sharedFrom) < some * dotNanos(sharedTo - sharedFrom);
        if (together) {
          sumRun(first, run, samples, kernel, flipped, taps, sharedFrom, sharedTo);
        }
        for (int i = 0; i < run; i++) {
          if (Double.isNaN(outputs.data[at + x + i])) {
            outputs.data[at + x + i] =
                !together
                    ? dot(first + i, samples, kernel, flipped, taps, taps.from[last], taps.to[last])
                    : sums[i]
                        + dot(
                            first + i, samples, kernel, flipped, taps, taps.from[last], sharedFrom)
                        + dot(first + i, samples, kernel, flipped, taps, sharedTo, taps.to[last]);
          }
        }
      }
    }
  }

  /**
   * Points {@link #tap} at the last of some taps in a row, and {@link #sample} at what it meets for
   * an output.
   */
  private void locate(Box taps, int row, int x, int endTap) {
    taps.locate(row, tap)[taps.last] = endTap - 1;
    for (int axis = 0; axis < tap.length; axis++) {
      sample[axis] = (axis == taps.last ? x : output[axis]) - tap[axis];
    }
  }

  /** Sums the taps from {@code from} up to {@code to} of each row, for a run of outputs at once. */
  private void sumRun(
      int first,
      int run,
      Plane samples,
      RepairKernel kernel,
      double[] flipped,
      Box taps,
      int from,
      int to) {
    Arrays.fill(sums, 0);
    for (int row = 0, rows = taps.rows(); row < rows; row++) {
      locate(taps, row, first, to);
      int at = samples.at(sample);
      int weight = flipped.length - 1 - kernel.taps.at(tap);
      for (int done = 0; done < to - from; done += PIECE) {
        int count = Math.min(PIECE, to - from - done);
        System.arraycopy(flipped, weight + done, weights, 0, count);
        for (int x = 0; x < run; x += block) {
          leaf.accumulate(
              samples.data, at + done + x, lanes, offsets, weights, 0, count, sums, x, lanes, true);
        }
      }
    }
  }

  /** Returns one output's terms with some taps of each row. */
  private double dot(
      int x,
      Plane samples,
      RepairKernel kernel,
      double[] flipped,
      Box taps,
      int firstTap,
      int endTap) {
    int from = Math.max(firstTap, x - samples.box.to[taps.last] + 1);
    int to = Math.min(endTap, x - samples.box.from[taps.last] + 1);
    if (from >= to) {
      return 0;
    }
    Arrays.fill(partial, 0);
    for (int row = 0, rows = taps.rows(); row < rows; row++) {
      locate(taps, row, x, to);
      leaves.dot(
          samples.data,
          samples.at(sample),
          flipped,
          flipped.length - 1 - kernel.taps.at(tap),
          to - from,
          partial);
    }
    return total();
  }

  /** Returns one output. */
  double one(int[] place, Plane samples, RepairKernel kernel, Box taps) {
    System.arraycopy(place, 0, output, 0, output.length);
    int last = taps.last;
    return dot(
        place[last], samples, kernel, kernel.flipped(), taps, taps.from[last], taps.to[last]);
  }

  /** Returns the sum of the magnitudes of one output's terms. */
  double magnitude(int[] place, Plane samples, RepairKernel kernel, Box taps) {
    System.arraycopy(place, 0, output, 0, output.length);
    int x = place[taps.last];
    int from = Math.max(taps.from[taps.last], x - samples.box.to[taps.last] + 1);
    int to = Math.min(taps.to[taps.last], x - samples.box.from[taps.last] + 1);
    double[] flipped = kernel.flipped();
    Arrays.fill(partial, 0);
    for (int row = 0, rows = from < to ? taps.rows() : 0; row < rows; row++) {
      locate(taps, row, x, to);
      int at = samples.at(sample);
      int weight = flipped.length - 1 - kernel.taps.at(tap);
      for (int done = 0; done < to - from; done += PIECE) {
        int count = Math.min(PIECE, to - from - done);
        levels.keepBelow(
            samples.data, at + done, Double.POSITIVE_INFINITY, true, magnitudes, 0, count);
        levels.keepBelow(flipped, weight + done, Double.POSITIVE_INFINITY, true, weights, 0, count);
        leaves.dot(magnitudes, 0, weights, 0, count, partial);
      }
    }
    return total();
  }

  private double total() {
    double sum = 0;
    for (double part : partial) {
      sum += part;
    }
    return sum;
  }
}
