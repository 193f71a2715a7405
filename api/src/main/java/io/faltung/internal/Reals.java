package io.faltung.internal;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.TileKernel;
import io.faltung.fft.internal.Blocks;

/** What the algorithms need to know of doubles or floats. */
interface Reals<A> extends Elements<A, Double> {
  String name();

  /** Returns the distance from 1 to the next value. */
  double epsilon();

  /** Returns the least positive value. */
  double smallest();

  void widen(A source, int from, int step, double[] target, int to, int count);

  void narrow(double[] source, int from, int step, A target, int to, int count);

  Mover<A, A> adder();

  ShortRun<A> shortRun();

  Plain.Sums<A> dots();

  Plain.Sums<A> logSums();

  Blocks.Cost transformCost();

  TileKernel<A> transform(Geometry geometry, Blocks blocks, A kernel);

  /** Tells whether a run holds no NaN and no infinity; {@code range} is room for two elements. */
  boolean isFinite(A values, int count, A range);

  default double[] widened(A values, int count) {
    double[] wide = new double[count];
    widen(values, 0, 1, wide, 0, count);
    return wide;
  }
}
