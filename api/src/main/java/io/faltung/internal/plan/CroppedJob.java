package io.faltung.internal.plan;

import io.faltung.core.Boundary;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;

/**
 * The samples that a job reads, as a signal of their own with nothing beyond it. Algorithms that
 * work on a whole signal at once start from this, and so know no boundaries.
 *
 * @param original the job as it was given
 * @param from where the samples start in the original signal
 * @param geometry the same job on the cropped signal, with a zero boundary
 */
public record CroppedJob(Geometry original, long[] from, Geometry geometry) {
  /** Crops a job. */
  public static CroppedJob of(Geometry g) {
    long[] from = new long[g.rank()];
    int[] shape = new int[g.rank()];
    int[] start = new int[g.rank()];
    for (int axis = 0; axis < from.length; axis++) {
      int before = g.clipped() ? Math.min(0, g.before(axis)) : g.before(axis);
      int after = g.clipped() ? Math.min(0, g.after(axis)) : g.after(axis);
      from[axis] = -before;
      shape[axis] = Shapes.length((long) before + g.signal()[axis] + after);
      start[axis] = g.start()[axis] + before;
    }
    return new CroppedJob(
        g, from, new Geometry(shape, g.kernel(), start, g.stride(), g.output(), Boundary.ZERO));
  }

  /** Returns the number of samples. */
  public int size() {
    return Shapes.size(geometry.signal());
  }

  /** Copies the samples to the start of a target laid out with these strides. */
  public <A, B> void read(Signal<A> signal, Mover<A, B> mover, B target, int[] strides) {
    signal.read(original, from, geometry.signal(), mover, target, 0, strides);
  }
}
