package io.faltung.batch.internal.rows;

import io.faltung.batch.internal.base.FileWork;
import java.io.IOException;

/**
 * The least and greatest of some values, gaps aside.
 *
 * @param hasGaps whether any value is NaN
 */
public record ValueRange(double least, double greatest, boolean hasGaps) {
  /** The range of no values. */
  public static final ValueRange EMPTY =
      new ValueRange(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, false);

  /** Reads every row, and returns their range. */
  public static ValueRange of(Rows rows, FileWork task) throws IOException {
    ValueRange[] all = {EMPTY};
    Strips.each(
        rows,
        false,
        1,
        task,
        (values, first, count, buffers) -> {
          ValueRange strip = of(values.doubles);
          return () -> all[0] = all[0].join(strip);
        });
    return all[0];
  }

  private static ValueRange of(double[] values) {
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    boolean hasGaps = false;
    for (double value : values) {
      least = value < least ? value : least;
      greatest = value > greatest ? value : greatest;
      hasGaps |= Double.isNaN(value);
    }
    return new ValueRange(least, greatest, hasGaps);
  }

  /** Returns the range of this one's values and another's. */
  public ValueRange join(ValueRange other) {
    return new ValueRange(
        Math.min(least, other.least), Math.max(greatest, other.greatest), hasGaps || other.hasGaps);
  }

  /** Tells whether there are only gaps, or no values at all. */
  public boolean isEmpty() {
    return least > greatest;
  }

  /** Returns the greatest magnitude, or 0 if this is empty. */
  public double peak() {
    return Math.max(0, Math.max(-least, greatest));
  }
}
