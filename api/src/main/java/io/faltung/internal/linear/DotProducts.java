package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.internal.direct.OutputByOutput;
import io.faltung.internal.element.RunningSum;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.SumProductLeaves;

/**
 * One dot product an output: for a few lags of a long correlation, and for kernels that are not
 * finite.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record DotProducts<A>(RealStorage<A> type) implements Algorithm<A> {
  @Override
  public Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    double term = Cost.DOT_VECTOR.nanos() / Providers.lanes(type.bytes());
    term += OutputByOutput.runAxis(g) < g.rank() - 1 ? Cost.SCALAR_TERM.nanos() / 2 : 0;
    double tail = Cost.RUN_OF_TERMS.nanos() / Math.max(20, g.kernel()[OutputByOutput.runAxis(g)]);
    return OutputByOutput.offer(
        job, () -> new LaneSums<>(type), term + tail, "a dot product for each output");
  }

  /** Returns what computes a job's tiles in this way. */
  OutputByOutput<A> tiles(Job<A> job) {
    return new OutputByOutput<>(job, () -> new LaneSums<>(type));
  }

  private static final class LaneSums<A> implements RunningSum<A> {
    private static final int RUN = 256;

    private final RealStorage<A> type;
    private final SumProductLeaves<A> leaves;
    private final A lanes;
    private final A gathered;

    LaneSums(RealStorage<A> type) {
      this.type = type;
      leaves = Providers.chosen().sumProduct(type);
      lanes = type.allocate(4 * leaves.lanes());
      gathered = type.allocate(RUN);
    }

    @Override
    public void add(A samples, int at, int step, A taps, int from, int count) {
      if (step == 1) {
        leaves.dot(samples, at, taps, from, count, lanes);
        return;
      }
      for (int done = 0; done < count; done += RUN) {
        int run = Math.min(RUN, count - done);
        type.move(samples, at + done * step, step, gathered, 0, run);
        leaves.dot(gathered, 0, taps, from + done, run, lanes);
      }
    }

    @Override
    public void finish(A out, int at) {
      double sum = 0;
      for (int lane = 0; lane < type.length(lanes); lane++) {
        sum += type.get(lanes, lane);
        type.set(lanes, lane, 0);
      }
      type.set(out, at, sum);
    }
  }
}
