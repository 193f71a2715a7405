package io.faltung.fft.internal.repair;

import io.faltung.core.internal.Workers;
import java.util.stream.Stream;

/**
 * The remedy for levels that fall steadily, as in a decay or the tail of a Gaussian. It cuts the
 * pending outputs into parts that one {@link Tilt} each makes level, and gives each part a {@link
 * TiltedProduct} of just what meets there.
 *
 * <p>On such data it is the quickest remedy, and on other data it would never finish. So it must
 * keep a pace: it stops once its work runs ahead of the share of the outputs that it has settled.
 */
final class Tilts {
  /**
   * A shortfall this many bits past what is allowed is a step in the level, whose very place is
   * worth finding.
   */
  private static final double STEP_BITS = 6;

  /** Finding how far one tilt serves takes about this long. */
  private static final double SEARCH_NANOS = 50_000;

  /** That search guesses this many times, and then halves its range. */
  private static final int GUESSES = 5;

  /** The share of the budget that may be spent before anything is settled. */
  private static final double ADVANCE = 0.08;

  private static final int DEEPEST = 64;

  private final RepairJob job;
  private final PendingOutputs pending;
  private final Tilt tilt;
  private final TiltedProduct product;
  private final Box trial;
  private final Part[] parts;

  /** What {@link RepairJob#spent} may rise to, for the outputs that have been settled so far. */
  private double allowance;

  private double nanosPerOutput;
  private boolean stopped;

  /** A box of outputs, and what is known of it. */
  private static final class Part {
    final Box box;

    /** No pending output in it has terms that sum to more. */
    double termBound;

    Part(int rank) {
      box = new Box(rank);
    }
  }

  Tilts(RepairJob job) {
    this.job = job;
    pending = job.pending;
    tilt = job.tilt;
    product = new TiltedProduct(job);
    trial = new Box(job.rank());
    parts = Stream.generate(() -> new Part(job.rank())).limit(DEEPEST + 1).toArray(Part[]::new);
  }

  /**
   * Settles what it can of a box whose pending outputs have just been counted.
   *
   * @param budget the nanoseconds that all of them are worth
   * @return whether none is left
   */
  boolean settle(Box box, double budget) {
    allowance = job.spent + ADVANCE * budget;
    nanosPerOutput = budget / pending.count;
    stopped = false;
    parts[0].box.set(box);
    parts[0].termBound = Double.POSITIVE_INFINITY;
    return settle(0);
  }

  /** Works on a part whose pending outputs have just been counted, and tells whether it is done. */
  private boolean settle(int depth) {
    Box box = parts[depth].box;
    boolean all = true;
    do {
      Workers.checkInterrupt();
      if (depth == DEEPEST || stopped) {
        return false;
      }
      if (sharesNoSamplesAcrossGap(box)) {
        all &= cut(depth, 0, pending.gapEnd);
        continue;
      }
      job.load(box, parts[depth].termBound);
      if (settlesWithoutProduct(box)) {
        return all;
      }
      double productNanos = product.plan();
      int axis = steepestAxis();
      if (isWorthCuttingAtGap(box, productNanos)) {
        all &= cut(depth, 0, pending.gapEnd);
      } else if (job.directNanos() <= piecewiseNanos(axis, productNanos)) {
        return sumDirectly() && all;
      } else {
        int end = axis < 0 ? -1 : levelUpTo(box, axis);
        if (axis >= 0 && end < box.to[axis]) {
          all &= cutIntoLevelParts(depth, axis, end);
        } else if (!multiply(parts[depth])) {
          return false;
        }
      }
    } while (job.findPending(box));
    return all;
  }

  private boolean sharesNoSamplesAcrossGap(Box box) {
    return pending.gap > (box.last == 0 ? 1 : 2) * job.kernel().taps.box.length(0);
  }

  /** On a line, even a gap that is shorter than the kernel is worth leaving out of a transform. */
  private boolean isWorthCuttingAtGap(Box box, double productNanos) {
    return box.last == 0 && pending.gap > box.width() / 8 && job.directNanos() > productNanos / 4;
  }

  /**
   * Settles the outputs if they are very few, and otherwise those that no term reaches. Tells
   * whether that was all; if not, the box is left cropped.
   */
  private boolean settlesWithoutProduct(Box box) {
    int before = pending.count;
    boolean done = job.sumIfFew(box);
    while (!done) {
      if (!job.crop(box)) {
        pending.clear(job.outputs, box);
        done = true;
      } else if (tilt.reached.contains(box)) {
        break;
      } else {
        job.clearUnreached(box);
        done = !job.findPending(box);
      }
    }
    earn(before - (done ? 0 : pending.count));
    return done;
  }

