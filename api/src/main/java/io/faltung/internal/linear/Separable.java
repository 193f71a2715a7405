package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Factor;
import io.faltung.internal.plan.FactorJob;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Planner;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds that a kernel which is written out is an outer product, and offers it as its factors.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record Separable<A>(RealStorage<A> type) implements Algorithm<A> {
  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    int axes = 0;
    double taps = 0;
    for (int length : g.kernel()) {
      axes += length > 1 ? 1 : 0;
      taps += length > 1 ? Math.min(length, 32) : 0;
    }
    double search = Cost.PREPARE_TAP.nanos() * g.taps() + Cost.SETUP.nanos();
    double atLeast =
        search
            + g.outputs()
                * (Cost.TRAFFIC.nanos() + taps * Cost.MULTIPLY_ADD.nanos() / Stencil.lanes(type));
    if (axes < 2 || !job.wants(Approach.AUTO, atLeast) || !cornersAgree(job)) {
      return null;
    }
    List<Factor<A>> factors = RankOne.factors(type, job.kernel(), g.kernel());
    if (factors == null) {
      return null;
    }
    Candidate<A> rival = job.best();
    Candidate<A> best =
        Planner.guarded(
            new FactorJob<>(
                job.domain(),
                g,
                factors,
                Approach.AUTO,
                rival == null ? Double.POSITIVE_INFINITY : rival.nanos()));
    return best == null
        ? null
        : new Candidate<>(
            best.approach(), best.description(), best.nanos() + search, best.prepare());
  }

  /** One minor rules out most kernels, at no cost. */
  private boolean cornersAgree(Job<A> job) {
    int last = job.geometry().taps() - 1;
    int across = last / job.geometry().kernel()[0];
    double straight = type.get(job.kernel(), 0) * type.get(job.kernel(), last);
    double crossed = type.get(job.kernel(), across) * type.get(job.kernel(), last - across);
    return !(Math.abs(straight - crossed) > 1e-3 * Math.abs(straight));
  }
}
