package io.faltung.internal.plan;

import io.faltung.core.internal.Shapes;

/**
 * How far apart a job's taps and its samples lie, on each axis of the signal.
 *
 * @param dilation from one tap to the next
 * @param upsample from one sample to the next
 */
public record Spacing(int[] dilation, int[] upsample) {

  /** Returns the spacing in which both are adjacent. */
  public static Spacing none(int rank) {
    return new Spacing(Shapes.ones(rank), Shapes.ones(rank));
  }

  /** Tells whether any taps lie apart. */
  public boolean dilates() {
    return Shapes.volume(dilation) > 1;
  }

  /** Tells whether any samples lie apart. */
  public boolean upsamples() {
    return Shapes.volume(upsample) > 1;
  }

  /** Returns how many places a box spans when its elements lie this far apart. */
  public static long[] span(int[] shape, int[] apart) {
    long[] span = new long[shape.length];
    for (int axis = 0; axis < span.length; axis++) {
      span[axis] = Math.max(0, (shape[axis] - 1L) * apart[axis] + 1);
    }
    return span;
  }
}
