package io.faltung.internal.plan;

import io.faltung.core.internal.Geometry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A full product that is a little longer than a power of two. In a transform of that size its last
 * outputs would wrap onto its first. But those two ends depend only on the ends of the inputs, so
 * each is a small job, and the middle then fits.
 */
public final class EndsApart<A> implements Algorithm<A> {
  /** A shorter product is not worth planning three times. */
  private static final int SHORTEST = 1 << 10;

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    int length = g.output()[0];
    int size = Integer.highestOneBit(length);
    int excess = length - size;
    boolean full =
        g.rank() == 1
            && g.clipped()
            && !g.strided()
            && g.start()[0] == 0
            && length == g.signal()[0] + g.kernel()[0] - 1;
    if (!full
        || size < SHORTEST
        || excess == 0
        || excess > size / 4
        || 8L * g.taps() < size
        || !job.wants(Approach.FFT, 0)) {
      return null;
    }
    Job<A> others = job.without(this);
    Candidate<A> middle = Planner.cheapest(others.on(window(g, excess, size), job.form()));
    return new Candidate<>(
        middle.approach(),
        () -> "the ends apart, and between them " + middle.description().get(),
        middle.nanos() * (1 + 5.0 * excess / size)
            + 4 * Cost.LAYOUT.nanos()
            + 4 * Cost.SETUP.nanos(),
        () -> {
          Runner<A> head =
              Planner.planAdjacent(others.on(window(g, 0, excess), job.form())).runner();
          Runner<A> tail =
              Planner.planAdjacent(others.on(window(g, size, length), job.form())).runner();
          Runner<A> rest = middle.prepare().get();
          return Runner.inTurn(
              (signal, sink) ->
                  List.of(
                      new Runner.Call<>(
                          head, signal, sink.view(g.output(), all -> all.range(0, 0, excess))),
                      new Runner.Call<>(
                          rest,
                          signal,
                          sink.view(g.output(), all -> all.range(0, excess, size - excess))),
                      new Runner.Call<>(
                          tail, signal, sink.view(g.output(), all -> all.range(0, size, excess)))));
        });
  }

  private static Geometry window(Geometry g, int from, int to) {
    return new Geometry(
        g.signal(), g.kernel(), new int[] {from}, new int[] {to - from}, g.boundary());
  }
}