  /** Returns about how long a box takes by tilted products, given its steepest axis or −1. */
  private double piecewiseNanos(int axis, double productNanos) {
    // For a Gaussian, the bits that one tilt leaves uncovered grow with the square of the length.
    double pieces = axis < 0 ? 0 : Math.sqrt(tilt.shortfalls[axis] / allowedBits(axis));
    return productNanos + pieces * (productNanos / 2 + SEARCH_NANOS);
  }

  private boolean sumDirectly() {
    if (!affords(job.directNanos())) {
      return false;
    }
    job.sumDirectly();
    earn(pending.count);
    return true;
  }

  private void earn(int settled) {
    allowance += nanosPerOutput * settled;
  }

  /** Tells whether the pace allows this work for the pending outputs. If not, everything stops. */
  private boolean affords(double nanos) {
    stopped |= job.spent + nanos > allowance + nanosPerOutput * pending.count;
    return !stopped;
  }

  /** Works on what lies before a position on an axis, and leaves the rest in the part. */
  private boolean cut(int depth, int axis, int position) {
    Part part = parts[depth];
    Part first = parts[depth + 1];
    first.box.set(part.box).to[axis] = position;
    first.termBound = part.termBound;
    part.box.from[axis] = position;
    return !job.findPending(first.box) || settle(depth + 1);
  }

  /**
   * Cuts off a first part that one tilt serves. On a line it goes on in the same way while the rest
   * is too steep, which saves counting the rest's pending outputs after each cut.
   */
  private boolean cutIntoLevelParts(int depth, int axis, int firstEnd) {
    Box box = parts[depth].box;
    boolean all = true;
    for (int end = firstEnd; end < box.to[axis]; end = levelUpTo(box, axis)) {
      all &= cut(depth, axis, end);
      if (box.last > 0 || stopped) {
        break;
      }
      job.load(box, parts[depth].termBound);
      if (!job.crop(box) || !tilt.reached.contains(box) || steepestAxis() < 0) {
        break;
      }
    }
    return all;
  }

  /** Gives a part one product, and tells whether it is done or another is likely to help. */
  private boolean multiply(Part part) {
    int before = pending.count;
    if (!affords(product.plan())) {
      return false;
    }
    double bound = Math.min(part.termBound, product.settle(part.box));
    job.findPending(trial.set(part.box));
    earn(before - pending.count);
    // What is left has smaller terms, so samples too large to be in any of them can be dropped.
    if (bound / job.kernel().least() < job.largest / 16) {
      part.termBound = bound;
      return true;
    }
    return 4L * pending.count <= 3L * before;
  }

  /** Returns by how many bits a transform's scale may exceed an output's greatest term. */
  private double allowedBits() {
    // Signed data loses more, since only a share of its terms can be shown to be there.
    return Math.getExponent(job.slack) - (job.signed ? 7 : 2);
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
      steepest = tilt.level(axis, job.envelope.shift) > tilt.shortfalls[steepest] ? axis : steepest;
    }
    return tilt.shortfall() > allowedBits() ? steepest : -1;
  }

  /**
   * Returns how far along an axis one tilt serves a box, or a little more if that is hardly any
   * way. If that is the whole way, the box is left cropped and tilted.
   */
  private int levelUpTo(Box box, int axis) {
    job.spend(SEARCH_NANOS);
    int shift = job.envelope.shift;
    int start = box.from[axis];
    int shortest = box.last == 0 ? 1 : Math.max(16, job.kernel().taps.box.length(axis) / 2);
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
      double over = job.crop(trial) ? tilt.level(axis, shift) - allowed : 0;
      guess = start + lengthWithin(allowed, over, middle - start);
      if (over > 0) {
        bad = middle;
        excess = over;
      } else {
        good = middle;
      }
    }
    int end = Math.min(box.to[axis], Math.max(good, start + (1 << shift)));
    if (end == box.to[axis]) {
      job.crop(box);
      steepestAxis();
    }
    return end;
  }

  /**
   * Guesses a length just on the other side of the longest that one tilt serves, from a length
   * whose shortfall is this far over what is allowed. A Gaussian's shortfall grows as its square.
   */
  private static double lengthWithin(double allowed, double over, int length) {
    return length * Math.sqrt(allowed / (allowed + over)) * (over > 0 ? 0.95 : 1.05);
  }
}
