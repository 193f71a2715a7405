package io.faltung.internal.tropical;

import io.faltung.core.Arithmetic;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Mover;
import io.faltung.internal.element.TropicalElements;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Runner;
import org.jspecify.annotations.Nullable;

/**
 * A tropical kernel whose taps, zeros aside, are all one value: a moving extremum, then one
 * product.
 */
public record FlatKernel<A>(TropicalElements<A> type) implements Algorithm<A> {
  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    if (!job.wants(Approach.AUTO, 2 * Cost.SETUP.nanos())) {
      return null;
    }
    int first = -1;
    for (int tap = 0; tap < g.taps(); tap++) {
      if (!type.isZero(job.kernel(), tap)) {
        first = first < 0 ? tap : first;
        if (!type.same(job.kernel(), tap, job.kernel(), first)) {
          return null;
        }
      }
    }
    if (first < 0) {
      return null;
    }
    Mover<A, A> height = type.times(job.kernel(), first);
    MovingExtrema<A, ?> extrema =
        new MovingExtrema<>(
            g,
            type.support(job.kernel(), g.taps()),
            job.storage(),
            type.keys(),
            type.arithmetic() == Arithmetic.MIN_PLUS);
    return new Candidate<>(
        Approach.AUTO,
        () -> "flat, " + extrema,
        extrema.nanos() + (height == null ? 0 : Cost.SCALAR_TERM.nanos() * g.outputs()),
        () ->
            Runner.tiled(
                extrema.tiling(),
                tile -> {
                  extrema.computeTile(tile);
                  if (height != null) {
                    tile.write(height, tile.out, tile.outAt, tile.outStrides);
                  }
                }));
  }
}
