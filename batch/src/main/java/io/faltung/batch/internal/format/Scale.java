package io.faltung.batch.internal.format;

import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.Rows;
import java.util.Arrays;

/**
 * What stored numbers stand for: in each band, an offset plus a factor times the number. Steps run
 * on those physical values.
 *
 * @param factors one for each band
 * @param offsets one for each band
 */
public record Scale(double[] factors, double[] offsets) {
  /** The numbers stand for themselves. */
  public static final Scale NONE = of(1, 0);

  /** Returns one scale for all bands. */
  public static Scale of(double factor, double offset) {
    return new Scale(new double[] {factor}, new double[] {offset});
  }

  /** Tells whether the numbers stand for themselves. */
  public boolean isNone() {
    return Arrays.stream(factors).allMatch(factor -> factor == 1)
        && Arrays.stream(offsets).allMatch(offset -> offset == 0);
  }

  /**
   * Tells whether floats hold the physical values, and tell those of adjacent numbers well apart.
   */
  public boolean fitsFloats() {
    for (int band = 0; band < factors.length; band++) {
      double step = Math.abs(factors[band]);
      if (step < 0x1p-100 || step > 0x1p100 || Math.abs(offsets[band]) > 0x1p20 * step) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns the number that stands for a value in the first band: a whole one, if only rounding
   * says otherwise.
   */
  double stored(double physical) {
    double number = (physical - offsets[0]) / factors[0];
    return !isNone() && Math.abs(number - Math.rint(number)) < 1e-6 ? Math.rint(number) : number;
  }

  /** Returns the values that stored numbers stand for. */
  public Rows physical(Rows stored) {
    return isNone()
        ? stored
        : Derived.mapPixels(
            stored,
            factors.length,
            (values, at) -> {
              for (int band = 0; band < factors.length; band++) {
                values.set(at + band, offsets[band] + factors[band] * values.get(at + band));
              }
            });
  }

  /** Returns the numbers that stand for physical values, not yet rounded. */
  public Rows stored(Rows physical) {
    return isNone()
        ? physical
        : Derived.mapPixels(
            physical,
            factors.length,
            (values, at) -> {
              for (int band = 0; band < factors.length; band++) {
                values.set(at + band, (values.get(at + band) - offsets[band]) / factors[band]);
              }
            });
  }
}
