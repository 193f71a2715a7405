package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Planner;
import org.jspecify.annotations.Nullable;

/**
 * A plain loop, for jobs so short that anything cleverer would cost more than it saves.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record NestedLoop<A>(RealStorage<A> type) implements Algorithm<A> {
  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    if (!Planner.isShort(g)) {
      return null;
    }
    A zero = type.allocate(1);
    return new Candidate<>(
        Approach.DIRECT,
        () -> "a plain loop",
        0,
        () ->
            (signal, sink, threads) ->
                sink.fill(
                    g.outputs(),
                    out -> {
                      type.move(zero, 0, 0, out, 0, g.outputs());
                      int n = g.signal()[0];
                      type.addTerms(
                          signal.whole(n),
                          n,
                          job.kernel(),
                          g.taps(),
                          g.start()[0],
                          out,
                          g.outputs());
                    }));
  }
}
