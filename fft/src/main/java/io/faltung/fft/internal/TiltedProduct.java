package io.faltung.fft.internal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.LevelLeaves;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One transform of the samples and taps that a {@link Tilt} has chosen, and the taking of the
 * outputs that it makes accurate.
 */
final class TiltedProduct {
  private static final DoubleStorage DOUBLES = DoubleStorage.INSTANCE;

  /**
   * About what one element of a block takes, for three transforms and the passes round them; and a
   * block beside that.
   */
  private static final double ELEMENT_NANOS = 1.2 + 14.0 / Providers.lanes(Double.BYTES);

  private static final double SETUP_NANOS = 4000;

  /**
   * Tilted values lie near one. Those below this count for nothing, and would soon be subnormal and
   * slow.
   */
  private static final double LEAST = 0x1p-300;

  private static final int LARGEST = 1 << 30;

  private final LevelLeaves leaves = Providers.chosen().levels();
  private final ScanLeaves<double[]> scan = Providers.chosen().scan(DOUBLES);
  private final SumProductLeaves<double[]> sums = Providers.chosen().sumProduct(DOUBLES);
  private final LevelLeaves.Ramp ramp = new LevelLeaves.Ramp();
  private final LastSpectrum spectrum = new LastSpectrum();
  private final WrapAround wrap = new WrapAround();
  private final TermBounds.Cells sampleCells = new TermBounds.Cells();
  private final TermBounds.Cells tapCells = new TermBounds.Cells();
  private final List<Transform<double[]>> transforms = new ArrayList<>();
  private final Tilt tilt;
  private final int[] extent;
  private final int[] strides;
  private final int[] position;
  private final Box full;

  /** The outputs, where they lie in the block of results. */
  final Plane results;

  private double[] block = {};
  private double[] magnitudes = {};
  private double[] taps = {};
  private int blockBase;
  private int size;
  private int rampLength;
  private double rampSlope = Double.NaN;

  /** The results are the outputs times 2 to the power of the tilt, less this. */
  private double exponent;

  private boolean hasCells;

  /** The greatest tilted sample times the sum of the tilted taps' magnitudes. */
  double scale;

  TiltedProduct(Tilt tilt) {
    this.tilt = tilt;
    int rank = tilt.slopes.length;
    extent = new int[rank];
    strides = new int[rank];
    position = new int[rank];
    full = new Box(rank);
    results = new Plane(rank);
  }

  /**
   * Lays the block out, so that no term wraps into a wanted output, and returns about how long its
   * product takes.
   */
  double plan() {
    full.setSums(tilt.samples, tilt.taps);
    double volume = 1;
    for (int axis = extent.length - 1; axis >= 0; axis--) {
      int kept =
          Math.max(
              tilt.reached.to[axis] - full.from[axis], full.to[axis] - tilt.reached.from[axis]);
      extent[axis] = Math.max(kept, Math.max(tilt.samples.length(axis), tilt.taps.length(axis)));
      strides[axis] = (int) volume;
      volume *= extent[axis];
    }
    size = (int) Transform.size((long) Math.min(volume, LARGEST));
    return volume > LARGEST ? Double.POSITIVE_INFINITY : SETUP_NANOS + ELEMENT_NANOS * size;
  }

  /** Fills the blocks, with the samples below a magnitude, and finds {@link #scale}. */
  void load(Plane signal, Envelope envelope, double limit, RepairKernel kernel) {
    block = Plane.atLeast(block, size + scan.lanes());
    taps = Plane.atLeast(taps, span(tilt.taps));
    blockBase = Alignment.of(scan, block, size, 4.0 * size);
    exponent =
        lay(signal, envelope, tilt.samples, limit, false, block)
            + lay(kernel.taps, kernel.envelope, tilt.taps, Double.POSITIVE_INFINITY, false, taps);
    scale = wrap.measure(block, blockBase, span(tilt.samples), taps, 0, span(tilt.taps));
    results.over(block, blockBase, extent, strides);
    for (int axis = 0; axis < extent.length; axis++) {
      results.box.from[axis] += full.from[axis];
      results.box.to[axis] += full.from[axis];
    }
    hasCells = false;
  }

  private int span(Box part) {
    int span = 1;
    for (int axis = 0; axis < strides.length; axis++) {
      span += (part.length(axis) - 1) * strides[axis];
    }
    return span;
  }

