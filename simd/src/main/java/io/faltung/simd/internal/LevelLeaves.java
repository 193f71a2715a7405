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
    final double[] table = new double[512];

    /** The two halves of the first entry's factor. */
    double first;

    double second;
    private double slope = Double.NaN;
    private int length;

    /** Creates a ramp with nothing set. */
    public Ramp() {}

    /** Makes each factor 2^bits times the last, and returns how many entries a run may have. */
    public int rise(double bits) {
      if (bits != slope) {
        slope = bits;
        length = Integer.highestOneBit((int) Math.min(table.length, 64 / Math.abs(bits)));
        table[0] = 1;
        for (int done = 1; done < length; done *= 2) {
          double factor = Math.pow(2, bits * done);
          for (int i = 0; i < done; i++) {
            table[done + i] = table[i] * factor;
          }
        }
      }
      return length;
    }

    /** Makes the first factor 2^power, and returns this ramp. */
    public Ramp startAt(double power) {
      // Beyond these limits, every product is zero or infinite anyway.
      double limited = Math.max(-2000, Math.min(2000, power));
      int half = (int) (limited / 2);
      int rest = (int) Math.floor(limited - half);
      double fraction = limited - half - rest;
      first = Math.scalb(fraction == 0 ? 1 : Math.exp(fraction * Math.log(2)), half);
      second = Math.scalb(1.0, rest);
      return this;
    }
  }

  /**
   * One digit of numbers in fixed point.
   *
   * @param exponent the digit counts units of 2 to this power
   * @param bits the digit is below 2 to this power
   * @param precision each number is first cut to this many significant bits, at most 50
   * @param whole whether to drop what lies below the unit, or to keep it as a fraction
   */
  record Digit(int exponent, int bits, int precision, boolean whole) {}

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

  /** Writes 1 for each value that is not zero, and 0 for the others. */
  void pattern(double[] in, int at, double[] out, int outAt, int count);

  /** Replaces each NaN of {@code out} by zero if its count of terms rounds to zero. */
  void clearWithoutTerms(double[] counts, int at, double[] out, int outAt, int count);

  /** Writes one digit of each magnitude. It has the value's sign, unless {@code magnitudes}. */
  void digits(
      double[] in, int at, Digit digit, boolean magnitudes, double[] out, int outAt, int count);

  /** Adds a run times 2^exponent to another. With {@code whole}, its values are rounded first. */
  void addDigits(
      double[] in, int at, int exponent, boolean whole, double[] out, int outAt, int count);
}
