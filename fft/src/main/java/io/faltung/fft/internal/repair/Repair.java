package io.faltung.fft.internal.repair;

import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Workers;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Computes again the outputs that a block's transform left uncertain. Each result is taken only if
 * its terms are shown to be large enough beside its error. In turn, it tries:
 *
 * <ol>
 *   <li>{@link Tilts}, for as long as they keep their pace;
 *   <li>whichever is cheapest of {@link DirectSums} and the remedies that {@link Probes} show to
 *       help: {@link TermCounts}, {@link Segments} and a few {@link Digits};
 *   <li>for all that is left, the cheaper of direct sums and all the digits.
 * </ol>
 *
 * <p>The first two steps share a budget of a fixed number of products of the block's size, and the
 * third cannot fail. So the work is at most that budget plus one product in fixed point, whose cost
 * depends on the data only through the bits of its range.
 *
 * <p>One worker uses an instance, and keeps it from call to call.
 */
public final class Repair {
  /** In products of the block's size: what tilts may take for all outputs, and the whole budget. */
  private static final double TILTS_PACE = 5;

  private static final double BUDGET = 12;

  /** If the last step would take more products than this, tilts get a quarter of its time. */
  private static final double WIDE_RANGE = 50;

  private static final int DEEPEST = 16;

  private final RepairJob job;
  private final Tilts tilts;
  private final Probes probes;
  private final ProductLayout layout;
  private final Remedy direct;
  private final Digits digits;

  /** The remedies for outputs that have no terms, and for those that have. */
  private final List<Remedy> forZeros;

  private final List<Remedy> forTerms;

  private final Box[] boxes;
  private @Nullable Scratch scratch;
  private double blockNanos;

  private double products;

  private Repair(int rank) {
    job = new RepairJob(rank);
    tilts = new Tilts(job);
    probes = new Probes(rank);
    layout = new ProductLayout(rank);
    SpectrumSums sums = new SpectrumSums(job);
    Results results = new Results(job);
    direct = new Direct(job);
    forZeros = List.of(new TermCounts(job, sums));
    digits = new Digits(job, sums, results);
    forTerms = List.of(new Segments(job, sums, results), digits);
    boxes = Stream.generate(() -> new Box(rank)).limit(DEEPEST + 1).toArray(Box[]::new);
  }

  /** Returns a worker's instance for a number of axes. */
  public static Repair of(Scratch scratch, int rank) {
    if (!(scratch.kept.get(Repair.class) instanceof Repair[] byRank && byRank.length > rank)) {
      scratch.kept.put(Repair.class, new Repair[Math.max(4, rank + 1)]);
      return of(scratch, rank);
    }
    if (byRank[rank] == null) {
      byRank[rank] = new Repair(rank);
    }
    return byRank[rank];
  }

  /** Returns the outputs, which a caller lays over its own array or fills. */
  public Plane outputs() {
    return job.outputs;
  }

  /** Returns the work of all runs so far, in products of their blocks' size; tests bound it. */
  public double products() {
    return products;
  }

  /**
   * Sets what holds for a whole block.
   *
   * @param slack how many times an output's own terms a transform's scale may be
   * @param tolerance an absolute error that does not matter
   * @param elements the size of the first transform, for one line or picture of a batch
   */
  public void prepare(double slack, double tolerance, int elements, Scratch worker, int threads) {
    job.slack = slack;
    job.tolerance = tolerance;
    job.threads = threads;
    blockNanos = ProductLayout.nanos(elements);
    scratch = worker;
  }

  /** Says, for a whole block, which stretch of every row has no NaN to look for. */
  public void skip(Box unmarked) {
    job.pending.skipped.set(unmarked);
  }

  /**
   * Replaces each NaN among the outputs, which was computed to be below {@code floor} in magnitude.
   */
  public void run(RepairJob.Samples source, RepairKernel kernel, double floor) {
    job.start(source, kernel, floor, Objects.requireNonNull(scratch));
    boxes[0].set(job.outputs.box);
    if (!settle(0)) {
      finish(boxes[0].set(job.outputs.box));
    }
    products += job.spent / blockNanos;
    job.finish();
  }

