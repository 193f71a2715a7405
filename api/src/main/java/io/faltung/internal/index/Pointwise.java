package io.faltung.internal.index;

import io.faltung.core.Arithmetic;
import io.faltung.core.internal.Residues;
import io.faltung.simd.internal.Provider;
import io.faltung.simd.internal.Providers;

/**
 * The arithmetic between a transform and its inverse, on doubles.
 *
 * @param modulus the modulus of exact arithmetic, whose inputs are at most half of it in magnitude;
 *     or 0 for reals
 * @param bounds whether inverses add where they would subtract, which gives the scale of their
 *     rounding errors
 */
record Pointwise(long modulus, boolean bounds) {
  static final Pointwise REALS = new Pointwise(0, false);

  /**
   * Returns the greatest modulus for which sums of this many residues, or of one vector's, stay
   * below 2^52.
   */
  static long limit(int n) {
    return Math.min(1L << 31, (1L << 52) / Math.max(8, n));
  }

  /**
   * Returns the vector leaves, or the scalar twins for a run that is short or not whole vectors.
   */
  static Provider side(int count) {
    return count % 8 == 0 && count >= 64 ? Providers.chosen() : Providers.scalar();
  }

  /** Multiplies by the inverse of a power of two, and reduces. */
  void shrink(double[] values, int at, int count, int halvings) {
    if (modulus == 0) {
      double factor = Math.scalb(1.0, -halvings);
      for (int i = at; i < at + count && halvings > 0; i++) {
        values[i] *= factor;
      }
      return;
    }
    long factor = Residues.power((modulus + 1) / 2, halvings, modulus);
    side(count)
        .modular()
        .subtractAndScale(
            values,
            at,
            values,
            at,
            count,
            0,
            (double) (factor > modulus / 2 ? factor - modulus : factor),
            (double) modulus);
  }

  /** Multiplies a by b, and spoils b. */
  void multiply(double[] a, double[] b, int at, int count, int halvings) {
    for (int from = at; from < at + count; from += 2048) {
      int run = Math.min(2048, at + count - from);
      shrink(b, from, run, halvings);
      if (modulus > 0) {
        side(run).modular().products(a, from, a, from, b, from, run, false, (double) modulus);
      }
      for (int i = from; modulus == 0 && i < from + run; i++) {
        a[i] *= b[i];
      }
    }
  }

  /** Adds a × b, where b has been reduced. */
  void addProducts(double[] out, int outAt, double[] a, int aAt, double[] b, int bAt, int count) {
    if (modulus > 0) {
      side(count).modular().products(out, outAt, a, aAt, b, bAt, count, true, (double) modulus);
    } else {
      side(count).cube().addProducts(Arithmetic.SUM_PRODUCT, out, outAt, a, aAt, b, bAt, count);
    }
  }
}
