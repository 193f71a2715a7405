package io.faltung.batch.internal.steps;

import io.faltung.GapPolicy;
import io.faltung.Pipeline;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.Edges;
import io.faltung.batch.internal.spec.StepContext;
import io.faltung.batch.internal.spec.Taps;
import io.faltung.core.Mode;
import java.io.IOException;
import java.util.Arrays;

/**
 * How a kernel lies on a file's data: its axes, its boundary, which outputs there are, and what
 * becomes of gaps.
 *
 * @param taps the kernel's length on each of the step's axes
 * @param shifts how far the first output lies from the first sample, on each of them
 */
record Framing(StepContext context, int[] taps, double[] shifts, GapPolicy gaps) {

  /** Returns how many more rows the kernel reads than it gives. */
  int overlap() {
    return context.rowAxis() < 0 ? 0 : taps[context.rowAxis()] - 1;
  }

  /** Throws if the mode leaves no output of some data. */
  void requireOutputs(Rows source) throws IOException {
    Edges edges = context.edges();
    int[] lengths = Arrays.stream(context.axes()).map(axis -> source.shape()[axis]).toArray();
    for (int i = 0; i < taps.length; i++) {
      if (edges.mode() == Mode.VALID && taps[i] - 2 * edges.margin() > lengths[i]) {
        throw new IOException(
            "--mode valid needs a kernel no larger than the data, but "
                + Arrays.toString(taps)
                + " is larger than "
                + Arrays.toString(lengths));
      }
    }
  }

  /** Convolves by a kernel of this shape. */
  <A> Pipeline<A> convolve(Pipeline<A> input, Taps kernel, double tolerance) {
    Edges edges = context.edges();
    int[] anchor = new int[taps.length];
    Arrays.setAll(anchor, i -> edges.start(i, taps[i]) - (int) Math.ceil(shifts[i]));
    // No mode knows of a margin, so those outputs are cut from the full result.
    boolean cut = edges.margin() > 0 && edges.mode() != Mode.SAME;
    Pipeline<A> framed =
        input
            .axes(context.axes())
            .boundary(edges.boundary())
            .mode(cut ? Mode.FULL : edges.mode())
            .anchor(anchor)
            .gaps(gaps)
            .within(tolerance);
    Pipeline<A> result =
        kernel.isSeparable()
            ? framed.separable(kernel.factors().toArray(double[][]::new))
            : framed.convolve(kernel.written());
    if (!cut) {
      return result;
    }
    long[] full = result.shape();
    long[] from = new long[full.length];
    int[] shape = Arrays.stream(full).mapToInt(length -> Rows.length((double) length)).toArray();
    for (int i = 0; i < taps.length; i++) {
      int axis = context.axes()[i];
      from[axis] = Math.min(full[axis], edges.start(i, taps[i]));
      shape[axis] = (int) edges.length((int) input.shape()[axis], taps[i]);
    }
    return result.region(from, shape);
  }
}
