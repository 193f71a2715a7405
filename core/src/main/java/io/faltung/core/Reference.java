package io.faltung.core;

import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import java.util.ArrayList;
import java.util.List;

/** The definition of convolution. Every fast path is tested against it. */
public final class Reference {
  private Reference() {}

  /**
   * Returns a box of {@code out[w] = ⊕ over v of signal[w − v] ⊗ kernel[v]}, in row-major order.
   *
   * @param semiring the arithmetic; the signal's value is always the left factor
   * @param signal the samples
   * @param kernel the taps, with as many axes as the signal
   * @param boundary the signal beyond its edges; a constant must be a {@code T}
   * @param from the first w on each axis
   * @param shape the number of outputs on each axis
   */
  public static <T> List<T> convolve(
      Semiring<T> semiring,
      Grid<T[]> signal,
      Grid<T[]> kernel,
      Boundary boundary,
      int[] from,
      int[] shape) {
    int[] n = signal.shape();
    int[] m = kernel.shape();
    Shapes.requireRank("kernel", m, n.length);
    Shapes.requireRank("window", from, n.length);
    Shapes.requireRank("window", shape, n.length);
    @SuppressWarnings("unchecked")
    T outside = (T) boundary.value();

    List<T> out = new ArrayList<>();
    int[] w = new int[n.length];
    int[] v = new int[n.length];
    for (int left = Shapes.size(shape); left > 0; left--, Shapes.advance(w, shape)) {
      Workers.checkInterrupt();
      T sum = semiring.zero();
      for (T tap : kernel.data()) {
        int u = 0;
        for (int axis = 0; axis < n.length && u >= 0; axis++) {
          int source = boundary.source((long) from[axis] + w[axis] - v[axis], n[axis]);
          u = source < 0 ? -1 : u * n[axis] + source;
        }
        T sample = u < 0 ? outside : signal.data()[u];
        if (sample != null) {
          sum = semiring.plus(sum, semiring.times(sample, tap));
        }
        Shapes.advance(v, m);
      }
      out.add(sum);
    }
    return out;
  }
}
