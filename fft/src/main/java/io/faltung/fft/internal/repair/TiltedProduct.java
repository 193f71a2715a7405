package io.faltung.fft.internal.repair;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.fft.internal.transform.Transform;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.LevelLeaves;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import io.faltung.simd.internal.SumProductLeaves;

/**
 * One transform of the samples and taps that a {@link Tilt} has chosen, and the taking of the
 * outputs that it makes accurate.
 */
final class TiltedProduct {
  private static final DoubleStorage DOUBLES = DoubleStorage.INSTANCE;

  /**
   * Tilted values lie near one. Those below this count for nothing, and would soon be subnormal and
   * slow.
   */
  private static final double LEAST = 0x1p-300;

  /** The share of a product's time that filling its blocks takes. */
  private static final double LOAD_SHARE = 0.15;

  private final LevelLeaves leaves = Providers.chosen().levels();
  private final ScanLeaves<double[]> scan = Providers.chosen().scan(DOUBLES);
  private final SumProductLeaves<double[]> sums = Providers.chosen().sumProduct(DOUBLES);
  private final LevelLeaves.Ramp ramp = new LevelLeaves.Ramp();
  private final LastSpectrum spectrum = new LastSpectrum();
  private final WrapAround wrap = new WrapAround();
  private final TermBounds.Cells sampleCells = new TermBounds.Cells();
  private final TermBounds.Cells tapCells = new TermBounds.Cells();
  private final RepairJob job;
  private final Tilt tilt;
  private final ProductLayout layout;
  private final int[] position;
  private final Box trial;

  private double[] block = {};
  private double[] magnitudes = {};
  private double[] taps = {};
  private int blockBase;

  /** The results are the outputs times 2 to the power of the tilt, less this. */
  private double exponent;

  /** The greatest tilted sample times the sum of the tilted taps' magnitudes. */
  private double scale;

  private boolean hasCells;

  TiltedProduct(RepairJob job) {
    this.job = job;
    tilt = job.tilt;
    layout = new ProductLayout(job.rank());
    position = new int[job.rank()];
    trial = new Box(job.rank());
  }

  /** Lays the block out, and returns about how long its product takes. */
  double plan() {
    return layout.plan(tilt.samples, tilt.taps, tilt.reached);
  }

