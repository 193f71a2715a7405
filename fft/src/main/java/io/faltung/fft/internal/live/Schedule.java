package io.faltung.fft.internal.live;

import io.faltung.core.internal.RealStorage;
import io.faltung.fft.internal.transform.Twiddles;
import io.faltung.simd.internal.Butterflies;
import io.faltung.simd.internal.FourierLeaves;
import io.faltung.simd.internal.Providers;
import java.util.ArrayList;
import java.util.List;

/**
 * The work for one block of a level, as small steps that each fall due at some sample of a period.
 * A block is two partitions long, and is transformed as in {@link Butterflies}.
 *
 * @param <A> doubles or floats
 */
final class Schedule<A> {
  /** The most vectors in a step. */
  private static final int STEP = 32;

  /** The share of a period, in sixteenths, at which the products begin and end. */
  private static final int PRODUCTS_FROM = 2;

  private static final int PRODUCTS_TO = 14;

  /** The samples of a partition, of a period, and the complex numbers of a spectrum. */
  final int size;

  /** The coefficients in a step of a product. */
  final int piece;

  private final FourierLeaves<A> leaves;
  private final A twiddles;

  /** The forward transform's steps; the inverse takes them backwards. */
  private final Step[] steps;

  private record Step(int levels, int shift, int from, int to) {}

  Schedule(RealStorage<A> type, int size) {
    this.size = size;
    leaves = Providers.chosen().fourier(type);
    int lanes = leaves.lanes();
    piece = Math.min(size, STEP * lanes);
    twiddles = Twiddles.complex(size / lanes, 0.25, type);
    List<Step> all = new ArrayList<>();
    for (int length = size, levels; length > lanes; length >>= levels) {
      levels = 2 - Integer.numberOfTrailingZeros(length / lanes) % 2;
      int part = length >> levels;
      int run =
          Math.min(size >> levels, levels == 2 && part > 4 * lanes ? Math.min(part, piece) : piece);
      for (int from = 0; from < size >> levels; from += run) {
        all.add(new Step(levels, Integer.numberOfTrailingZeros(part), from, from + run));
      }
    }
    steps = all.toArray(Step[]::new);
  }

  int transformSteps() {
    return steps.length;
  }

  /** Returns how many steps of the forward transform are due this far into a period. */
  int forwardDue(long phase) {
    return due(phase, 0, PRODUCTS_FROM, steps.length);
  }

  /** Returns how many of some products, and then of the inverse's steps, are due. */
  int productsDue(long phase, int products) {
    return due(phase, PRODUCTS_FROM, PRODUCTS_TO, products);
  }

  int inverseDue(long phase, int blocks) {
    return due(phase, PRODUCTS_TO, 16, blocks * steps.length);
  }

  private int due(long phase, int from, int to, int count) {
    return (int)
        Math.max(
            0,
            Math.min(
                count, (16 * phase - (long) from * size) * count / ((long) (to - from) * size)));
  }

  void forward(A block, int index) {
    Step step = steps[index];
    if (step.levels == 2) {
      leaves.split4(block, 0, size, twiddles, step.shift, step.from, step.to);
    } else {
      leaves.split2(block, 0, size, twiddles, step.shift, step.from, step.to);
    }
  }

  void inverse(A block, int index) {
    Step step = steps[steps.length - 1 - index];
    if (step.levels == 2) {
      leaves.join4(block, 0, size, twiddles, step.shift, step.from, step.to);
    } else {
      leaves.join2(block, 0, size, twiddles, step.shift, step.from, step.to);
    }
  }

  /**
   * Sets one piece of a sum to the product of a block's spectrum and a partition's, or adds that.
   */
  void multiply(A spectrum, A partition, int index, A sum, boolean add) {
    int from = index * piece;
    leaves.multiplyInto(
        spectrum, 0, size, partition, leaves.extension() * from, from, from + piece, sum, 0, add);
  }

  /** Returns a partition, ready to be multiplied, from a block that holds its taps. */
  A partition(RealStorage<A> type, A block) {
    for (int index = 0; index < steps.length; index++) {
      forward(block, index);
    }
    A extended = type.allocate(leaves.extension() * size);
    for (int from = 0; from < size; from += piece) {
      leaves.scale(block, 0, size, twiddles, (double) leaves.lanes() / size, from, from + piece);
      leaves.extend(
          block, 0, size, twiddles, extended, leaves.extension() * from, from, from + piece);
    }
    return extended;
  }
}
