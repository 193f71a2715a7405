package io.faltung.core;

import io.faltung.core.internal.Axes;
import io.faltung.core.internal.BoundaryRuns;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntBinaryOperator;

/** The definition of convolution. Every fast path is tested against it. */
public final class Reference {
  private Reference() {}

  /**
   * Where taps, samples and outputs lie. Each array has an entry for each axis of the kernel.
   *
   * @param axes the signal's axis that it lies along
   * @param stride the distance from one w to the next
   * @param dilation the distance from one tap to the next
   * @param upsample the distance from one sample to the next
   */
  public record Spacing(int[] axes, int[] stride, int[] dilation, int[] upsample) {
    /** Returns that of an ordinary convolution along every axis. */
    public static Spacing adjacent(int rank) {
      return new Spacing(
          Axes.all(rank).along(), Shapes.ones(rank), Shapes.ones(rank), Shapes.ones(rank));
    }
  }

  /**
   * Returns a box of {@code out[w] = ⊕ of signal[u] ⊗ kernel[v]} over the u and v for which {@code
   * u × upsample + v × dilation = w}. They are in row-major order.
   *
   * @param semiring the arithmetic; the signal's value is always the left factor
   * @param boundary what the signal holds at any u beyond its edges; a constant must be a {@code T}
   * @param from the first w on each axis of the signal
   * @param shape the number of outputs on each
   */
  public static <T> List<T> convolve(
      Semiring<T> semiring,
      Grid<T[]> signal,
      Grid<T[]> kernel,
      Boundary boundary,
      int[] from,
      int[] shape,
      Spacing spacing) {
    int[] n = signal.shape();
    int[] m = kernel.shape();
    Axes along = Axes.of(spacing.axes);
    int[] zeros = new int[n.length];
    int[] step = along.lift("stride", spacing.stride, Shapes.ones(n.length));
    int[] dilation = along.lift("dilation", spacing.dilation, Shapes.ones(n.length));
    int[] upsample = along.lift("upsampling", spacing.upsample, Shapes.ones(n.length));
    Shapes.requireRank("window", from, n.length);
    Shapes.requireRank("window", shape, n.length);
    @SuppressWarnings("unchecked")
    T outside = (T) boundary.value();
    List<T> out = new ArrayList<>();
    int[] i = new int[n.length];
    int[] j = new int[m.length];
    for (int left = Shapes.size(shape); left > 0; left--, Shapes.advance(i, shape)) {
      Workers.checkInterrupt();
      T sum = semiring.zero();
      for (T tap : kernel.data()) {
        int[] v = along.lift("kernel's index", j, zeros);
        int u = 0;
        boolean meets = true;
        for (int axis = 0; axis < n.length; axis++) {
          long position =
              from[axis] + (long) i[axis] * step[axis] - (long) v[axis] * dilation[axis];
          meets &= position % upsample[axis] == 0;
          int source = BoundaryRuns.index(boundary, position / upsample[axis], n[axis]);
          u = source < 0 || u < 0 ? -1 : u * n[axis] + source;
        }
        T sample = u < 0 ? outside : signal.data()[u];
        if (meets && sample != null) {
          sum = semiring.plus(sum, semiring.times(sample, tap));
        }
        Shapes.advance(j, m);
      }
      out.add(sum);
    }
    return out;
  }

  /**
   * Returns {@code out[w] = ⊕ of a[u] ⊗ b[v]} over the u and v that meet at w, for inputs of one
   * length.
   *
   * @param meet gives w, or a negative number for a pair that is dropped
   */
  public static <T> List<T> convolve(
      Semiring<T> semiring, List<T> a, List<T> b, IntBinaryOperator meet) {
    List<T> out = new ArrayList<>(Collections.nCopies(a.size(), semiring.zero()));
    for (int u = 0; u < a.size(); u++) {
      Workers.checkInterrupt();
      for (int v = 0; v < b.size(); v++) {
        int w = meet.applyAsInt(u, v);
        if (w >= 0) {
          out.set(w, semiring.plus(out.get(w), semiring.times(a.get(u), b.get(v))));
        }
      }
    }
    return out;
  }
}
