package io.faltung.batch.internal.format;

import io.faltung.batch.internal.base.FileWork;
import io.faltung.batch.internal.base.Spelling;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import java.util.Arrays;

/**
 * Marks for gaps that differ between a picture's bands.
 *
 * @param values one for each band, NaN where it has none
 * @param together whether a pixel is a gap only where every band has its mark
 */
public record BandMarks(double[] values, boolean together) {
  /** No such marks. */
  public static final BandMarks NONE = new BandMarks(new double[0], false);

  /** GDAL's name for a colour that marks a gap. */
  public static final String COLOUR_KEY = "NODATA_VALUES";

  /** Returns the colour that a list of numbers gives, if it has one for each band. */
  public static BandMarks ofColour(String list, int bands) {
    double[] values =
        Arrays.stream(list.strip().split("\\s+", -1)).mapToDouble(Spelling::parse).toArray();
    return values.length == bands ? new BandMarks(values, true) : NONE;
  }

  /** Tells whether there are none. */
  public boolean isNone() {
    return values.length == 0;
  }

  /** Returns stored rows with NaN for each gap. */
  public Rows withGaps(Rows stored) {
    return isNone()
        ? stored
        : Derived.mapPixels(
            stored,
            values.length,
            (pixels, at) -> {
              boolean counts = !together || isColour(pixels, at, false);
              for (int band = 0; counts && band < values.length; band++) {
                if (isMark(pixels.get(at + band), band)) {
                  pixels.set(at + band, Double.NaN);
                }
              }
            });
  }

  private boolean isMark(double value, int band) {
    return value == values[band]
        || (Math.abs(value - values[band]) < 1e-7 * Math.abs(value)
            && value == (float) values[band]);
  }

  private boolean isColour(Values pixels, int at, boolean rounded) {
    for (int band = 0; band < values.length; band++) {
      if (!isMark(rounded ? Math.rint(pixels.get(at + band)) : pixels.get(at + band), band)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns filtered samples with their marks for NaN, and with no other value that would be read
   * as one.
   */
  public Samples withMarks(Samples filtered, FileWork task) {
    if (values.length != filtered.rows().last()) {
      return filtered;
    }
    boolean whole = !filtered.type().isFloat();
    double top = Math.scalb(1.0, filtered.type().bits()) - 1;
    return filtered.with(
        Derived.mapPixels(
            filtered.rows(),
            values.length,
            (pixels, at) -> {
              for (int band = 0;
                  whole && !filtered.type().isSigned() && band < values.length;
                  band++) {
                // Overshoot would be clipped onto a mark at either end.
                pixels.set(at + band, Math.max(0, Math.min(top, pixels.get(at + band))));
              }
              boolean counts = !together || isColour(pixels, at, whole);
              for (int band = 0; band < values.length; band++) {
                double value = pixels.get(at + band);
                double mark = values[band];
                if (Double.isNaN(value) && !Double.isNaN(mark)) {
                  task.gaps.increment();
                  pixels.set(at + band, mark);
                } else if (counts && isMark(whole ? Math.rint(value) : value, band)) {
                  task.movedOffMark.increment();
                  double step = whole ? 1 : Math.max(Float.MIN_NORMAL, 0x1p-20 * Math.abs(mark));
                  pixels.set(at + band, mark > 0 ? mark - step : mark + step);
                }
              }
            }));
  }
}
