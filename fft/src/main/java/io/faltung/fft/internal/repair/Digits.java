package io.faltung.fft.internal.repair;

import io.faltung.simd.internal.LevelLeaves;
import io.faltung.simd.internal.Providers;
import java.util.Arrays;

/**
 * The remedy that works on any data: long multiplication in fixed point. Each input is cut to a few
 * more significant bits than the promised accuracy needs, and written in digits of about fifteen
 * bits, counted from its peak. Digit p of all samples times digit q of all taps belongs to column p
 * + q. The digits are so small that a transform of a whole column errs by less than a half, so that
 * rounding makes it exact. With all columns, each output is the exact sum of its own terms.
 *
 * <p>It may stop at a lesser depth. The digit at that depth then keeps all lower bits as a
 * fraction, and the columns from there on have a transform's usual error, which is one digit
 * smaller for each step in depth.
 */
final class Digits implements Remedy, Results.Approximation {
  /** A transform errs by at most this share of one input's peak times the other's mass. */
  private static final double ERROR = 0x1p-49;

  /** The most digits of each input that are held at once, which bounds the memory. */
  private static final int GROUP = 24;

  private static final int WIDEST = 24;

  /** A depth beyond the digits of any double. */
  private static final int ALL = 1 << 20;

  /** A column this many bits below the last exact one adds less than that one's error. */
  private static final int NEGLIGIBLE = 96;

  /** Outputs that were not probed may be this much smaller than the least that was. */
  private static final double MARGIN = 8;

  /** Counting a value's exponent takes about this long. */
  private static final double COUNT_NANOS = 0.8;

  private final LevelLeaves leaves = Providers.chosen().levels();
  private final RepairJob job;
  private final Tilt tilt;
  private final SpectrumSums sums;
  private final Results results;
  private final ProductLayout layout;
  private final Operand samples = new Operand();
  private final Operand taps = new Operand();

  /** The bits of a digit, and the significant bits that are kept of a value. */
  private int bits;

  private int precision;

  /** The columns before this one are exact. */
  private int depth;

  private boolean cancel;

  /** One input, as digits. */
  private final class Operand {
    final Exponents exponents = new Exponents();

    /** For each digit down to the depth, a bound on the sum of its magnitudes over all values. */
    double[] masses = {};

    /** Returns the exponent of a digit's unit. */
    int unit(int digit) {
      return exponents.top + 1 - (digit + 1) * bits;
    }

    /** Returns how many digits hold all the bits that are kept. */
    int allDigits() {
      return (exponents.top - exponents.bottom + precision - 1) / bits + 1;
    }

    int digits() {
      return Math.min(allDigits(), depth + 1);
    }

    void weigh() {
      masses = Plane.atLeast(masses, digits());
      for (int p = 0; p < digits(); p++) {
        masses[p] = exponents.mass(unit(p), bits, unit(p) + bits + precision - 1, p < depth);
      }
    }

    SpectrumSums.BlockUser filler(Plane source, Box part, boolean ofMagnitudes) {
      return (place, block, base) -> {
        LevelLeaves.Digit digit =
            new LevelLeaves.Digit(unit(place), bits, precision, place < depth);
        layout.fill(
            source,
            part,
            part,
            (in, at, out, outAt, count) ->
                leaves.digits(in, at, digit, ofMagnitudes, out, outAt, count),
            block,
            base);
      };
    }
  }

  Digits(RepairJob job, SpectrumSums sums, Results results) {
    this.job = job;
    this.sums = sums;
    this.results = results;
    tilt = job.tilt;
    layout = new ProductLayout(job.rank());
  }

  /** Chooses the least depth that would settle the probes. */
  @Override
  public double plan(Probes probes, double limit) {
    // No depth beyond a plain product takes less than this.
    if (limit <= 2 * layout.plan(tilt.samples, tilt.taps, tilt.reached)) {
      return Double.POSITIVE_INFINITY;
    }
    double whole = planAll();
    if (whole == Double.POSITIVE_INFINITY) {
      return whole;
    }
    setDepth(0);
    while (floor() > probes.least() / MARGIN) {
      setDepth(depth + 1);
    }
    cancel = probes.cancel;
    double nanos = nanos() * (cancel ? 2 : 1);
    // Beyond this share of the whole, the risk of a second round is not worth taking.
    if (nanos < whole / 2) {
      return nanos;
    }
    cancel = false;
    setDepth(ALL);
    return whole;
  }

  /** Chooses the depth that settles every output, and returns about how long that takes. */
  double planAll() {
    if (layout.plan(tilt.samples, tilt.taps, tilt.reached) == Double.POSITIVE_INFINITY) {
      return Double.POSITIVE_INFINITY;
    }
    samples.exponents.count(job.samples, tilt.samples);
    taps.exponents.count(job.kernel().taps, tilt.taps);
    job.spend(COUNT_NANOS * ((double) tilt.samples.volume() + tilt.taps.volume()));
    // Cutting both factors of a term then loses a quarter of the promised error.
    precision = 4 - Math.getExponent(ERROR * job.slack);
    cancel = false;
    setDepth(0);
    setDepth(ALL);
    return nanos();
  }

