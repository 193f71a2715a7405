package io.faltung.simd.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Formulas that make each output from the same place in a few runs.
 *
 * @param <A> doubles or floats
 */
public interface PointwiseLeaves<A> extends Leaves {
  /** The most operands or results of a formula. */
  int MOST_RUNS = 8;

  /** Computes a run of each result. No result may overlap an operand. */
  void apply(Formula formula, Operands<A> runs, int count);

  /**
   * Where the runs of a formula lie. A worker keeps one, and points it at each run in turn.
   *
   * @param <A> doubles or floats
   */
  final class Operands<A> {
    /** The array of each operand. */
    public final List<A> in;

    /** Where each operand starts. */
    public final int[] at = new int[MOST_RUNS];

    /** The array of the results. */
    public A out;

    /** Where the first result starts. */
    public int to;

    /** The distance from each result to the next, or between the samples of a deviation. */
    public int step;

    /** The formula's number. */
    public double number;

    /** Points every run at the start of one array. */
    public Operands(A array) {
      in = new ArrayList<>(Collections.nCopies(MOST_RUNS, array));
      out = array;
    }
  }
}
