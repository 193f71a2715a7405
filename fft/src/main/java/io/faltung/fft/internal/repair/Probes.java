package io.faltung.fft.internal.repair;

/**
 * A few of the pending outputs, summed directly. They show which {@link Remedy} would help. No
 * result rests on them.
 */
final class Probes {
  static final int COUNT = 8;

  /** A result this far below its terms has cancelled. */
  private static final double CANCELLED = 0x1p-12;

  final int[][] places;

  /**
   * What could show each output to be accurate: its own magnitude or, if the terms {@link #cancel},
   * the sum of theirs.
   */
  final double[] levels = new double[COUNT];

  /** Whether many of the outputs are far smaller than their terms. */
  boolean cancel;

  /** Whether any has no term but zeros, or none that does not underflow. */
  boolean anyWithoutTerms;

  private final double[] terms = new double[COUNT];

  Probes(int rank) {
    places = new int[COUNT][rank];
  }

  /** Probes a box that has just been counted and cropped. */
  void measure(RepairJob job, Box box) {
    job.pending.pick(job.outputs, box, places);
    int cancelled = 0;
    anyWithoutTerms = false;
    for (int i = 0; i < COUNT; i++) {
      levels[i] = Math.abs(job.direct.one(places[i], job.samples, job.kernel(), job.tilt.taps));
      terms[i] =
          job.signed
              ? job.direct.magnitude(places[i], job.samples, job.kernel(), job.tilt.taps)
              : levels[i];
      cancelled += levels[i] < CANCELLED * terms[i] ? 1 : 0;
      anyWithoutTerms |= terms[i] == 0;
    }
    cancel = cancelled >= COUNT / 2;
    if (cancel) {
      System.arraycopy(terms, 0, levels, 0, COUNT);
    }
    job.spend(RepairJob.SCAN_NANOS * (box.volume() + COUNT / 2.0 * job.tilt.taps.volume()));
  }

  /** Returns the least level. */
  double least() {
    double least = Double.POSITIVE_INFINITY;
    for (double level : levels) {
      least = level < least ? level : least;
    }
    return least;
  }
}
