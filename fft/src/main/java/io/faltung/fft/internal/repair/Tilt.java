package io.faltung.fft.internal.repair;

import java.util.stream.Stream;

/**
 * Works out, from the envelopes, what one transform for a box of outputs should take in and how it
 * should be tilted.
 *
 * <p>Multiplying sample u by 2^(θu) and tap v by 2^(θv) multiplies output w by 2^(θw). Where the
 * outputs fall steadily, as in a decay or the tail of a probability law, the right slope θ makes
 * them level, and one transform then serves them all.
 */
final class Tilt {
  /** The most bits that a tilt may change a value by within one cell of an envelope. */
  private static final double STEEPEST = 48;

  /** Values this many bits below the peak add far less than the transform's own error. */
  private static final int NEGLIGIBLE = 55;

  private static final int PROBES = 5;

  /** The samples and taps that meet in the box, and the outputs that have any term. */
  final Box samples;

  final Box taps;
  final Box reached;

  final double[] slopes;

  /**
   * On each axis, by about how many bits the transform's scale exceeds the greatest term of the
   * worst output.
   */
  final double[] shortfalls;

  private final double[] gains;
  private final Profile[] ofSamples;
  private final Profile[] ofTaps;
  private final int[] position;

  /** The greatest terms of a few outputs, evenly spread along an axis. */
  private final Profile.Term[] probes =
      Stream.generate(Profile.Term::new).limit(PROBES).toArray(Profile.Term[]::new);

  Tilt(int rank) {
    samples = new Box(rank);
    taps = new Box(rank);
    reached = new Box(rank);
    slopes = new double[rank];
    shortfalls = new double[rank];
    gains = new double[rank];
    ofSamples = Stream.generate(Profile::new).limit(rank).toArray(Profile[]::new);
    ofTaps = Stream.generate(Profile::new).limit(rank).toArray(Profile[]::new);
    position = new int[rank];
  }

  /** Finds the samples and taps that matter to some outputs, and tells whether there are any. */
  boolean crop(Box outputs, Plane signal, Envelope envelope, RepairKernel kernel) {
    boolean any =
        project(
                taps.setDifferences(outputs, signal.box).intersect(kernel.taps.box),
                kernel.envelope,
                ofTaps)
            && project(
                samples.setDifferences(outputs, taps).intersect(signal.box), envelope, ofSamples)
            && (reached.setDifferences(outputs, samples).contains(taps)
                || project(taps.intersect(reached), kernel.envelope, ofTaps));
    return any && !reached.setSums(samples, taps).intersect(outputs).isEmpty();
  }

  private boolean project(Box part, Envelope envelope, Profile[] profiles) {
    if (part.isEmpty()) {
      return false;
    }
    envelope.project(part, profiles, position);
    for (int axis = 0; axis < profiles.length; axis++) {
      trim(part, axis, profiles[axis], 0, Double.POSITIVE_INFINITY);
    }
    return !part.isEmpty();
  }

  private static void trim(Box part, int axis, Profile profile, double slope, double bits) {
    profile.trim(slope, bits);
    part.from[axis] = profile.from;
    part.to[axis] = profile.to;
  }

  /**
   * Chooses the slope on an axis for the outputs that were last cropped, and returns its shortfall.
   */
  double level(int axis, int cellShift) {
    Profile x = ofSamples[axis];
    Profile k = ofTaps[axis];
    int first = reached.from[axis];
    int span = reached.length(axis) - 1;
    for (int probe = 0; probe < PROBES; probe++) {
      probes[probe].find(x, k, first + (int) ((long) span * probe / (PROBES - 1)));
    }
    double fall = probes[0].level - probes[PROBES - 1].level;
    double steepest = STEEPEST / (1 << cellShift);
    // A short box is levelled with its neighbours, since cells are too coarse for its own slope.
    if (span < 4 << (axis == reached.last ? cellShift : 0)) {
      fall = 0;
    }
    // Rounding changes the fall by at most half a bit. A slope times a position is then exact, and
    // like decays get the same slope, so that they can share a spectrum.
    double parts = Math.min(0x1p26, 2.0 * Integer.highestOneBit(Math.max(span, 4096)));
    double slope =
        Double.isFinite(fall) && fall != 0
            ? Math.rint(parts * Math.max(-steepest, Math.min(steepest, fall / span))) / parts
            : 0;
    double level = shortfall(x, k, 0);
    double tilted = slope == 0 ? level : shortfall(x, k, slope);
    slopes[axis] = tilted < level - 1 ? slope : 0;
    shortfalls[axis] = Math.min(level, tilted);
    gains[axis] = level - shortfalls[axis];
    return shortfalls[axis];
  }

  /** Returns the shortfall of the worst output, on all axes together. */
  double shortfall() {
    return sum(shortfalls);
  }

  /** Returns by about how many bits the slopes lessen that. */
  double gain() {
    return sum(gains);
  }

  private static double sum(double[] bits) {
    double sum = 0;
    for (double each : bits) {
      sum += each;
    }
    return sum;
  }

  private double shortfall(Profile x, Profile k, double slope) {
    double scale = x.peak(slope) + k.peak(slope);
    double worst = 0;
    for (Profile.Term probe : probes) {
      double term = probe.tilted(slope);
      worst = Double.isFinite(term) ? Math.max(worst, scale - term) : worst;
    }
    return worst;
  }

  /**
   * Returns about the greatest level of {@link #samples} or {@link #taps} on a line, tilted from
   * where that starts.
   */
  @SuppressWarnings("ReferenceEquality")
  double linePeak(Box part) {
    return (part == samples ? ofSamples : ofTaps)[0].peak(slopes[0]) - slopes[0] * part.from[0];
  }

  /** On a line, leaves out the ends that are negligible once they are tilted. */
  void dropNegligible() {
    if (slopes.length == 1) {
      trim(samples, 0, ofSamples[0], slopes[0], NEGLIGIBLE);
      trim(taps, 0, ofTaps[0], slopes[0], NEGLIGIBLE + Math.log(taps.width()) / Math.log(2));
    }
  }
}