  /**
   * Transforms what the tilt has chosen for a box, takes the results that are accurate, and returns
   * a bound on the terms of the rest.
   */
  double settle(Box box) {
    tilt.dropNegligible();
    // What was dropped may have been all the terms of the outer outputs, which then stay pending.
    if (tilt.reached.intersect(trial.setSums(tilt.samples, tilt.taps)).isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    double nanos = plan();
    job.spend(LOAD_SHARE * nanos);
    load();
    if (!isSound() || repeatsFirstTransform(box)) {
      return Double.POSITIVE_INFINITY;
    }
    job.spend((1 - LOAD_SHARE) * nanos);
    if (untilted(2 * scale) <= job.tolerance) {
      job.pending.clear(job.outputs, tilt.reached);
      return Double.POSITIVE_INFINITY;
    }
    multiply();
    double floor = untilted(0x1p-48 * scale) <= job.tolerance ? 0 : scale / job.slack;
    accept(block, floor);
    if (job.signed) {
      if (!job.findPending(trial.set(tilt.reached)) || job.directNanos() < nanos) {
        return Double.POSITIVE_INFINITY;
      }
      job.spend(nanos);
      multiplyMagnitudes();
      accept(magnitudes, floor);
    }
    return tilt.reached.contains(box)
        ? Math.max(Double.MIN_NORMAL, untilted(1.01 * floor))
        : Double.POSITIVE_INFINITY;
  }

  /**
   * Tells whether this product is hardly quieter than the block's own, which left these outputs
   * pending. It could then show only that terms cancel by chance, and few outputs do that.
   */
  private boolean repeatsFirstTransform(Box box) {
    return isLevel()
        && untilted(scale / job.slack) > job.outputBound / 4
        && (!job.signed || job.pending.count > box.volume() / 8);
  }

  /** Fills the blocks, and finds {@link #scale}. */
  private void load() {
    block = Plane.atLeast(block, layout.size + scan.lanes());
    taps = Plane.atLeast(taps, layout.span(tilt.taps));
    blockBase = Alignment.of(scan, block, layout.size, 4.0 * layout.size);
    exponent = laySamples(false, block) + layTaps(false);
    scale =
        wrap.measure(block, blockBase, layout.span(tilt.samples), taps, 0, layout.span(tilt.taps));
  }

  private double laySamples(boolean withoutSigns, double[] target) {
    layout.clearAround(tilt.samples, tilt.samples, target, blockBase, layout.size);
    return lay(job.samples, job.envelope, tilt.samples, withoutSigns, target, blockBase);
  }

  private double layTaps(boolean withoutSigns) {
    layout.clearAround(tilt.taps, tilt.taps, taps, 0, layout.span(tilt.taps));
    return lay(job.kernel().taps, job.kernel().envelope, tilt.taps, withoutSigns, taps, 0);
  }

  /**
   * Copies a part, tilted and scaled to a peak near one, into a block. Returns the exponent that
   * was taken out.
   */
  private double lay(
      Plane source, Envelope envelope, Box part, boolean withoutSigns, double[] data, int base) {
    double peak = peakLevel(source, envelope, part);
    Plane target = layout.view(data, base, part);
    double slope = tilt.slopes[part.last];
    int run = ramp.rise(slope);
    for (int row = 0, rows = part.rows(); row < rows; row++) {
      int from = source.at(part.locate(row, position));
      int to = target.at(position);
      for (int x = 0; x < part.width(); x += run) {
        int count = Math.min(run, part.width() - x);
        ramp.startAt(tiltAt(part) + slope * x - peak);
        leaves.tilt(source.data, from + x, ramp, LEAST, data, to + x, count);
      }
      if (withoutSigns) {
        leaves.keepBelow(data, to, Double.POSITIVE_INFINITY, true, data, to, part.width());
      }
    }
    return peak;
  }

  /** Returns about the base-2 logarithm of a part's greatest tilted magnitude. */
  private double peakLevel(Plane source, Envelope envelope, Box part) {
    if (part.last == 0) {
      return Math.rint(tilt.linePeak(part));
    }
    // The envelope's cells may take in samples outside the part, so a level part is scanned.
    return isLevel()
        ? Math.getExponent(source.peak(part))
        : Math.rint(envelope.tiltedPeak(part, tilt.slopes, position));
  }

  private boolean isLevel() {
    boolean level = true;
    for (double slope : tilt.slopes) {
      level &= slope == 0;
    }
    return level;
  }

  /** Returns the tilt at {@link #position}, from a box's corner. */
  private double tiltAt(Box box) {
    double sum = 0;
    for (int axis = 0; axis < position.length; axis++) {
      sum += tilt.slopes[axis] * (position[axis] - box.from[axis]);
    }
    return sum;
  }

  /**
   * Tells whether the values came out near enough to one that none which matters was flushed to
   * zero.
   */
  private boolean isSound() {
    return scale > 0x1p-200 || (scale == 0 && isLevel());
  }

  /** Returns a magnitude of the results in the outputs' own units, where that is greatest. */
  private double untilted(double magnitude) {
    double power = exponent;
    for (int axis = 0; axis < position.length; axis++) {
      double slope = tilt.slopes[axis];
      int loudest = slope > 0 ? tilt.reached.from[axis] : tilt.reached.to[axis] - 1;
      power -= slope * (loudest - layout.full.from[axis]);
    }
    return Math.scalb(magnitude, (int) Math.ceil(power));
  }

  /**
   * Replaces the samples by their convolution. For signed data on a line, it first takes what
   * {@link TermBounds} needs.
   */
  private void multiply() {
    hasCells = job.signed && job.rank() == 1 && tilt.taps.width() >= TermBounds.FEWEST_TAPS;
    if (hasCells) {
      int length = TermBounds.cellLength(tilt.taps.width());
      sampleCells.measure(scan, block, blockBase, tilt.samples.width(), length, 1);
      tapCells.measure(scan, taps, 0, tilt.taps.width(), length, 1);
    }
    if (scale > 0) {
      convolve(block);
    }
  }

  /** Convolves the magnitudes, which gives the sum of the magnitudes of each output's terms. */
  private void multiplyMagnitudes() {
    hasCells = false;
    magnitudes = Plane.atLeast(magnitudes, layout.size + scan.lanes());
    laySamples(true, magnitudes);
    layTaps(true);
    convolve(magnitudes);
  }

  private void convolve(double[] samples) {
    int size = layout.size;
    int origin = layout.full.from[0];
    int end = tilt.reached.to[0] - origin;
    int length = job.rank() > 1 ? size : wrap.leastSize(tilt.reached.from[0] - origin, end, size);
    Transform<double[]> transform = job.transform(length);
    transform.run(
        samples,
        blockBase,
        spectrum.of(transform, taps, layout.span(tilt.taps), job.scratch(), job.threads),
        job.scratch(),
        job.threads);
    // Outputs past the end of a shortened transform have wrapped round, with a change of sign.
    if (length < size && length < end) {
      sums.addScaled(
          samples, blockBase, -1, samples, blockBase + length, blockBase + length, end - length);
    }
  }

  /**
   * Gives each pending output its result if its terms reach a floor, as {@link TermBounds} or its
   * element of the evidence shows.
   */
  private void accept(double[] evidence, double floor) {
    Box box = tilt.reached;
    Plane results = layout.view(block, blockBase, layout.full);
    double slope = -tilt.slopes[box.last];
    int run = ramp.rise(slope);
    for (int row = 0, rows = box.rows(); row < rows; row++) {
      int to = job.outputs.at(box.locate(row, position));
      int from = results.at(position);
      for (int x = 0, count; x < box.width(); x += count) {
        count = Math.min(run, box.width() - x);
        boolean cleared = false;
        if (hasCells) {
          int place = from - blockBase + x;
          count = Math.min(count, sampleCells.length - place % sampleCells.length);
          cleared = TermBounds.of(sampleCells, tapCells, place / sampleCells.length) >= floor;
        }
        ramp.startAt(exponent - tiltAt(layout.full) + slope * x);
        leaves.accept(
            block, from + x, evidence, cleared ? 0 : floor, ramp, job.outputs.data, to + x, count);
      }
    }
  }
}
