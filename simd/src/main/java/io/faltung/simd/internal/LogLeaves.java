package io.faltung.simd.internal;

/** Exponentials, with the same bits whether or not the JIT has compiled them. */
public interface LogLeaves extends Leaves {
  /**
   * Sets whole vectors of out to exp(in − shift), or to zero where in − shift is below {@code
   * floor}.
   */
  void exp(double[] in, int at, double[] out, int outAt, int count, double shift, double floor);

  /**
   * Sets one vector of sums to Σₜ exp(in[at + offsets[t]] + weights[t] − peak), where each lane's
   * peak is its greatest term. Terms too small to change the sum are passed over.
   */
  void sumExp(
      double[] in,
      int at,
      int[] offsets,
      double[] weights,
      double[] peaks,
      int peaksAt,
      double[] sums,
      int sumsAt);
}
