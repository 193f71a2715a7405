package io.faltung.simd.internal;

/**
 * Passes over doubles whose magnitudes differ widely, for an FFT that must keep its small outputs
 * accurate.
 */
public interface LevelLeaves extends Leaves {
  /**
   * Factors that rise or fall along a run. Entry i is {@code first × table[i] × second}, multiplied
   * in that order so that it may lie beyond the range of a double.
   */
  final class Ramp {
    /** The factor of each entry, relative to the first. */
    public final double[] table = new double[512];

    /** One half of the first entry's factor. */
    public double first;

    /** The other half of that factor. */
    public double second;

    /** Creates a ramp with nothing set. */
    public Ramp() {}
  }

  /**
   * Copies a run with zeros for the magnitudes from a limit up. With {@code magnitudes}, signs are
   * dropped.
   */
  void keepBelow(
      double[] in, int at, double limit, boolean magnitudes, double[] out, int outAt, int count);

  /** Multiplies a run by a ramp. Products of a magnitude below {@code least} become zero. */
  void tilt(double[] in, int at, Ramp ramp, double least, double[] out, int outAt, int count);

  /**
   * Replaces each NaN of {@code out} whose evidence is at least a floor in magnitude by its result
   * times a ramp.
   */
  void accept(
      double[] results,
      int at,
      double[] evidence,
      double floor,
      Ramp ramp,
      double[] out,
      int outAt,
      int count);
}
