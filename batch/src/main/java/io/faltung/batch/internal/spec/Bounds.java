package io.faltung.batch.internal.spec;

/** The least and the greatest value that steps can give, whatever the data is. */
public record Bounds(double least, double greatest) {
  /** Those of values that only floats hold. */
  public static final Bounds NONE = new Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** Those of distances, in pixels, within a picture. */
  public static final Bounds DISTANCES = new Bounds(0, 65_535);

  /** Taps that were typed with a few digits miss a sum of one by up to this. */
  private static final double TYPED = 0.015;

  /**
   * Returns these after a kernel with this sum of taps and of their magnitudes. One that keeps a
   * constant as it is leaves them, since its overshoot is clipped.
   */
  public Bounds after(double sum, double magnitudes) {
    if (Math.abs(sum - 1) < TYPED || Double.isInfinite(greatest)) {
      return this;
    }
    double positive = (magnitudes + sum) / 2;
    double negative = (magnitudes - sum) / 2;
    return new Bounds(
        least * positive - greatest * negative, greatest * positive - least * negative);
  }

  /** Tells whether every value rounds to a whole number from zero to some top. */
  public boolean areWithin(double top) {
    return least > -0.5 && greatest - top < 0.5;
  }
}
