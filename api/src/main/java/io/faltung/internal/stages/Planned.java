package io.faltung.internal.stages;

import io.faltung.core.Boundary;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.internal.pipeline.Edge;
import io.faltung.internal.pipeline.Patch;
import io.faltung.internal.pipeline.Stage;
import io.faltung.internal.pipeline.Worker;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Planner;
import io.faltung.internal.plan.Runner;
import java.nio.IntBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A convolution by whichever algorithm the planner chooses for each box: an FFT, running extrema,
 * or a sum in a caller's own semiring.
 */
final class Planned<A> extends Stage<A> {
  /** Boxes have a few geometries, unless a caller asks for ever new ones. */
  private static final int MOST_PLANS = 32;

  private final Taps<A> taps;
  private final Edge<A> edge;
  private final double tolerance;
  private final boolean clipped;
  private final Map<List<IntBuffer>, Runner<A>> plans = new ConcurrentHashMap<>();

  Planned(Stage<A> input, Taps<A> taps, Edge<A> edge, double tolerance) {
    super(taps.output, List.of(input));
    this.taps = taps;
    this.edge = edge;
    this.tolerance = tolerance;
    clipped = edge.boundary().equals(Boundary.ZERO);
  }

  @Override
  protected long first(int input, int axis, long from, long end) {
    KernelAxis along = taps.along(axis);
    return along == null
        ? from
        : leavesEdges(along, from, end)
            ? within(axis, along.firstSample(from))
            : along.firstSample(from);
  }

  @Override
  protected long end(int input, int axis, long from, long end) {
    KernelAxis along = taps.along(axis);
    if (along == null) {
      return end;
    }
    long after = along.lastSample(end - 1) + 1;
    return leavesEdges(along, from, end) ? within(axis, after) : after;
  }

  /**
   * Tells whether the algorithm is left to apply the boundary. It must be where terms are absent,
   * and can be where it has the whole axis, however far the kernel reaches beyond that.
   */
  private boolean leavesEdges(KernelAxis along, long from, long end) {
    return clipped
        || (along.firstSample(from) <= 0
            && along.lastSample(end - 1) + 1 >= inputs.get(0).shape[along.axis()]);
  }

  private long within(int axis, long position) {
    return Math.max(0, Math.min(position, inputs.get(0).shape[axis]));
  }

  @Override
  protected @Nullable Edge<A> edge(int input) {
    return clipped ? null : edge;
  }

  @Override
  protected double cost() {
    return Math.min(16, 2 + taps.count() / 4.0);
  }

  @Override
  protected boolean takesBands() {
    return false;
  }

  @Override
  protected void compute(List<Patch<A>> inputs, Patch<A> out, Worker<A> worker) {
    Patch<A> in = inputs.get(0);
    plan(in, out)
        .convolve(
            new Signal<>(worker.storage, in.data, edge.fill()).laidOut(in.layout()),
            new Sink<>(worker.storage, out.data, out.layout(), null, tolerance),
            worker.threads);
  }

  private Runner<A> plan(Patch<A> in, Patch<A> out) {
    int[] kernel = Shapes.ones(out.rank());
    int[] start = new int[out.rank()];
    int[] stride = Shapes.ones(out.rank());
    for (KernelAxis along : taps.axes) {
      int axis = along.axis();
      kernel[axis] = along.taps();
      start[axis] = (int) (along.lastSample(out.from[axis]) - in.from[axis]);
      stride[axis] = along.stride();
    }
    Geometry g =
        new Geometry(in.shape.clone(), kernel, start, stride, out.shape.clone(), edge.boundary());
    if (plans.size() > MOST_PLANS) {
      plans.clear();
    }
    return plans.computeIfAbsent(
        List.of(IntBuffer.wrap(g.signal()), IntBuffer.wrap(start), IntBuffer.wrap(g.output())),
        key ->
            Planner.plan(Job.of(taps.domain, g, taps.taps, taps.approach).within(tolerance))
                .runner());
  }
}
