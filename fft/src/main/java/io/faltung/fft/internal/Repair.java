package io.faltung.fft.internal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Workers;
import io.faltung.simd.internal.LevelLeaves;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Computes again the outputs that a transform left uncertain, in about the time of another
 * transform. It works on a box of them, and does the first of these that applies:
 *
 * <ul>
 *   <li>outputs with no term are zero, and a few are done by {@link DirectSums};
 *   <li>if a few {@link LoudSamples} set the scale, they are added singly and the rest transformed;
 *   <li>the longest part of the box that one {@link Tilt} makes level gets a {@link TiltedProduct}
 *       of just what meets there.
 * </ul>
 *
 * <p>Each result is taken only if its terms are shown to be large enough. What is left has smaller
 * terms still, so samples too large to be in any of them are dropped, and it starts again. It
 * spends no more on transforms than direct sums would have taken. One worker uses an instance, and
 * keeps it from call to call.
 */
final class Repair {
  /** Scanning a sample takes about this long. */
  private static final double SCAN_NANOS = 0.3;

  /**
   * A shortfall this many bits past what is allowed is a step in the level, whose very place is
   * worth finding.
   */
  private static final double STEP_BITS = 6;

  /** Finding how far one tilt serves takes about this long. */
  private static final double SEARCH_NANOS = 50_000;

  /** That search guesses this many times, and then halves its range. */
  private static final int GUESSES = 5;

  private static final int DEEPEST = 64;

  /** The pending outputs, which a caller lays over its own array or fills. */
  final Plane outputs;

  private final LevelLeaves leaves = Providers.chosen().levels();
  private final ScanLeaves<double[]> scan = Providers.chosen().scan(DoubleStorage.INSTANCE);
  private final double[] range = new double[2];
  private final Plane samples;
  private final Envelope envelope;
  private final PendingOutputs pending;
  private final Tilt tilt;
  private final TiltedProduct product;
  private final LoudSamples loud;
  private final DirectSums direct;
  private final Box wanted;
  private final Box trial;
  private final Box[] boxes = new Box[DEEPEST + 2];

  private double slack;
  private double tolerance;
  private int threads;
  private @Nullable Scratch scratch;

  /** The bound on terms under which {@link #samples} was loaded, or NaN if it holds nothing. */
  private double loadedFor;

  /**
   * A bound on the magnitude of every pending output, and so on its terms if they have one sign.
   */
  private double outputBound;

  /** The greatest magnitude among the samples that were last loaded. */
  private double largest;

  private boolean measured;
  private boolean signed;

  /** Gives the samples. Position 0 is what the first tap of the first output lies on. */
  interface Samples {
    /** May cut a box down to where there are any. */
    void clip(Box positions);

    /** Fills a plane. */
    void read(Plane into);
  }

  private Repair(int rank) {
    outputs = new Plane(rank);
    samples = new Plane(rank);
    envelope = new Envelope(samples);
    pending = new PendingOutputs(rank);
    tilt = new Tilt(rank);
    product = new TiltedProduct(tilt);
    loud = new LoudSamples(rank);
    direct = new DirectSums(rank);
    wanted = new Box(rank);
    trial = new Box(rank);
    Arrays.setAll(boxes, depth -> new Box(rank));
  }

  /** Returns a worker's instance for a number of axes. */
  static Repair of(Scratch scratch, int rank) {
    if (!(scratch.kept.get(Repair.class) instanceof Repair[] byRank && byRank.length > rank)) {
      scratch.kept.put(Repair.class, new Repair[Math.max(4, rank + 1)]);
      return of(scratch, rank);
    }
    if (byRank[rank] == null) {
      byRank[rank] = new Repair(rank);
    }
    return byRank[rank];
  }

  /**
   * Sets what holds for a whole block.
   *
   * @param allowedSlack how many times an output's own terms a transform's scale may be
   * @param allowedError an absolute error that does not matter
   */
  void prepare(double allowedSlack, double allowedError, Scratch worker, int mostThreads) {
    slack = allowedSlack;
    tolerance = allowedError;
    scratch = worker;
    threads = mostThreads;
  }

  /** Says, for a whole block, which stretch of every row has no NaN to look for. */
  void skip(Box unmarked) {
    pending.skipped.set(unmarked);
  }

