package io.faltung.simd.internal;

/**
 * Butterflies modulo a prime p below 2^47, which is {@code twiddles[0]}. Residues are whole numbers
 * held in doubles, and every operation on them is exact.
 *
 * <p>The bound. Take |a| &lt; 2^52 and |w| ≤ p / 2 + 1. The rounded quotient q is within 1 of a·w /
 * p. With h = fl(q·p), both a·w − h and q·p − h are whole numbers below 2^48, which fused
 * multiply-adds give exactly. Their difference is a·w − q·p, at most p in magnitude. Data enters at
 * most p in magnitude, and each of at most 30 splits adds at most p: 31·p &lt; 2^52. The direct
 * product reduces its sum, and every join reduces the sum of all its inputs, so its outputs are at
 * most 2·p and its operands at most 8·p.
 *
 * <p>A sparse prime is c·2^k + 1 with a small c, so that q·(p − 1) is a double. A product then
 * takes four operations and not six. With M = 1.5·2^52, they are t = a·(w / p) + M, which rounds to
 * q + M; then t·(1 − p) + M·p, which is M − q·(p − 1); then a·w plus that; and then less t. Below
 * 1.25·2^46, a split adds at most p / 2 + |a| / 100, so after 29 of them |q| is under 9.1·p. If
 * 9.1·p·c ≤ 2^53 and k ≥ 5, the second value is a multiple of 2^k below 2^(53 + k), and so is
 * exact.
 */
public interface ModularLeaves extends Butterflies<double[]> {
  /** Tells whether a prime can have the leaves of {@link Provider#sparseModular}. */
  static boolean isSparse(long p) {
    int k = Long.numberOfTrailingZeros(p - 1);
    return k >= 5 && p < 5L << 44 && 9.1 * (double) p * (double) (p >> k) <= 0x1p53;
  }

  /** Sets whole vectors of a to (a − b × sign) × factor mod p, at most p / 2 + 1 in magnitude. */
  void subtractAndScale(
      double[] a, int aAt, double[] b, int bAt, int count, double sign, double factor, double p);

  /** Reduces whole vectors mod p, to at most p / 2 + 1 in magnitude. */
  void reduce(double[] a, int at, int count, double p);

  /** Sets whole vectors of a to b plus a × factor mod p, a product of at most p in magnitude. */
  void scaleAndAdd(double[] a, double[] b, int at, int count, double factor, double p);

  /**
   * Sets whole vectors to a × b mod p, or adds that to them. Each product is at most p in
   * magnitude; b is at most p / 2 + 1. The modulus need not be prime.
   */
  void products(
      double[] out,
      int outAt,
      double[] a,
      int aAt,
      double[] b,
      int bAt,
      int count,
      boolean add,
      double p);

  /**
   * Sets residues, each at most p / 2 in magnitude, from any longs. The modulus need not be prime.
   */
  void enter(long[] values, int from, double[] residues, int to, int count, long p);

  /**
   * Converts longs that need no reducing.
   *
   * @return whether all were at most p in magnitude; if not, what was written is arbitrary
   */
  boolean enterSmall(long[] values, int from, double[] residues, int to, int count, long p);

  /** Sets longs from 0 up to p − 1, from whole numbers below 2^52 in magnitude. */
  void leave(double[] residues, int from, long[] values, int to, int count, long p);

  /**
   * Takes longs from 0 up to m − 1 to the residues of least magnitude, for any m up to 2^62.
   *
   * @return whether all lay in that range; if not, what was written is arbitrary
   */
  boolean balance(long[] values, int from, long[] residues, int to, int count, long m);

  /**
   * Sets longs to Σ digits[i] × places[i] mod m, for four digits below 2^46 in magnitude and any m
   * up to 2^62. The quotient by m is below 2^48, so its estimate in doubles leaves a remainder of
   * less than m either way, which wrapping arithmetic finds exactly.
   */
  void combine(
      double[][] digits, int from, long[] places, long[] values, int to, int count, long m);
}