  /**
   * Copies a part, tilted and scaled to a peak near one, into a block of zeros. Returns the
   * exponent that was taken out.
   */
  @SuppressWarnings("ReferenceEquality")
  private double lay(
      Plane source,
      Envelope envelope,
      Box part,
      double limit,
      boolean withoutSigns,
      double[] target) {
    int base = target == taps ? 0 : blockBase;
    boolean filters = withoutSigns || limit < Double.POSITIVE_INFINITY;
    clearAround(part, target, base, target == taps ? span(part) : size);
    for (int row = 0, rows = part.rows(); filters && row < rows; row++) {
      leaves.keepBelow(
          source.data,
          source.at(part.locate(row, position)),
          limit,
          withoutSigns,
          target,
          base + offset(part),
          part.width());
    }
    double peak =
        limit < Double.POSITIVE_INFINITY || (part.last > 0 && isLevel())
            ? exactPeak(source, part, limit, target, base)
            : tiltedPeak(envelope, part);
    setSlope(tilt.slopes[part.last]);
    for (int row = 0, rows = part.rows(); row < rows; row++) {
      int from = source.at(part.locate(row, position));
      int to = base + offset(part);
      for (int x = 0; x < part.width(); x += rampLength) {
        setFirst(tiltAt(part) + rampSlope * x - peak);
        leaves.tilt(
            filters ? target : source.data,
            (filters ? to : from) + x,
            ramp,
            LEAST,
            target,
            to + x,
            Math.min(rampLength, part.width() - x));
      }
    }
    return peak;
  }

  /** Sets to zero all of a block but the rows of a part. */
  private void clearAround(Box part, double[] target, int base, int length) {
    int from = base;
    for (int row = 0, rows = part.rows(); row < rows; row++) {
      part.locate(row, position);
      int start = base + offset(part);
      Arrays.fill(target, from, start, 0);
      from = start + part.width();
    }
    Arrays.fill(target, from, base + length, 0);
  }

  private boolean isLevel() {
    boolean level = true;
    for (double slope : tilt.slopes) {
      level &= slope == 0;
    }
    return level;
  }

  /**
   * The envelope does not know of the limit, and its cells may take in samples outside the part.
   */
  private double exactPeak(Plane source, Box part, double limit, double[] filtered, int base) {
    double peak =
        limit < Double.POSITIVE_INFINITY ? scan.peak(filtered, base, base + span(part)) : 0;
    for (int row = 0, rows = part.rows(); limit == Double.POSITIVE_INFINITY && row < rows; row++) {
      int at = source.at(part.locate(row, position));
      peak = Math.max(peak, scan.peak(source.data, at, at + part.width()));
    }
    return Math.getExponent(peak);
  }

  private double tiltedPeak(Envelope envelope, Box part) {
    return Math.rint(
        part.last == 0 ? tilt.linePeak(part) : envelope.tiltedPeak(part, tilt.slopes, position));
  }

  /** Returns where {@link #position} lies in a block that starts at a box's corner. */
  private int offset(Box box) {
    int offset = 0;
    for (int axis = 0; axis < strides.length; axis++) {
      offset += (position[axis] - box.from[axis]) * strides[axis];
    }
    return offset;
  }

  /** Returns the tilt at {@link #position}, from a box's corner. */
  private double tiltAt(Box box) {
    double sum = 0;
    for (int axis = 0; axis < strides.length; axis++) {
      sum += tilt.slopes[axis] * (position[axis] - box.from[axis]);
    }
    return sum;
  }

  private void setSlope(double slope) {
    if (slope == rampSlope) {
      return;
    }
    rampSlope = slope;
    rampLength = Integer.highestOneBit((int) Math.min(ramp.table.length, 64 / Math.abs(slope)));
    ramp.table[0] = 1;
    for (int done = 1; done < rampLength; done *= 2) {
      double factor = Math.pow(2, slope * done);
      for (int i = 0; i < done; i++) {
        ramp.table[done + i] = ramp.table[i] * factor;
      }
    }
  }

  /**
   * Starts the ramp at 2 to a power. Beyond these limits, every product is zero or infinite anyway.
   */
  private void setFirst(double power) {
    double limited = Math.max(-2000, Math.min(2000, power));
    int half = (int) (limited / 2);
    int rest = (int) Math.floor(limited - half);
    double fraction = limited - half - rest;
    ramp.first = Math.scalb(fraction == 0 ? 1 : Math.exp(fraction * Math.log(2)), half);
    ramp.second = Math.scalb(1.0, rest);
  }

  /**
   * Tells whether the values came out near enough to one that none which matters was flushed to
   * zero.
   */
  boolean isSound() {
    return scale > 0x1p-200 || (scale == 0 && isLevel());
  }

