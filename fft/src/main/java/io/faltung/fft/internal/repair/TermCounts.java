package io.faltung.fft.internal.repair;

import io.faltung.simd.internal.LevelLeaves;
import io.faltung.simd.internal.Providers;

/**
 * The remedy for exact zeros, wherever they lie. With a one for each value that is not zero, a
 * single product counts every output's terms, and errs by far less than a half.
 */
final class TermCounts implements Remedy {
  private final LevelLeaves leaves = Providers.chosen().levels();
  private final RepairJob job;
  private final Tilt tilt;
  private final SpectrumSums sums;
  private final ProductLayout layout;

  TermCounts(RepairJob job, SpectrumSums sums) {
    this.job = job;
    this.sums = sums;
    tilt = job.tilt;
    layout = new ProductLayout(job.rank());
  }

  @Override
  public double plan(Probes probes, double limit) {
    return probes.anyWithoutTerms
        ? layout.plan(tilt.samples, tilt.taps, tilt.reached)
        : Double.POSITIVE_INFINITY;
  }

  @Override
  public void apply() {
    sums.clear(1, 1);
    sums.add(0, 0, 0);
    sums.compute(
        layout.size,
        (name, block, base) ->
            layout.fill(job.samples, tilt.samples, tilt.samples, leaves::pattern, block, base),
        (name, block, base) ->
            layout.fill(job.kernel().taps, tilt.taps, tilt.taps, leaves::pattern, block, base),
        (name, block, base) ->
            layout
                .view(block, base, layout.full)
                .pass(tilt.reached, leaves::clearWithoutTerms, job.outputs));
  }
}
