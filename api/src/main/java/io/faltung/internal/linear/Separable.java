package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Factor;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.KernelForm;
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
  public boolean takes(Job<A> job) {
    return job.form() instanceof KernelForm.Written;
  }

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    int axes = 0;
    int longest = 0;
    double taps = 0;
    for (int axis = 0; axis < g.rank(); axis++) {
      int length = g.kernel()[axis];
      axes += length > 1 ? 1 : 0;
      taps += length > 1 ? Math.min(length, 32) : 0;
      longest = length > g.kernel()[longest] ? axis : longest;
    }
    if (axes < 2) {
      // A line of taps is its own factor, which only upsampling has a use for.
      return job.isPlain() ? null : offer(job, List.of(new Factor<>(longest, job.kernel())), 0);
    }
    double search = Cost.PREPARE_TAP.nanos() * g.taps() + Cost.SETUP.nanos();
    double atLeast =
        search
            + g.outputs()
                * (Cost.TRAFFIC.nanos() + taps * Cost.MULTIPLY_ADD.nanos() / Stencil.lanes(type));
    List<Factor<A>> factors =
        job.wants(Approach.AUTO, atLeast) && cornersAgree(job)
            ? RankOne.factors(type, job.kernel(), g.kernel())
            : null;
    return factors == null ? null : offer(job, factors, search);
  }

  private @Nullable Candidate<A> offer(Job<A> job, List<Factor<A>> factors, double search) {
    Candidate<A> best = Planner.cheapestIfAny(job.as(new KernelForm.Factors<>(factors)));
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
