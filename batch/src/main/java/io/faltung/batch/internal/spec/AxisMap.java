package io.faltung.batch.internal.spec;

/**
 * Where a result's samples lie along one axis of the input.
 *
 * @param shift the place of the input on which the first sample's centre lies, where the centre of
 *     the input's first is 0
 * @param zoom how many samples there are for each of the input's
 */
public record AxisMap(double shift, double zoom) {
  /** That of samples which lie where the input's do. */
  public static final AxisMap SAME = new AxisMap(0, 1);

  /** Returns that of an axis whose outer edges stay, and whose length changes. */
  public static AxisMap resized(long from, long to) {
    return from == to
        ? SAME
        : new AxisMap(((double) from / (double) to - 1) / 2, (double) to / (double) from);
  }

  /** Tells whether any sample lies elsewhere than the input's of its index. */
  public boolean moves() {
    return shift != 0 || zoom != 1;
  }

  /** Returns the distance between samples, in those of the input. */
  public double step() {
    return 1 / zoom;
  }

  /** Returns where the first sample's outer edge lies, where that of the input's first is 0. */
  public double edge() {
    return shift + (1 - step()) / 2;
  }

  /**
   * Returns a place of the input in the result's samples, where both count from the first centre.
   */
  public double fromCentre(double place) {
    return (place - shift) * zoom;
  }

  /** The same, where both count from the outer edge. */
  public double fromEdge(double place) {
    return (place - edge()) * zoom;
  }

  /** Returns the map of a step that follows this one. */
  public AxisMap then(AxisMap next) {
    return new AxisMap(shift + next.shift / zoom, zoom * next.zoom);
  }
}