  /** Settles the box of this depth, which it uses up; or returns false when the budget is spent. */
  private boolean settle(int depth) {
    Box box = boxes[depth];
    long countAtTilts = Long.MAX_VALUE;
    long countAtRemedy = Long.MAX_VALUE;
    boolean zerosKnown = false;
    while (job.findPending(box)) {
      Workers.checkInterrupt();
      int count = job.pending.count;
      if (count == countAtRemedy || left() <= 0) {
        return false;
      }
      // Once other remedies have settled most of a box, what is left may be of another kind.
      if (count <= countAtTilts / 4) {
        double share = job.spent < blockNanos ? 1 : (double) box.volume() / outputs().box.volume();
        countAtTilts = count;
        if (tilts.settle(box, Math.min(left(), TILTS_PACE * share * blockNanos))) {
          return true;
        }
      } else if (depth < DEEPEST
          && job.pending.gap > box.length(0) / (8L * count < box.volume() ? 64 : 4)) {
        if (!settleBeforeGap(depth)) {
          return false;
        }
      } else if (crop(box)) {
        Remedy remedy = cheapest(box, zerosKnown);
        if (remedy == null) {
          return false;
        }
        zerosKnown |= remedy instanceof TermCounts;
        countAtRemedy = remedy instanceof TermCounts ? Long.MAX_VALUE : job.pending.count;
        remedy.apply();
      }
    }
    return true;
  }

  /** Settles what lies before the longest gap between pending outputs, and leaves the rest. */
  private boolean settleBeforeGap(int depth) {
    boxes[depth + 1].set(boxes[depth]).to[0] = job.pending.gapEnd;
    boxes[depth].from[0] = job.pending.gapEnd;
    return settle(depth + 1);
  }

  private double left() {
    return BUDGET * blockNanos - job.spent;
  }

  /**
   * Loads and crops a box, sets to zero what no term reaches, and tells whether any output is still
   * pending. If so, they have been counted.
   */
  private boolean crop(Box box) {
    job.load(box, Double.POSITIVE_INFINITY);
    while (job.crop(box)) {
      if (job.tilt.reached.contains(box)) {
        return true;
      }
      job.clearUnreached(box);
      if (!job.findPending(box)) {
        return false;
      }
    }
    job.pending.clear(job.outputs, box);
    return false;
  }

  /**
   * Returns the cheapest remedy that would help a cropped box, or null if that is over the budget.
   *
   * @param zerosKnown whether terms have been counted, so that a probe without any has underflowed
   */
  private @Nullable Remedy cheapest(Box box, boolean zerosKnown) {
    Remedy cheapest = direct;
    double least = direct.plan(probes, left());
    if (least > 2 * layout.plan(job.tilt.samples, job.tilt.taps, job.tilt.reached)) {
      probes.measure(job, box);
      for (Remedy remedy : probes.anyWithoutTerms && !zerosKnown ? forZeros : forTerms) {
        double nanos = remedy.plan(probes, Math.min(least, left()));
        cheapest = nanos < least ? remedy : cheapest;
        least = Math.min(least, nanos);
      }
    }
    return least <= left() ? cheapest : null;
  }

  /** Settles everything that is still pending in a box. */
  private void finish(Box box) {
    if (!job.findPending(box) || !crop(box)) {
      return;
    }
    double nanos = Math.min(job.directNanos(), digits.planAll());
    // A Gaussian that falls through hundreds of decades needs many tilts, but far more digits.
    if (nanos > WIDE_RANGE * blockNanos) {
      if (tilts.settle(box, nanos / 4) || !job.findPending(box) || !crop(box)) {
        return;
      }
      nanos = digits.planAll();
    }
    if (job.directNanos() <= nanos) {
      direct.apply();
    } else {
      digits.apply();
    }
  }

  /** Direct sums, which always help. */
  private record Direct(RepairJob job) implements Remedy {
    @Override
    public double plan(Probes probes, double limit) {
      return job.directNanos();
    }

    @Override
    public void apply() {
      job.sumDirectly();
    }
  }
}