  /**
   * Replaces each NaN among the outputs, which was computed to be below {@code floor} in magnitude.
   */
  void run(Plane marked, Samples source, RepairKernel kernel, double floor) {
    loadedFor = Double.NaN;
    outputBound = 1.01 * floor;
    boxes[0].set(marked.box);
    settle(0, source, kernel, Double.POSITIVE_INFINITY, 0);
  }

  /**
   * Settles the box of this depth, and uses it up.
   *
   * @param termBound no pending output in it has terms that sum to more
   * @param wasted the time that has been spent in vain on each of them
   */
  private void settle(
      int depth, Samples source, RepairKernel kernel, double termBound, double wasted) {
    Box box = boxes[depth];
    double bound = termBound;
    double spent = wasted;
    // After a cut along a line, the rest of the box can often be cut again with no new scan for
    // its pending outputs. Any other step needs their true count, so it clears this and starts
    // over.
    boolean skipsScan = false;
    while (skipsScan || pending.shrink(outputs, box)) {
      Workers.checkInterrupt();
      boolean mayCut = depth < DEEPEST;
      // Pending outputs too far apart to share samples are separate jobs.
      if (!skipsScan
          && mayCut
          && pending.gap
              > 2 * kernel.taps.box.length(0) - (box.last == 0 ? kernel.taps.box.width() : 0)) {
        cut(depth, 0, pending.gapEnd, source, kernel, bound, spent);
        continue;
      }
      load(box, source, kernel, bound);
      // A few outputs are summed in less time than the samples' levels take to measure.
      if (!skipsScan
          && !measured
          && directNanos(
                  wanted.setDifferences(box, samples.box).intersect(kernel.taps.box), samples.box)
              <= SCAN_NANOS * samples.box.volume()) {
        direct.compute(outputs, box, samples, kernel, wanted, pending);
        return;
      }
      if (!crop(box, kernel)) {
        pending.clear(outputs, box);
        return;
      }
      if (!tilt.reached.contains(box)) {
        clearOutside(box, tilt.reached);
        skipsScan = false;
        continue;
      }
      double productNanos = product.plan();
      int steepest = steepestAxis();
      // The high end of a slope looks loud, but leaving it out only bares the next samples.
      double threshold =
          tilt.gain() > allowedBits() / Math.sqrt(tilt.slopes.length)
              ? Double.POSITIVE_INFINITY
              : loud.threshold(samples, envelope, tilt, 2 * productNanos);
      int axis = threshold < Double.POSITIVE_INFINITY ? -1 : steepest;
      if (skipsScan && axis < 0) {
        skipsScan = false;
        continue;
      }
      // On a line, even a shorter gap is worth leaving out of a transform.
      if (!skipsScan
          && mayCut
          && box.last == 0
          && pending.gap > box.width() / 8
          && directNanos(tilt.taps, tilt.samples) > productNanos / 4) {
        cut(depth, 0, pending.gapEnd, source, kernel, bound, spent);
        continue;
      }
      double directNanos = directNanos(tilt.taps, tilt.samples);
      // A law's shortfall grows as the square of a box's length.
      double pieces = axis < 0 ? 0 : Math.sqrt(tilt.shortfalls[axis] / allowedBits(axis));
      if (!skipsScan
          && (directNanos
                  <= Math.max(
                      productNanos + pieces * (productNanos / 2 + SEARCH_NANOS),
                      spent * pending.count)
              || !mayCut)) {
        direct.compute(outputs, box, samples, kernel, tilt.taps, pending);
        return;
      }
      int end = axis < 0 ? -1 : levelUpTo(box, axis, kernel);
      // No one tilt serves the whole box, so the part that one does serve goes first.
      if (axis >= 0 && end < box.to[axis]) {
        cut(depth, axis, end, source, kernel, bound, spent);
        skipsScan = box.last == 0;
        continue;
      }
      if (skipsScan) {
        skipsScan = false;
        continue;
      }
      int before = pending.count;
      double tighter = Math.min(bound, multiply(box, kernel, threshold));
      if (!pending.shrink(outputs, box)) {
        return;
      }
      spent += productNanos / before;
      boolean dropsSamples = tighter / kernel.least() < largest / 16;
      bound = dropsSamples ? tighter : bound;
      // The transform settled under a quarter, and would do no better again: halve the box.
      if (!dropsSamples && 4L * pending.count > 3L * before) {
        int longest = longestAxis(box, kernel);
        cut(
            depth,
            longest,
            box.from[longest] + (box.length(longest) + 1) / 2,
            source,
            kernel,
            bound,
            spent);
      }
    }
  }

