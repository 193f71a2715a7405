package io.faltung.internal.index;

import io.faltung.core.internal.Workers;
import io.faltung.simd.internal.CubeLeaves;
import io.faltung.simd.internal.Providers;

/**
 * Walsh-Hadamard for xor, and zeta and Möbius for and and or, depth first so that blocks stay in
 * cache.
 */
final class CubeTransform {
  private static final int IN_CACHE = 1 << 11;
  private final CubeLeaves.Butterfly forth;
  private final CubeLeaves.Butterfly back;
  private final Pointwise pointwise;

  CubeTransform(IndexOperation operation, Pointwise pointwise) {
    this.pointwise = pointwise;
    forth =
        switch (operation) {
          case XOR -> CubeLeaves.Butterfly.HADAMARD;
          case AND -> CubeLeaves.Butterfly.ADD_DOWN;
          default -> CubeLeaves.Butterfly.ADD_UP;
        };
    back =
        operation == IndexOperation.XOR || pointwise.bounds()
            ? forth
            : operation == IndexOperation.AND
                ? CubeLeaves.Butterfly.SUBTRACT_DOWN
                : CubeLeaves.Butterfly.SUBTRACT_UP;
  }

  /** Replaces the first n entries of a by the convolution, and spoils b. */
  void convolve(double[] a, double[] b, int n) {
    convolve(
        a, b, 0, n, forth == CubeLeaves.Butterfly.HADAMARD ? Integer.numberOfTrailingZeros(n) : 0);
  }

  private void convolve(double[] a, double[] b, int at, int length, int halvings) {
    if (length <= IN_CACHE) {
      all(forth, a, at, length);
      all(forth, b, at, length);
      pointwise.multiply(a, b, at, length, halvings);
      all(back, a, at, length);
      return;
    }
    Workers.checkInterrupt();
    int shift = Integer.numberOfTrailingZeros(length) - 3;
    step(forth, 3, a, at, shift, length);
    step(forth, 3, b, at, shift, length);
    for (int part = at; part < at + length; part += length / 8) {
      convolve(a, b, part, length / 8, halvings);
    }
    step(back, 3, a, at, shift, length);
  }

  void forward(double[] data, int at, int length) {
    all(forth, data, at, length);
  }

  void inverse(double[] data, int at, int length) {
    all(back, data, at, length);
  }

  private static void all(CubeLeaves.Butterfly kind, double[] data, int at, int length) {
    for (int shift = 0, bits; 1 << shift < length; shift += bits) {
      bits = 8L << shift <= length ? 3 : 1;
      step(kind, bits, data, at, shift, length);
    }
  }

  /** The lowest three bits lie within a vector, so they go to the scalar twin. */
  private static void step(
      CubeLeaves.Butterfly kind, int bits, double[] data, int at, int shift, int length) {
    (shift < 3 ? Providers.scalar() : Pointwise.side(length))
        .cube()
        .step(kind, bits, data, at, shift, length);
  }
}
