package io.faltung.internal.index;

import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import java.util.Arrays;

/**
 * Subset convolution by the ranked zeta transform: sets are kept apart by their size, and two sets
 * are disjoint if the sizes add up to their union's.
 *
 * <p>All ranks of all entries would take many times the inputs' memory. So the high bits are summed
 * over directly, one block at a time, and only that block is ever ranked.
 */
final class RankedTransform {
  private RankedTransform() {}

  /** Replaces the first n entries of a by the subset convolution. */
  static void convolve(double[] a, double[] b, int n, Pointwise pointwise) {
    int bits = Integer.numberOfTrailingZeros(n);
    int low = Math.min(bits, Math.max(11, bits - 7));
    int size = 1 << low;
    int pitch = size + 8;
    CubeTransform cube = new CubeTransform(IndexOperation.OR, pointwise);
    double[] x = new double[Shapes.size(bits + 1, pitch)];
    double[] y = new double[x.length];
    double[] z = new double[x.length];
    double[] out = new double[n];
    int[] places = new int[size];
    Arrays.setAll(places, i -> Integer.bitCount(i) * pitch + i);
    for (int block = 0; block < n >> low; block++) {
      Workers.checkInterrupt();
      int top = Integer.bitCount(block) + low;
      Arrays.fill(x, 0, (top + 1) * pitch, 0);
      Arrays.fill(y, 0, (top + 1) * pitch, 0);
      for (int subset = block; subset >= 0; subset = subset == 0 ? -1 : subset - 1 & block) {
        rank(a, subset << low, places, x, Integer.bitCount(subset) * pitch);
        rank(b, subset << low, places, y, Integer.bitCount(subset) * pitch);
      }
      for (int rank = 0; rank <= top; rank++) {
        cube.forward(x, rank * pitch, size);
        cube.forward(y, rank * pitch, size);
        pointwise.shrink(y, rank * pitch, size, 0);
      }
      Arrays.fill(z, 0);
      // No superset of this block has a lower rank than its own.
      multiply(x, y, z, Integer.bitCount(block), top, bits, size, pitch, pointwise);
      for (int rank = Integer.bitCount(block); rank <= bits; rank++) {
        pointwise.shrink(z, rank * pitch, size, 0);
        cube.inverse(z, rank * pitch, size);
      }
      for (int superset = block; superset < n >> low; superset = superset + 1 | block) {
        double sign = pointwise.bounds() || Integer.bitCount(superset ^ block) % 2 == 0 ? 1 : -1;
        unrank(z, Integer.bitCount(superset) * pitch, places, sign, out, superset << low);
      }
    }
    System.arraycopy(out, 0, a, 0, n);
  }

  /**
   * Multiplies the polynomials in the rank, a few entries at a time so that all their ranks are in
   * cache.
   */
  private static void multiply(
      double[] x,
      double[] y,
      double[] z,
      int least,
      int top,
      int bits,
      int size,
      int pitch,
      Pointwise pointwise) {
    int run = Math.min(size, 256);
    for (int at = 0; at < size; at += run) {
      int most = top - Integer.numberOfTrailingZeros(size / run) + Integer.bitCount(at);
      for (int rank = least + Integer.bitCount(at); rank <= bits; rank++) {
        for (int i = Math.max(0, rank - most); i <= Math.min(rank, most); i++) {
          pointwise.addProducts(
              z, rank * pitch + at, x, i * pitch + at, y, (rank - i) * pitch + at, run);
        }
      }
    }
  }

  private static void rank(double[] values, int from, int[] places, double[] ranked, int at) {
    for (int i = 0; i < places.length; i++) {
      ranked[at + places[i]] += values[from + i];
    }
  }

  private static void unrank(
      double[] ranked, int at, int[] places, double sign, double[] values, int to) {
    for (int i = 0; i < places.length; i++) {
      values[to + i] += sign * ranked[at + places[i]];
    }
  }
}