  /** Settles the part of a box before a position on an axis, and leaves the rest in it. */
  private void cut(
      int depth,
      int axis,
      int position,
      Samples source,
      RepairKernel kernel,
      double bound,
      double spent) {
    boxes[depth + 1].set(boxes[depth]).to[axis] = position;
    boxes[depth].from[axis] = position;
    settle(depth + 1, source, kernel, bound, spent);
  }

  /**
   * Returns the axis on which a box is longest beside the kernel, so that a cut adds least overlap.
   */
  private static int longestAxis(Box box, RepairKernel kernel) {
    int longest = 0;
    for (int axis = 1; axis <= box.last; axis++) {
      boolean longer =
          (long) (box.length(axis) - 1) * kernel.taps.box.length(longest)
              > (long) (box.length(longest) - 1) * kernel.taps.box.length(axis);
      longest = longer ? axis : longest;
    }
    return longest;
  }

  private double directNanos(Box taps, Box met) {
    return direct.nanos(
        pending.count, pending.runs, taps.rows(), Math.min(taps.width(), met.width()));
  }

  /** Sets to zero the pending outputs that no term reaches, and shrinks the box to the rest. */
  private void clearOutside(Box box, Box inner) {
    for (int axis = 0; axis <= box.last; axis++) {
      trial.set(box).to[axis] = inner.from[axis];
      pending.clear(outputs, trial);
      trial.set(box).from[axis] = inner.to[axis];
      pending.clear(outputs, trial);
      box.from[axis] = inner.from[axis];
      box.to[axis] = inner.to[axis];
    }
  }

  /**
   * Loads the samples of a box, unless they are there. Those that are not finite, or too large for
   * a pending output, become zero.
   */
  private void load(Box box, Samples source, RepairKernel kernel, double termBound) {
    source.clip(wanted.setDifferences(box, kernel.taps.box));
    if (loadedFor == termBound && samples.box.contains(wanted)) {
      return;
    }
    source.read(samples.own(wanted));
    loadedFor = termBound;
    measured = false;
    if (termBound < Double.POSITIVE_INFINITY) {
      dropSamplesOver(termBound, kernel);
    }
    scanSamples(kernel);
    if (!Double.isFinite(largest)) {
      dropSamplesOver(Double.POSITIVE_INFINITY, kernel);
      scanSamples(kernel);
    }
    // Once samples have been dropped, those that are left no longer show the signs of the first
    // result's terms.
    if (!signed
        && termBound == Double.POSITIVE_INFINITY
        && largest > outputBound / kernel.least()) {
      dropSamplesOver(outputBound, kernel);
      scanSamples(kernel);
    }
  }

  private void dropSamplesOver(double termBound, RepairKernel kernel) {
    double limit =
        termBound < Double.POSITIVE_INFINITY ? Math.nextUp(termBound / kernel.least()) : termBound;
    leaves.keepBelow(samples.data, 0, limit, false, samples.data, 0, samples.box.volume());
  }

  private void scanSamples(RepairKernel kernel) {
    int count = samples.box.volume();
    if (kernel.hasBothSigns) {
      largest = scan.peak(samples.data, 0, count);
      signed = true;
      return;
    }
    scan.range(samples.data, 0, Math.max(1, count), range);
    largest = count == 0 ? 0 : RealKernel.peak(DoubleStorage.INSTANCE, range);
    signed = RealKernel.hasBothSigns(DoubleStorage.INSTANCE, range);
  }

  /** Has the tilt find the samples and taps that meet in a box, and tells whether any do. */
  private boolean crop(Box box, RepairKernel kernel) {
    if (largest == 0) {
      return false;
    }
    if (!measured) {
      envelope.measure(kernel.envelope.shift);
      measured = true;
    }
    return tilt.crop(box, samples, envelope, kernel);
  }

  /** Returns by how many bits a transform's scale may exceed an output's greatest term. */
  private double allowedBits() {
    // Signed data loses more, since only a share of its terms can be shown to be there.
    return Math.getExponent(slack) - (signed ? 7 : 2);
  }

  /**
   * Returns how many of those bits one axis may take. Shortfalls add up in a box's corners, so it
   * has what the other axes leave, but no less than an equal share.
   */
  private double allowedBits(int axis) {
    double others = tilt.shortfall() - tilt.shortfalls[axis];
    return Math.max(allowedBits() - others, allowedBits() / tilt.slopes.length);
  }

