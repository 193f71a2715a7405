package io.faltung.fft.internal.repair;

import io.faltung.core.internal.Shapes;
import io.faltung.fft.internal.transform.Transform;
import io.faltung.simd.internal.LevelLeaves;
import io.faltung.simd.internal.Providers;
import java.util.Arrays;

/**
 * The remedy for levels that change slowly with position, in any way: heavy tails above all, which
 * no tilt levels. It is uniformly partitioned overlap-save. The taps and the outputs are cut into
 * segments, and a segment of outputs is the sum of each segment of taps times the window of samples
 * that it meets there. Its error then follows only those products, and not the loudest of all.
 */
final class Segments implements Remedy, Results.Approximation {
  /** Both inputs are scaled to a peak of 2 to this power, at which no spectrum overflows. */
  private static final int PEAK = 470;

  /** Scaled values below this would soon be subnormal and slow, and are dropped. */
  private static final double LEAST = 0x1p-800;

  /** What is dropped could matter to a scaled output below this. */
  private static final double LEAST_FLOOR = 0x1p-260;

  /** Products that together are this far below a sum's scale are lost in its rounding. */
  private static final double NEGLIGIBLE = 0x1p-54;

  /** Up to this many segments, their products take less time than their transforms. */
  private static final int FIRST_COUNT = 48;

  /** Shorter segments would be all overhead. */
  private static final int SHORTEST_LINE = 256;

  private static final int SHORTEST_SIDE = 4;

  private final LevelLeaves leaves = Providers.chosen().levels();
  private final LevelLeaves.Ramp ramp = new LevelLeaves.Ramp();
  private final RepairJob job;
  private final Tilt tilt;
  private final SpectrumSums sums;
  private final Results results;
  private final ProductLayout layout;
  private final Cells windows;
  private final Cells taps;
  private final Cells outputs;

  /** For each segment of taps, by how much its window's number is below that of the first. */
  private int[] lags = {};

  /** For each segment of outputs, the sum of its products' scales. */
  private double[] scales = {};

  private boolean cancel;

  /** Equal boxes, one step apart, numbered row by row. */
  private static final class Cells {
    final int[] origin;
    final int[] step;
    final int[] length;
    final int[] counts;
    final Box whole;
    final Box clipped;

    /** The power of two by which the input is scaled. */
    int exponent;

    double[] peaks = {};
    double[] masses = {};

    Cells(int rank) {
      origin = new int[rank];
      step = new int[rank];
      length = new int[rank];
      counts = new int[rank];
      whole = new Box(rank);
      clipped = new Box(rank);
    }

    void set(int axis, int first, int apart, int each, int count) {
      origin[axis] = first;
      step[axis] = apart;
      length[axis] = each;
      counts[axis] = count;
    }

    int count() {
      return Shapes.size(counts);
    }

    /** Points {@link #whole} at a cell, and returns what of it lies within some bounds. */
    Box locate(int cell, Box bounds) {
      for (int axis = whole.last, rest = cell; axis >= 0; rest /= counts[axis--]) {
        whole.from[axis] = origin[axis] + rest % counts[axis] * step[axis];
        whole.to[axis] = whole.from[axis] + length[axis];
      }
      return clipped.set(whole).intersect(bounds);
    }

    int cellOf(int[] place) {
      int cell = 0;
      for (int axis = 0; axis < place.length; axis++) {
        cell = cell * counts[axis] + (place[axis] - origin[axis]) / step[axis];
      }
      return cell;
    }

    /** Returns the number that another grid has for the cell at the same indices. */
    int numberIn(Cells other, int cell) {
      int number = 0;
      for (int axis = whole.last, rest = cell, stride = 1; axis >= 0; axis--) {
        number += rest % counts[axis] * stride;
        rest /= counts[axis];
        stride *= other.counts[axis];
      }
      return number;
    }

