package io.faltung.internal.direct;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Planner;
import io.faltung.internal.plan.Runner;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * For rows too short to fill vectors, as in a batch of tiny pictures. The same job is done on views
 * whose last axis is the longest, at the price of moving every sample singly.
 */
public final class LongAxisLast<A> implements Algorithm<A> {
  private static final int WIDEST_ROW = 12;
  private static final int SHORTEST_AXIS = 128;

  /** About what it takes to read a sample and write an output across their rows. */
  private static final double MOVE_NANOS = 1.5;

  /** The same where neighbours on the long axis are too far apart to share a cache line. */
  private static final double FAR_MOVE_NANOS = 5;

  private static final int CACHE_LINE_ELEMENTS = 8;

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry whole = job.geometry();
    int[] output = whole.output();
    if ((long) output[whole.rowAxis()] * whole.channels() > WIDEST_ROW
        || !job.wants(Approach.AUTO, MOVE_NANOS * whole.outputs())) {
      return null;
    }
    Geometry g = whole.withoutIdleTaps();
    int longest = IntStream.range(0, g.rank()).reduce(0, (a, b) -> output[b] > output[a] ? b : a);
    if (output[longest] < SHORTEST_AXIS || g.taps() == 0) {
      return null;
    }
    int[] order =
        IntStream.concat(
                IntStream.range(0, g.rank()).filter(axis -> axis != longest), IntStream.of(longest))
            .toArray();
    UnaryOperator<int[]> turn = values -> IntStorage.INSTANCE.picked(values, order);
    UnaryOperator<Layout> view =
        layout ->
            new Layout(layout.offset(), turn.apply(layout.shape()), turn.apply(layout.strides()));
    Geometry turned =
        new Geometry(
            turn.apply(g.signal()),
            turn.apply(g.kernel()),
            turn.apply(g.start()),
            turn.apply(g.stride()),
            turn.apply(output),
            g.boundary());
    A kernel = job.storage().allocateLike(job.kernel(), g.taps());
    job.storage()
        .moveBox(
            turned.kernel(),
            Planner.cropped(job.storage(), job.kernel(), whole, g),
            0,
            turn.apply(Shapes.strides(g.kernel())),
            kernel,
            0,
            Shapes.strides(turned.kernel()));
    Candidate<A> inner = Planner.cheapest(job.without(this).on(turned, kernel));
    boolean far = Shapes.strides(output)[longest] > CACHE_LINE_ELEMENTS;
    return new Candidate<>(
        inner.approach(),
        () -> "with the longest axis last: " + inner.description().get(),
        inner.nanos() + (far ? FAR_MOVE_NANOS : MOVE_NANOS) * g.outputs(),
        () -> {
          Runner<A> runner = inner.prepare().get();
          return (signal, sink, threads) ->
              runner.convolve(signal.view(g.signal(), view), sink.view(output, view), threads);
        });
  }
}
