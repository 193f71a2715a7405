package io.faltung.batch.internal.spec;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * How far apart a file's samples lie.
 *
 * @param steps along each axis that is filtered, slowest first; none if the file does not say
 * @param angular whether they are degrees, and not metres
 * @param unit the size of the file's own unit; zero if the steps are only those of a print
 */
public record Spacing(double[] steps, boolean angular, double unit) implements Serializable {
  /** The file does not say. */
  public static final Spacing UNKNOWN = new Spacing(new double[0], false, 0);

  /**
   * Returns steps in a unit of this name; they are unknown unless that is known and all are above
   * zero.
   */
  public static Spacing of(String unit, double... steps) {
    double size = size(unit);
    double[] scaled = Arrays.stream(steps).map(step -> Math.abs(step) * size).toArray();
    return Arrays.stream(scaled).allMatch(step -> step > 0 && Double.isFinite(step))
        ? new Spacing(scaled, isAngle(unit), size)
        : UNKNOWN;
  }

  /** Returns the same steps, of a file whose unit has this size. */
  public Spacing withUnit(double size) {
    return new Spacing(steps, angular, size);
  }

  /** Returns these for data that has so many samples for each of the file's, on each axis. */
  public Spacing zoomed(double[] zooms) {
    double[] closer = new double[steps.length];
    Arrays.setAll(closer, axis -> steps[axis] / zooms[axis]);
    return new Spacing(closer, angular, unit);
  }

  /** Returns the steps in the file's own unit; none if it has none. */
  public double[] inOwnUnit() {
    return unit > 0 ? Arrays.stream(steps).map(step -> step / unit).toArray() : new double[0];
  }

  /** Tells whether these are three lengths. */
  public boolean hasDepth() {
    return steps.length == 3 && !angular;
  }

  /**
   * Tells whether two files both say how far apart their samples lie, and disagree on an axis that
   * they share.
   */
  public boolean differsFrom(Spacing other) {
    return unit > 0
        && other.unit > 0
        && angular == other.angular
        && IntStream.rangeClosed(1, Math.min(steps.length, other.steps.length))
            .anyMatch(
                back ->
                    Math.abs(
                            steps[steps.length - back] / other.steps[other.steps.length - back] - 1)
                        > 0.02);
  }

  /** Tells whether a unit is one of angle. */
  public static boolean isAngle(String unit) {
    return unit.matches("(?i)deg.*|arc.*|mas|rad");
  }

  /** Returns a unit in metres or degrees, or NaN. */
  public static double size(String unit) {
    return switch (unit.toLowerCase(Locale.ROOT)) {
      case "nm" -> 1e-9;
      case "um", "µm", "μm", "\\u00b5m", "micron", "microns" -> 1e-6;
      case "mm" -> 1e-3;
      case "cm" -> 1e-2;
      case "in", "inch" -> 0.0254;
      case "ft" -> 0.3048;
      case "m", "meter", "metre", "deg", "degree", "degrees" -> 1;
      case "km" -> 1e3;
      case "rad" -> 180 / Math.PI;
      case "arcmin" -> 1 / 60.0;
      case "arcsec" -> 1 / 3600.0;
      case "mas" -> 1 / 3.6e6;
      default -> Double.NaN;
    };
  }
}