    /** Finds each cell's scaled peak and mass. */
    void measure(Plane plane, Box bounds) {
      int count = count();
      peaks = Plane.atLeast(peaks, count);
      masses = Plane.atLeast(masses, count);
      double peak = 0;
      for (int cell = 0; cell < count; cell++) {
        Box part = locate(cell, bounds);
        peaks[cell] = part.isEmpty() ? 0 : plane.peak(part);
        // A mass that overflows is no more than this.
        masses[cell] =
            peaks[cell] == 0 ? 0 : Math.min(plane.mass(part) / peaks[cell], part.volume());
        peak = Math.max(peak, peaks[cell]);
      }
      exponent = PEAK - Math.getExponent(peak);
      for (int cell = 0; cell < count; cell++) {
        peaks[cell] = Math.scalb(peaks[cell], exponent);
        masses[cell] *= peaks[cell];
      }
    }
  }

  Segments(RepairJob job, SpectrumSums sums, Results results) {
    this.job = job;
    this.sums = sums;
    this.results = results;
    tilt = job.tilt;
    layout = new ProductLayout(job.rank());
    windows = new Cells(job.rank());
    taps = new Cells(job.rank());
    outputs = new Cells(job.rank());
  }

  /** Tries ever shorter segments, until they would settle most of the probes. */
  @Override
  public double plan(Probes probes, double limit) {
    int cuts = (int) Math.round(Math.pow(FIRST_COUNT, 1.0 / job.rank()));
    for (boolean finer = true; finer; cuts += job.rank() == 1 ? cuts : (cuts + 1) / 2) {
      finer = cut(cuts);
      // Corners of the inputs are empty, and some products negligible: a quarter is hoped for.
      double products = (double) outputs.count() * Math.min(taps.count(), windows.count());
      if (layout.plan(windows.whole, taps.whole, outputs.whole) == Double.POSITIVE_INFINITY
          || SpectrumSums.nanos(layout.size, outputs.count(), products / 4) > limit) {
        break;
      }
      measure();
      if (settled(probes) >= Probes.COUNT - 1) {
        listProducts();
        cancel = probes.cancel;
        return sums.nanos(layout.size) * (cancel ? 2 : 1);
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  /** Cuts the shorter input in so many on each axis, and tells whether more cuts are possible. */
  private boolean cut(int cuts) {
    int shortest = job.rank() == 1 ? SHORTEST_LINE : SHORTEST_SIDE;
    boolean canBeFiner = false;
    for (int axis = 0; axis < job.rank(); axis++) {
      int step = Shapes.ceilDiv(Math.min(tilt.samples.length(axis), tilt.taps.length(axis)), cuts);
      canBeFiner |= step > shortest;
      step = Math.max(shortest, step);
      step = job.rank() == 1 ? (int) Transform.size(2L * step) / 2 : step;
      int tapCount = Shapes.ceilDiv(tilt.taps.length(axis), step);
      int outputCount = Shapes.ceilDiv(tilt.reached.length(axis), step);
      int tapLength = Math.min(step, tilt.taps.length(axis));
      int outputLength = Math.min(step, tilt.reached.length(axis));
      int lastTap = tilt.taps.from[axis] + (tapCount - 1) * step + tapLength - 1;
      taps.set(axis, tilt.taps.from[axis], step, tapLength, tapCount);
      outputs.set(axis, tilt.reached.from[axis], step, outputLength, outputCount);
      windows.set(
          axis,
          tilt.reached.from[axis] - lastTap,
          step,
          outputLength + tapLength - 1,
          outputCount + tapCount - 1);
    }
    locateProduct(0);
    return canBeFiner;
  }

  /** Points the three grids at a segment of outputs, the last one of taps, and their window. */
  private void locateProduct(int output) {
    outputs.locate(output, tilt.reached);
    taps.locate(taps.count() - 1, tilt.taps);
    windows.locate(outputs.numberIn(windows, output), tilt.samples);
  }

  private void measure() {
    windows.measure(job.samples, tilt.samples);
    taps.measure(job.kernel().taps, tilt.taps);
    job.spend(RepairJob.SCAN_NANOS * ((1L << job.rank()) * tilt.samples.volume()));
    int count = taps.count();
    lags = new int[count];
    Arrays.setAll(lags, tap -> taps.numberIn(windows, tap));
  }

  /** Returns the window that the first segment of taps meets for a segment of outputs. */
  private int firstWindow(int output) {
    return outputs.numberIn(windows, output) + lags[lags.length - 1];
  }

  /** Returns what a product's error is in proportion to. */
  private double scale(int window, int tap) {
    return Math.min(
        windows.peaks[window] * taps.masses[tap], windows.masses[window] * taps.peaks[tap]);
  }

  private double scale(int output) {
    double sum = 0;
    for (int tap = 0, first = firstWindow(output); tap < lags.length; tap++) {
      sum += scale(first - lags[tap], tap);
    }
    return sum;
  }

  /** Returns the least scaled sum of terms beside which results of this scale are accurate. */
  private double floor(double scale) {
    double floor = Math.max(LEAST_FLOOR, 1.04 * scale / job.slack);
    double error = Math.scalb(floor * job.slack * 0x1p-49, -windows.exponent - taps.exponent);
    return error <= job.tolerance ? 0 : floor;
  }

  private int settled(Probes probes) {
    int settled = 0;
    for (int i = 0; i < Probes.COUNT; i++) {
      double terms = Math.scalb(probes.levels[i], windows.exponent + taps.exponent);
      settled += terms >= floor(scale(outputs.cellOf(probes.places[i]))) ? 1 : 0;
    }
    return settled;
  }

  private void listProducts() {
    scales = Plane.atLeast(scales, outputs.count());
    sums.clear(windows.count(), taps.count());
    for (int output = 0, count = outputs.count(); output < count; output++) {
      scales[output] = scale(output);
      double negligible = NEGLIGIBLE * Math.max(scales[output], LEAST_FLOOR) / lags.length;
      for (int tap = 0, first = firstWindow(output); tap < lags.length; tap++) {
        if (scale(first - lags[tap], tap) > negligible) {
          sums.add(output, first - lags[tap], tap);
        }
      }
    }
  }

  @Override
  public void apply() {
    // Planning another remedy has since replaced the list.
    listProducts();
    results.settle(this, cancel);
  }

  @Override
  public void compute(boolean ofMagnitudes, Plane into) {
    Arrays.fill(into.data, 0, into.box.volume(), 0);
    sums.compute(
        layout.size,
        filler(windows, job.samples, tilt.samples, ofMagnitudes),
        filler(taps, job.kernel().taps, tilt.taps, ofMagnitudes),
        (output, block, base) -> {
          locateProduct(output);
          layout
              .view(block, base, layout.full.setSums(windows.whole, taps.whole))
              .pass(outputs.clipped, System::arraycopy, into);
        });
  }

  private SpectrumSums.BlockUser filler(
      Cells cells, Plane source, Box bounds, boolean ofMagnitudes) {
    Plane.Pass scaled =
        (in, at, out, outAt, count) -> {
          leaves.tilt(in, at, ramp, LEAST, out, outAt, count);
          if (ofMagnitudes) {
            leaves.keepBelow(out, outAt, Double.POSITIVE_INFINITY, true, out, outAt, count);
          }
        };
    return (cell, block, base) -> {
      ramp.rise(0);
      ramp.startAt(cells.exponent);
      layout.fill(source, cells.locate(cell, bounds), cells.whole, scaled, block, base);
    };
  }

  @Override
  public void acceptAll(Plane evidence) {
    for (int output = 0, count = outputs.count(); output < count; output++) {
      results.accept(
          outputs.locate(output, tilt.reached),
          evidence,
          floor(scales[output]),
          -windows.exponent - taps.exponent);
    }
  }
}