  /** Returns a magnitude of the results in the outputs' own units, where that is greatest. */
  double untilted(double magnitude) {
    double power = exponent;
    for (int axis = 0; axis < strides.length; axis++) {
      double slope = tilt.slopes[axis];
      power -=
          slope
              * ((slope > 0 ? tilt.reached.from[axis] : tilt.reached.to[axis] - 1)
                  - full.from[axis]);
    }
    return Math.scalb(magnitude, (int) Math.ceil(power));
  }

  /**
   * Replaces the samples by their convolution. For signed data on a line, it first takes what
   * {@link TermBounds} needs.
   */
  void multiply(boolean signed, Scratch scratch, int threads) {
    hasCells = signed && full.last == 0 && tilt.taps.width() >= TermBounds.FEWEST_TAPS;
    if (hasCells) {
      int length = TermBounds.cellLength(tilt.taps.width());
      sampleCells.measure(scan, block, blockBase, tilt.samples.width(), length, 1);
      tapCells.measure(scan, taps, 0, tilt.taps.width(), length, 1);
    }
    if (scale > 0) {
      convolve(block, scratch, threads);
    }
  }

  /**
   * Convolves the magnitudes of what was last loaded, which gives the sum of the magnitudes of each
   * output's terms.
   */
  void multiplyMagnitudes(
      Plane signal,
      Envelope envelope,
      double limit,
      RepairKernel kernel,
      Scratch scratch,
      int threads) {
    magnitudes = Plane.atLeast(magnitudes, size + scan.lanes());
    lay(signal, envelope, tilt.samples, limit, true, magnitudes);
    lay(kernel.taps, kernel.envelope, tilt.taps, Double.POSITIVE_INFINITY, true, taps);
    convolve(magnitudes, scratch, threads);
  }

  private void convolve(double[] samples, Scratch scratch, int threads) {
    int end = tilt.reached.to[0] - full.from[0];
    int length =
        full.last > 0 ? size : wrap.leastSize(tilt.reached.from[0] - full.from[0], end, size);
    Transform<double[]> transform = transform(length);
    transform.run(
        samples,
        blockBase,
        spectrum.of(transform, taps, span(tilt.taps), scratch, threads),
        scratch,
        threads);
    // Outputs past the end of a shortened transform have wrapped round, with a change of sign.
    if (length < size && length < end) {
      sums.addScaled(
          samples, blockBase, -1, samples, blockBase + length, blockBase + length, end - length);
    }
  }

  private Transform<double[]> transform(int length) {
    for (int i = 0; i < transforms.size(); i++) {
      if (transforms.get(i).size == length) {
        return transforms.get(i);
      }
    }
    transforms.add(Transform.real(DOUBLES, length));
    return transforms.get(transforms.size() - 1);
  }

  /**
   * Takes level results to the outputs' own units, so that other terms can be added to them.
   * Returns a magnitude likewise.
   */
  double unscale(double magnitude) {
    setSlope(0);
    setFirst(exponent);
    for (int at = blockBase; at < blockBase + size; at += rampLength) {
      leaves.tilt(block, at, ramp, 0, block, at, Math.min(rampLength, blockBase + size - at));
    }
    double unscaled = untilted(magnitude);
    exponent = 0;
    return unscaled;
  }

  /**
   * Gives each pending output its result if its terms reach a floor: by the result itself, by
   * {@link TermBounds}, or by the convolution of the magnitudes.
   */
  void accept(Plane outputs, double floor, double termsFloor, boolean byMagnitudes) {
    Box box = tilt.reached;
    setSlope(-tilt.slopes[box.last]);
    for (int row = 0, rows = box.rows(); row < rows; row++) {
      int to = outputs.at(box.locate(row, position));
      int place = offset(full);
      for (int x = 0, count; x < box.width(); x += count) {
        count = Math.min(rampLength, box.width() - x);
        boolean cleared = false;
        if (hasCells && !byMagnitudes) {
          int length = sampleCells.length;
          count = Math.min(count, length - (place + x) % length);
          cleared = TermBounds.of(sampleCells, tapCells, (place + x) / length) >= termsFloor;
        }
        setFirst(exponent - tiltAt(full) + rampSlope * x);
        leaves.accept(
            block,
            blockBase + place + x,
            byMagnitudes ? magnitudes : block,
            cleared ? 0 : byMagnitudes ? termsFloor : floor,
            ramp,
            outputs.data,
            to + x,
            count);
      }
    }
  }
}
