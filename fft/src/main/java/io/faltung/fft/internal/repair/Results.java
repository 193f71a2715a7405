package io.faltung.fft.internal.repair;

import io.faltung.simd.internal.LevelLeaves;
import io.faltung.simd.internal.Providers;

/**
 * The values that a remedy has computed for the reached outputs, until they are shown to be
 * accurate. A value that reaches the remedy's floor shows that by itself. Where terms cancel, the
 * same remedy on magnitudes shows it for those whose terms do.
 */
final class Results {
  private final LevelLeaves leaves = Providers.chosen().levels();
  private final LevelLeaves.Ramp ramp = new LevelLeaves.Ramp();
  private final RepairJob job;
  private final Plane values;
  private final Plane magnitudes;
  private final Box left;

  /** A remedy whose results err by no more than a known floor allows. */
  interface Approximation {
    /** Convolves the samples and taps, or their magnitudes, into a plane. */
    void compute(boolean ofMagnitudes, Plane into);

    /** Calls {@link #accept} for each part of the reached outputs, with that part's floor. */
    void acceptAll(Plane evidence);
  }

  Results(RepairJob job) {
    this.job = job;
    values = new Plane(job.rank());
    magnitudes = new Plane(job.rank());
    left = new Box(job.rank());
  }

  /** Computes an approximation, and takes what is accurate. */
  void settle(Approximation approximation, boolean termsCancel) {
    double before = job.spent;
    approximation.compute(false, values.own(job.tilt.reached));
    double nanos = job.spent - before;
    approximation.acceptAll(values);
    if (job.signed && (termsCancel || areManySmallByChance(nanos))) {
      approximation.compute(true, magnitudes.own(job.tilt.reached));
      approximation.acceptAll(magnitudes);
    }
  }

  /** Tells whether scattered outputs are left, whose direct sums would take longer than this. */
  private boolean areManySmallByChance(double nanos) {
    return job.findPending(left.set(job.tilt.reached))
        && job.directNanos() * job.pending.scattered / job.pending.count > nanos / 2;
  }

  /** Gives each pending output of a part its value times 2^exponent, if its evidence is enough. */
  void accept(Box part, Plane evidence, double floor, int exponent) {
    ramp.rise(0);
    ramp.startAt(exponent);
    values.pass(
        part,
        (in, at, out, outAt, count) ->
            leaves.accept(in, at, evidence.data, floor, ramp, out, outAt, count),
        job.outputs);
  }
}
