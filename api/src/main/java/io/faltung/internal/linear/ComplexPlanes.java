package io.faltung.internal.linear;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Planner;
import io.faltung.internal.plan.Runner;
import org.jspecify.annotations.Nullable;

/**
 * Complex convolution as four real ones, which read and write their parts of the pairs in place.
 */
public record ComplexPlanes(Domain<double[]> real) implements Algorithm<double[]> {
  @Override
  public boolean transforms() {
    return true;
  }

  @Override
  public @Nullable Candidate<double[]> consider(Job<double[]> job) {
    if (job.best() != null && job.best().nanos() < Cost.SETUP.nanos() + Cost.LAYOUT.nanos()) {
      return null;
    }
    Candidate<double[]> re = plan(job, 0);
    Candidate<double[]> im = plan(job, 1);
    Approach approach = re.approach() == Approach.FFT ? Approach.FFT : im.approach();
    double nanos =
        2 * (re.nanos() + im.nanos()) + Cost.COMPLEX_OUTPUT.nanos() * job.geometry().outputs();
    return new Candidate<>(
        approach,
        () -> "four real convolutions, " + re.description().get(),
        nanos,
        () -> {
          Runner<double[]> byRe = Planner.prepare(re);
          Runner<double[]> byIm = Planner.prepare(im);
          return (signal, sink, threads) -> {
            byRe.convolve(part(signal, 0), part(sink, 0, 0), threads);
            byIm.convolve(part(signal, 1), part(sink, 0, -1), threads);
            byIm.convolve(part(signal, 0), part(sink, 1, 0), threads);
            byRe.convolve(part(signal, 1), part(sink, 1, 1), threads);
          };
        });
  }

  private Candidate<double[]> plan(Job<double[]> job, int part) {
    double[] plane = new double[job.geometry().taps()];
    reader(part).move(job.kernel(), 0, 1, plane, 0, plane.length);
    return Planner.cheapest(real, job.geometry(), plane, job.approach());
  }

  private static Signal<double[]> part(Signal<double[]> pairs, int part) {
    return new Signal<>(
        DoubleStorage.INSTANCE, pairs.data(), new double[] {pairs.fill()[part]}, reader(part));
  }

  private static Sink<double[]> part(Sink<double[]> pairs, int part, int sign) {
    return new Sink<>(DoubleStorage.INSTANCE, pairs.data(), pairs.at(), writer(part, sign));
  }

  private static Mover<double[], double[]> reader(int part) {
    return (pairs, from, step, plane, to, count) -> {
      for (int i = 0; i < count; i++) {
        plane[to + i] = pairs[2 * (from + i * step) + part];
      }
    };
  }

  /** Sets a part if the sign is zero, and otherwise adds or subtracts. */
  private static Mover<double[], double[]> writer(int part, int sign) {
    return (plane, from, step, pairs, to, count) -> {
      for (int i = 0, at = 2 * to + part; i < count; i++, at += 2) {
        pairs[at] = sign == 0 ? plane[from + i] : pairs[at] + sign * plane[from + i];
      }
    };
  }
}