  /**
   * Chooses every slope, and returns the axis with the worst shortfall, or −1 if none has too much.
   */
  private int steepestAxis() {
    int steepest = 0;
    for (int axis = 0; axis < tilt.slopes.length; axis++) {
      steepest = tilt.level(axis, envelope.shift) > tilt.shortfalls[steepest] ? axis : steepest;
    }
    return tilt.shortfall() > allowedBits() ? steepest : -1;
  }

  /**
   * Returns how far along an axis one tilt serves a box, or a little more if that is hardly any
   * way.
   */
  private int levelUpTo(Box box, int axis, RepairKernel kernel) {
    int start = box.from[axis];
    int shortest = box.last == 0 ? 1 : Math.max(16, kernel.taps.box.length(axis) / 2);
    int good = start + shortest;
    int bad = box.to[axis];
    double allowed = allowedBits(axis);
    double excess = tilt.shortfalls[axis] - allowed;
    double guess = start + lengthWithin(allowed, excess, bad - start);
    int guesses = 0;
    while (bad - good
        > (box.last == 0 && excess > STEP_BITS ? 1 : Math.max(shortest, (good - start) / 8))) {
      boolean trusted = guesses++ < GUESSES && guess > good + 1 && guess < bad;
      int middle = trusted ? (int) guess : good + (bad - good) / 2;
      trial.set(box).to[axis] = middle;
      double over = crop(trial, kernel) ? tilt.level(axis, envelope.shift) - allowed : 0;
      guess = start + lengthWithin(allowed, over, middle - start);
      if (over > 0) {
        bad = middle;
        excess = over;
      } else {
        good = middle;
      }
    }
    good = Math.max(good, start + Math.min(box.length(axis), 1 << envelope.shift));
    if (good >= box.to[axis]) {
      crop(box, kernel);
      steepestAxis();
    }
    return good;
  }

  /**
   * Guesses a length just on the other side of the longest that one tilt serves, from a length
   * whose shortfall is this far over what is allowed. A law's shortfall grows as its square.
   */
  private static double lengthWithin(double allowed, double over, int length) {
    return length * Math.sqrt(allowed / (allowed + over)) * (over > 0 ? 0.95 : 1.05);
  }

  /**
   * Transforms what the tilt has chosen, takes the results that are accurate, and returns a bound
   * on the terms of the rest.
   */
  private double multiply(Box box, RepairKernel kernel, double threshold) {
    boolean peels = threshold < Double.POSITIVE_INFINITY;
    if (peels) {
      Arrays.fill(tilt.slopes, 0);
    } else {
      tilt.dropNegligible();
      // What was dropped may have been all the terms of the outer outputs, which then stay pending.
      if (tilt.reached.intersect(trial.setSums(tilt.samples, tilt.taps)).isEmpty()) {
        return Double.POSITIVE_INFINITY;
      }
    }
    boolean coversBox = tilt.reached.contains(box);
    double nanos = product.plan();
    product.load(samples, envelope, threshold, kernel);
    if (!product.isSound()) {
      return Double.POSITIVE_INFINITY;
    }
    if (!peels && product.untilted(2 * product.scale) <= tolerance) {
      pending.clear(outputs, tilt.reached);
      return Double.POSITIVE_INFINITY;
    }
    Scratch worker = Objects.requireNonNull(scratch);
    product.multiply(signed, worker, threads);
    boolean tolerated = product.untilted(0x1p-48 * product.scale) <= tolerance;
    double termsFloor = tolerated ? 0 : product.scale / slack;
    double floor = peels ? product.unscale(termsFloor) : termsFloor;
    if (peels) {
      loud.add(samples, threshold, tilt, kernel, product.results);
    }
    product.accept(outputs, floor, termsFloor, false);
    if (signed) {
      if (!pending.shrink(outputs, trial.set(tilt.reached))
          || directNanos(tilt.taps, tilt.samples) < nanos) {
        return Double.POSITIVE_INFINITY;
      }
      product.multiplyMagnitudes(samples, envelope, threshold, kernel, worker, threads);
      product.accept(outputs, floor, termsFloor, true);
    }
    return coversBox && !(signed && peels)
        ? Math.max(Double.MIN_NORMAL, product.untilted(1.01 * floor))
        : Double.POSITIVE_INFINITY;
  }
}
