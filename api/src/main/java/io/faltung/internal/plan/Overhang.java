package io.faltung.internal.plan;

import io.faltung.core.Boundary;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Plans the jobs whose outputs near the edges must be made in another way than those inside. */
final class Overhang {
  private Overhang() {}

  /**
   * Returns the outputs on an axis that lie within the full result, and under all taps if so asked.
   */
  private static KernelForm.Run inside(Job<?> job, int axis, boolean allTaps) {
    Geometry geometry = job.geometry();
    Spacing spacing = job.spacing();
    int outputs = geometry.output()[axis];
    if (axis == geometry.rank() - 1 && job.form() instanceof KernelForm.Channels) {
      return new KernelForm.Run(0, 1, outputs);
    }
    long taps = Spacing.span(geometry.kernel(), spacing.dilation())[axis];
    long full = Span.fullLength(Spacing.span(geometry.signal(), spacing.upsample())[axis], taps);
    long margin = allTaps ? taps - 1 : 0;
    long start = geometry.start()[axis];
    int stride = geometry.stride()[axis];
    long first = Math.min(outputs, Math.max(0, -Math.floorDiv(start - margin, stride)));
    long end = Math.min(outputs, -Math.floorDiv(start - full + margin, stride));
    return new KernelForm.Run((int) first, 1, (int) Math.max(0, end - first));
  }

  /** Tells whether the window reaches outside the full result. */
  static boolean isIn(Job<?> job) {
    Geometry geometry = job.geometry();
    boolean leaves = false;
    for (int axis = 0; axis < geometry.rank(); axis++) {
      leaves |= inside(job, axis, false).count() < geometry.output()[axis];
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
    int[] first = new int[geometry.rank()];
    int[] shape = new int[geometry.rank()];
    Arrays.setAll(first, axis -> inside(job, axis, false).first());
    Arrays.setAll(shape, axis -> inside(job, axis, false).count());
    return inTurn(List.of(Planner.nothing(job), part(job, first, shape, Planner::plan)));
  }

  /**
   * Plans a dilated job with a tap, such as NaN, that zero does not absorb. Phases pad the signal,
   * so they make only the outputs that meet no padding, and the definition makes the border.
   */
  static <A> Planner.Choice<A> borderApart(Job<A> job) {
    int[] shape = job.geometry().output().clone();
    int[] first = new int[shape.length];
    List<Planner.Choice<A>> parts = new ArrayList<>();
    for (int axis = 0; axis < shape.length; axis++) {
      KernelForm.Run run = inside(job, axis, true);
      int end = run.first() + run.count();
      parts.add(part(job, first.clone(), Shapes.with(shape, axis, run.first()), Overhang::border));
      parts.add(
          part(
              job,
              Shapes.with(first, axis, end),
              Shapes.with(shape, axis, shape[axis] - end),
              Overhang::border));
      first[axis] = run.first();
      shape[axis] = run.count();
    }
    parts.add(part(job, first, shape, inner -> Polyphase.plan(inner, true)));
    return inTurn(parts);
  }

  /**
   * Plans the definition on just the samples that a job's outputs reach, since it copies them all.
   */
  private static <A> Planner.Choice<A> border(Job<A> job) {
    Geometry g = job.geometry();
    long[] taps = Spacing.span(g.kernel(), job.spacing().dilation());
    int[] first = new int[g.rank()];
    int[] samples = g.signal().clone();
    int[] start = g.start().clone();
    for (int axis = 0;
        axis < g.rank() - (job.form() instanceof KernelForm.Channels ? 1 : 0);
        axis++) {
      int apart = job.spacing().upsample()[axis];
      long last = start[axis] + (g.output()[axis] - 1L) * g.stride()[axis];
      int end = (int) Math.min(samples[axis], Math.max(0, last) / apart + 1);
      first[axis] = (int) Math.max(0, Math.min(end - 1, (start[axis] - taps[axis]) / apart));
      samples[axis] = end - first[axis];
      start[axis] -= first[axis] * apart;
    }
    Planner.Choice<A> inner =
        Planner.byDefinition(
            job.on(
                    new Geometry(samples, g.kernel(), start, g.stride(), g.output(), Boundary.ZERO),
                    job.form())
                .spaced(job.spacing()));
    return new Planner.Choice<>(
        (signal, sink, threads) ->
            inner.runner().convolve(signal.view(g.signal(), box(first, samples)), sink, threads),
        inner.explanation());
  }

  private static UnaryOperator<Layout> box(int[] first, int[] shape) {
    return all -> {
      Layout layout = all;
      for (int axis = 0; axis < shape.length; axis++) {
        layout = layout.range(axis, first[axis], shape[axis]);
      }
      return layout;
    };
  }

  /** Plans a box of a clipped job's outputs. */
  private static <A> Planner.Choice<A> part(
      Job<A> job, int[] first, int[] shape, Function<Job<A>, Planner.Choice<A>> planner) {
    if (Shapes.volume(shape) == 0) {
      return new Planner.Choice<>(
          (signal, sink, threads) -> {}, () -> "no output has all its terms");
    }
    Geometry whole = job.geometry();
    int[] start = whole.start().clone();
    Arrays.setAll(start, axis -> start[axis] + first[axis] * whole.stride()[axis]);
    Geometry box =
        new Geometry(whole.signal(), whole.kernel(), start, whole.stride(), shape, Boundary.ZERO);
    Planner.Choice<A> inner = planner.apply(job.on(box, job.form()).spaced(job.spacing()));
    return new Planner.Choice<>(
        (signal, sink, threads) ->
            inner.runner().convolve(signal, sink.view(whole.output(), box(first, shape)), threads),
        inner.explanation());
  }

  /** Runs the parts in order. The last explains them. */
  private static <A> Planner.Choice<A> inTurn(List<Planner.Choice<A>> parts) {
    return new Planner.Choice<>(
        (signal, sink, threads) ->
            parts.forEach(part -> part.runner().convolve(signal, sink, threads)),
        parts.get(parts.size() - 1).explanation());
  }
}
