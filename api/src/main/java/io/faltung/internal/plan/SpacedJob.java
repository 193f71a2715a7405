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
import org.jspecify.annotations.Nullable;

/**
 * A job as a caller gives it. On each axis, output i takes the samples u and taps v for which
 * {@code u × upsample + v × dilation = i × stride + start}.
 *
 * @param <A> the array
 * @param domain the semiring
 * @param geometry the shapes of the signal and the kernel as they are stored, and which outputs are
 *     wanted
 * @param spacing how far apart taps and samples lie
 * @param kernel the taps
 * @param approach the method that the caller has forced, or AUTO
 */
public record SpacedJob<A>(
    Domain<A> domain, Geometry geometry, Spacing spacing, KernelForm<A> kernel, Approach approach) {

  /**
   * One way to upsample, with no dilation.
   *
   * @param <A> the array
   */
  public interface Algorithm<A> {
    /** Returns an offer, or null if this does not apply or one phase at a time would do better. */
    @Nullable Candidate<A> consider(SpacedJob<A> job);
  }

  /** Chooses an algorithm and prepares it. */
  public Planner.Choice<A> plan() {
    if (geometry.outputs() == 0 || Shapes.volume(geometry.kernel()) == 0) {
      return Planner.nothing(domain, geometry.outputs(), kernel.arrays().get(0));
    }
    if (approach == Approach.REFERENCE
        || (spacing.dilates() && geometry.clipped() && !zeroAbsorbsEveryTap())) {
      return new Planner.Choice<>(
          kernel.reference(domain, geometry, spacing), () -> "REFERENCE: the generic definition");
    }
    if (leavesFullResult()) {
      return geometry.clipped() ? withinFullResult() : Polyphase.plan(this, true);
    }
    if (!spacing.dilates() && !spacing.upsamples()) {
      return kernel.plan(domain, geometry, approach);
    }
    for (Algorithm<A> algorithm :
        spacing.dilates() ? List.<Algorithm<A>>of() : domain.upsampling()) {
      Candidate<A> offer = algorithm.consider(this);
      if (offer != null) {
        return Planner.choose(offer);
      }
    }
    return Polyphase.plan(this, spacing.dilates());
  }

  /** Returns the outputs on an axis that lie within the full result. */
  private KernelForm.Run inside(int axis) {
    int outputs = geometry.output()[axis];
    if (axis == geometry.rank() - 1 && kernel instanceof KernelForm.Channels) {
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

  private boolean leavesFullResult() {
    boolean leaves = false;
    for (int axis = 0; axis < geometry.rank(); axis++) {
      leaves |= inside(axis).count() < geometry.output()[axis];
    }
    return leaves;
  }

  /** Plans a window whose outputs outside the full result have no term. */
  private Planner.Choice<A> withinFullResult() {
    List<KernelForm.Run> runs = IntStream.range(0, geometry.rank()).mapToObj(this::inside).toList();
    int[] shape = runs.stream().mapToInt(KernelForm.Run::count).toArray();
    Planner.Choice<A> zeros = Planner.nothing(domain, geometry.outputs(), kernel.arrays().get(0));
    if (Shapes.volume(shape) == 0) {
      return zeros;
    }
    int[] start = geometry.start().clone();
    Arrays.setAll(start, axis -> start[axis] + runs.get(axis).first() * geometry.stride()[axis]);
    Geometry part =
        new Geometry(
            geometry.signal(), geometry.kernel(), start, geometry.stride(), shape, Boundary.ZERO);
    Planner.Choice<A> inner = new SpacedJob<>(domain, part, spacing, kernel, approach).plan();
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

  /** Dilated jobs pad the signal, which only the definition can do without. */
  private boolean zeroAbsorbsEveryTap() {
    return kernel.arrays().stream().allMatch(new Boxed<>(domain.elements())::absorbs);
  }
}
