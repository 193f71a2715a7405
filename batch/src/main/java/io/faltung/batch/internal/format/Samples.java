package io.faltung.batch.internal.format;

import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.AxisMap;
import io.faltung.batch.internal.steps.Chain;
import io.faltung.batch.types.NumberType;
import java.util.Collections;
import java.util.List;

/**
 * Typed samples and their description.
 *
 * @param rows the values, in the scale in which they are stored
 * @param type what they are stored as
 * @param axes those along which the steps run; the others are channels or a batch
 * @param mark the value that stands for a gap in the file, or NaN
 * @param gappy whether any value may be a gap
 * @param single whether floats are enough to filter them in
 * @param maps where the samples lie in the input, on each axis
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
    List<AxisMap> maps,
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
        Collections.nCopies(rows.shape().length, AxisMap.SAME),
        Scale.NONE,
        description);
  }

  /** Returns a copy with other values. */
  public Samples with(Rows changed) {
    return with(changed, type, description);
  }

  /** Returns a copy with other values, to be stored and described otherwise. */
  public Samples with(Rows changed, NumberType as, Description described) {
    return new Samples(changed, as, axes, mark, gappy, single, maps, scale, described);
  }

  /** Returns a copy with another scale. */
  public Samples scaledBy(Scale other) {
    return new Samples(rows, type, axes, mark, gappy, single, maps, other, description);
  }

  /** Returns a copy with another mark for gaps. */
  public Samples markedBy(double other) {
    return new Samples(rows, type, axes, other, gappy, single, maps, scale, description);
  }

  /** Returns a copy with the rows that a chain of steps has made, and where they lie. */
  public Samples after(Chain chain, Rows filtered, boolean inFloats) {
    return new Samples(
        filtered, type, axes, mark, gappy, inFloats, chain.maps(), scale, description);
  }

  /**
   * Returns where the samples lie in the input along an axis; a negative one counts from the last.
   */
  public AxisMap map(int axis) {
    return maps.get(axis < 0 ? maps.size() + axis : axis);
  }

  /** Returns how many there are. */
  public double count() {
    return (double) rows.rows() * rows.width();
  }

  /** Returns a copy that may have gaps, or is known to have none. */
  public Samples withGaps(boolean possible) {
    return new Samples(rows, type, axes, mark, possible, single, maps, scale, description);
  }
}
