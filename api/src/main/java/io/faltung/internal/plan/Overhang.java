package io.faltung.internal.plan;

import io.faltung.core.Boundary;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Span;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Plans a job whose window reaches outside the full result. */
final class Overhang {
  private Overhang() {}

  /** Returns the outputs on an axis that lie within the full result. */
  private static KernelForm.Run inside(Job<?> job, int axis) {
    Geometry geometry = job.geometry();
    Spacing spacing = job.spacing();
    int outputs = geometry.output()[axis];
    if (axis == geometry.rank() - 1 && job.form() instanceof KernelForm.Channels) {
      return new KernelForm.Run(0, 1, outputs);
    }
    long full =
        Span.fullLength(
            Spacing.span(geometry.signal(), spacing.upsample())[axis],
            Spacing.span(geometry.kernel(), spacing.dilation())[axis]);
    long start = geometry.start()[axis];
    int stride = geometry.stride()[axis];
    long first = Math.max(0, -Math.floorDiv(start, stride));
    long end = Math.min(outputs, -Math.floorDiv(start - full, stride));
    return new KernelForm.Run((int) first, 1, (int) Math.max(0, end - first));
  }

  static boolean isIn(Job<?> job) {
    Geometry geometry = job.geometry();
    boolean leaves = false;
    for (int axis = 0; axis < geometry.rank(); axis++) {
      leaves |= inside(job, axis).count() < geometry.output()[axis];
    }
    return leaves;
  }

  /**
   * Under a zero boundary, the outputs outside have no term. Under any other, the signal is padded.
   */
  static <A> Planner.Choice<A> plan(Job<A> job) {
    Geometry geometry = job.geometry();
    if (!geometry.clipped()) {
      return Polyphase.plan(job, true);
    }
    List<KernelForm.Run> runs =
        IntStream.range(0, geometry.rank()).mapToObj(axis -> inside(job, axis)).toList();
    int[] shape = runs.stream().mapToInt(KernelForm.Run::count).toArray();
    Planner.Choice<A> zeros = Planner.nothing(job);
    if (Shapes.volume(shape) == 0) {
      return zeros;
    }
    int[] start = geometry.start().clone();
    Arrays.setAll(start, axis -> start[axis] + runs.get(axis).first() * geometry.stride()[axis]);
    Geometry part =
        new Geometry(
            geometry.signal(), geometry.kernel(), start, geometry.stride(), shape, Boundary.ZERO);
    Planner.Choice<A> inner = Planner.plan(job.on(part, job.form()).spaced(job.spacing()));
    UnaryOperator<Layout> cut =
        all -> {
          Layout layout = all;
          for (int axis = 0; axis < shape.length; axis++) {
            layout = layout.range(axis, runs.get(axis).first(), shape[axis]);
          }
          return layout;
        };
    return new Planner.Choice<>(
        (signal, sink, threads) -> {
          zeros.runner().convolve(signal, sink, threads);
          inner.runner().convolve(signal, sink.view(geometry.output(), cut), threads);
        },
        inner.explanation());
  }
}
