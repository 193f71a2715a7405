package io.faltung.batch.internal.format;

import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.steps.Chain;
import io.faltung.batch.types.NumberType;

/**
 * Typed samples and their description.
 *
 * @param rows the values, in the scale in which they are stored
 * @param type what they are stored as
 * @param axes those along which the steps run; the others are channels or a batch
 * @param mark the value that stands for a gap in the file, or NaN
 * @param gappy whether any value may be a gap
 * @param single whether floats are enough to filter them in
 * @param shift on each axis, the place of the input on which the first sample lies
 * @param zoom how many rows there are for each of the input's
 * @param scale what the values stand for
 * @param description all else that the file says
 */
public record Samples(
    Rows rows,
    NumberType type,
    int[] axes,
    double mark,
    boolean gappy,
    boolean single,
    double[] shift,
    double zoom,
    Scale scale,
    Description description) {
  /** Returns samples as a reader gives them. */
  public static Samples stored(
      Rows rows, NumberType type, int[] axes, double mark, Description description) {
    return new Samples(
        rows,
        type,
        axes,
        mark,
        type.isFloat(),
        false,
        new double[rows.shape().length],
        1,
        Scale.NONE,
        description);
  }

  /** Returns a copy with other values. */
  public Samples with(Rows changed) {
    return with(changed, type, description);
  }

  /** Returns a copy with other values, to be stored and described otherwise. */
  public Samples with(Rows changed, NumberType as, Description described) {
    return new Samples(changed, as, axes, mark, gappy, single, shift, zoom, scale, described);
  }

  /** Returns a copy with another scale. */
  public Samples scaledBy(Scale other) {
    return new Samples(rows, type, axes, mark, gappy, single, shift, zoom, other, description);
  }

  /** Returns a copy with another mark for gaps. */
  public Samples markedBy(double other) {
    return new Samples(rows, type, axes, other, gappy, single, shift, zoom, scale, description);
  }

  /** Returns a copy with the rows that a chain of steps has made, and its shift and zoom. */
  public Samples after(Chain chain, Rows filtered, boolean inFloats) {
    return new Samples(
        filtered,
        type,
        axes,
        mark,
        gappy,
        inFloats,
        chain.shift(shift.length),
        chain.zoom(),
        scale,
        description);
  }

  /** Returns how many there are. */
  public double count() {
    return (double) rows.rows() * rows.width();
  }

  /** Returns a copy that may have gaps, or is known to have none. */
  public Samples withGaps(boolean possible) {
    return new Samples(rows, type, axes, mark, possible, single, shift, zoom, scale, description);
  }
}