  /** Sets the depth, and narrows the digits until all columns before it are exact. */
  private void setDepth(int exactColumns) {
    depth = exactColumns;
    bits = depth == 0 ? WIDEST : bits;
    for (; ; bits--) {
      samples.weigh();
      taps.weigh();
      double scale = 0;
      for (int column = 0;
          column < (isExact() ? samples.digits() + taps.digits() - 1 : depth);
          column++) {
        scale = Math.max(scale, scale(column));
      }
      if (ERROR * scale <= 0.5) {
        return;
      }
    }
  }

  /** Returns what the error of a column is in proportion to, in its own units. */
  private double scale(int column) {
    double mass = 0;
    int last = Math.min(column, samples.digits() - 1);
    for (int p = Math.max(0, column - taps.digits() + 1); p <= last; p++) {
      mass += Math.min(samples.masses[p], taps.masses[column - p]);
    }
    return Math.scalb(mass, bits);
  }

  /** Tells whether no digit has a fraction, so that every column is exact. */
  private boolean isExact() {
    return depth >= Math.max(samples.allDigits(), taps.allDigits());
  }

  private int columns() {
    int all = samples.digits() + taps.digits() - 1;
    int columns = isExact() ? all : Math.min(all, depth + NEGLIGIBLE / bits + 1);
    // A column is below 2^48 of its units, or it would not be exact.
    while (isExact() && columns > 1 && Math.scalb(0x1p50, unit(columns - 1)) <= job.tolerance) {
      columns--;
    }
    return columns;
  }

  /** Returns the exponent of a column's unit. */
  private int unit(int column) {
    return samples.unit(column) + taps.unit(0);
  }

  /**
   * Returns the least sum of terms beside which a result at this depth is accurate, or 0 if all
   * results are.
   */
  private double floor() {
    if (isExact()) {
      return 0;
    }
    // This covers the columns that are left out, and the rounding of the fractions.
    double scale =
        Math.scalb((double) Math.min(tilt.samples.volume(), tilt.taps.volume()), bits - 2);
    for (int column = depth; column < columns(); column++) {
      scale += Math.scalb(scale(column), (depth - column) * bits);
    }
    return Math.scalb(ERROR * scale, unit(depth)) <= job.tolerance
        ? 0
        : Math.scalb(2 * scale / job.slack, unit(depth));
  }

  private double nanos() {
    double nanos = 0;
    for (int p = 0; p < samples.digits(); p += GROUP) {
      for (int q = 0; q < taps.digits(); q += GROUP) {
        listProducts(p, q);
        nanos += sums.nanos(layout.size);
      }
    }
    return nanos;
  }

  /** Lists the products of the two groups of digits that start at these. */
  private void listProducts(int firstOfSamples, int firstOfTaps) {
    int samplesEnd = Math.min(samples.digits(), firstOfSamples + GROUP);
    int tapsEnd = Math.min(taps.digits(), firstOfTaps + GROUP);
    sums.clear(samplesEnd, tapsEnd);
    int end = Math.min(columns(), samplesEnd + tapsEnd - 1);
    for (int column = firstOfSamples + firstOfTaps; column < end; column++) {
      int last = Math.min(samplesEnd - 1, column - firstOfTaps);
      for (int p = Math.max(firstOfSamples, column - tapsEnd + 1); p <= last; p++) {
        if (samples.masses[p] > 0 && taps.masses[column - p] > 0) {
          sums.add(column, p, column - p);
        }
      }
    }
  }

  @Override
  public void apply() {
    results.settle(this, cancel);
  }

  @Override
  public void compute(boolean ofMagnitudes, Plane into) {
    Arrays.fill(into.data, 0, into.box.volume(), 0);
    for (int p = 0; p < samples.digits(); p += GROUP) {
      for (int q = 0; q < taps.digits(); q += GROUP) {
        listProducts(p, q);
        sums.compute(
            layout.size,
            samples.filler(job.samples, tilt.samples, ofMagnitudes),
            taps.filler(job.kernel().taps, tilt.taps, ofMagnitudes),
            (column, block, base) -> add(column, layout.view(block, base, layout.full), into));
      }
    }
  }

  private void add(int column, Plane values, Plane into) {
    boolean whole = column < depth || isExact();
    values.pass(
        tilt.reached,
        (in, at, out, outAt, count) ->
            leaves.addDigits(in, at, unit(column), whole, out, outAt, count),
        into);
  }

  @Override
  public void acceptAll(Plane evidence) {
    double floor = floor();
    if (floor < Double.POSITIVE_INFINITY) {
      results.accept(tilt.reached, evidence, floor, 0);
    }
  }
}
