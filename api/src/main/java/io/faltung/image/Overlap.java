package io.faltung.image;

import io.faltung.core.Grid;
import io.faltung.core.internal.Shapes;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The normalised correlation of two pictures where they overlap, once one has been moved by whole
 * samples.
 *
 * @param <A> the array
 */
final class Overlap<A> {
  /** A sample of the reference is taken in runs of this length. */
  private static final int RUN = 64;

  private final Pixels<A> type;
  private final List<Grid<A>> reference;
  private final List<Grid<A>> moving;
  private final int[] shape;
  private final int runs;
  private final int step;

  /** Whether any comparison so far has met a value as large as a mark. */
  boolean metHuge;

  /**
   * A shift and how well it fits.
   *
   * @param count how many samples were compared
   * @param share the part of a picture that overlaps the other
   */
  record Fit(int[] shift, double score, long count, double share) {
    /**
     * Fisher's z of the score, which is about as precise at any level; a score of one gets a finite
     * value.
     */
    private double z() {
      double bounded = Math.min(score, 1 - 1e-7);
      return Math.log((1 + bounded) / (1 - bounded)) / 2;
    }

    /** Returns the score, weighed by the overlap: a small one may fit well by chance. */
    double merit() {
      return count < 3 ? Double.NEGATIVE_INFINITY : z() * Math.sqrt(share);
    }

    /**
     * Tells whether the pictures are copies where they overlap, so that the shift has no fraction.
     */
    boolean isExact() {
      return score > 1 - 1e-12;
    }

    /** Tells whether unrelated noise would hardly fit so well at any shift. */
    boolean isSignificant() {
      return score > 0.3 && z() * Math.sqrt(Math.max(0, count - 3.0)) > 5;
    }
  }

  /** Compares pictures, each a list of channels, on about so many samples at most. */
  Overlap(Pixels<A> type, List<Grid<A>> reference, List<Grid<A>> moving, int most) {
    this.type = type;
    this.reference = reference;
    this.moving = moving;
    shape = reference.get(0).shape();
    int width = Shapes.width(shape);
    runs = (width - 1) / RUN + 1;
    int wanted = (Shapes.size(shape) - 1) / most + 1;
    // A step that shares no factor with a row's runs visits every column.
    step =
        IntStream.iterate(wanted, next -> next + 1)
            .filter(next -> BigInteger.valueOf(next).gcd(BigInteger.valueOf(runs)).intValue() == 1)
            .findFirst()
            .orElseThrow();
  }

  /** Returns the fit of a shift. Its score is 0 where either side is flat or nothing overlaps. */
  Fit at(int... shift) {
    double share =
        IntStream.range(0, shape.length)
            .mapToDouble(axis -> Math.max(0, 1 - Math.abs((double) shift[axis]) / shape[axis]))
            .reduce(1, (a, b) -> a * b);
    Sums sums = new Sums(1, 1);
    add(shift, sums);
    metHuge |= Math.max(sums.peakA, sums.peakB) >= Marks.HUGE;
    if (!(sums.peakA < 1e100 && sums.peakB < 1e100 && sums.peakA > 1e-100 && sums.peakB > 1e-100)
        && sums.peakA > 0
        && sums.peakB > 0) {
      sums =
          new Sums(
              Math.scalb(1.0, -Math.getExponent(sums.peakA)),
              Math.scalb(1.0, -Math.getExponent(sums.peakB)));
      add(shift, sums);
    }
    double score = sums.ab / Math.sqrt(sums.aa) / Math.sqrt(sums.bb);
    return new Fit(
        shift, Double.isFinite(score) ? Math.max(-1, Math.min(1, score)) : 0, sums.all, share);
  }

  private void add(int[] shift, Sums sums) {
    int last = shape.length - 1;
    double[] a = new double[RUN];
    double[] b = new double[RUN];
    long count = (long) Shapes.size(shape) / shape[last] * runs;
    for (int channel = 0; channel < reference.size(); channel++) {
      for (long run = 0; run < count; run += step) {
        int row = (int) (run / runs);
        long from = Math.max(run % runs * RUN, shift[last]);
        long to =
            Math.min(
                Math.min(shape[last], (run % runs + 1) * RUN), (long) shape[last] + shift[last]);
        int moved = movedRow(row, shift);
        if (moved >= 0 && from < to) {
          type.widen(
              reference.get(channel).data(),
              row * shape[last] + (int) from,
              a,
              0,
              (int) (to - from));
          type.widen(
              moving.get(channel).data(),
              moved * shape[last] + (int) (from - shift[last]),
              b,
              0,
              (int) (to - from));
          sums.add(a, b, (int) (to - from));
        }
      }
      sums.endChannel();
    }
  }

  /** Returns the row of the moving picture that comes to lie on one of the reference, or −1. */
  private int movedRow(int row, int[] shift) {
    int moved = 0;
    for (int axis = shape.length - 2, rest = row, stride = 1;
        axis >= 0;
        rest /= shape[axis], stride *= shape[axis--]) {
      long index = (long) (rest % shape[axis]) - shift[axis];
      if (index < 0 || index >= shape[axis]) {
        return -1;
      }
      moved += (int) index * stride;
    }
    return moved;
  }

  /**
   * Sums of products of deviations. Each channel is taken about its first pair, so that no
   * brightness cancels.
   */
  private static final class Sums {
    private final double scaleA;
    private final double scaleB;
    double aa;
    double bb;
    double ab;
    double peakA;
    double peakB;
    long all;
    private double pivotA;
    private double pivotB;
    private double sumA;
    private double sumB;
    private long count;

    Sums(double scaleA, double scaleB) {
      this.scaleA = scaleA;
      this.scaleB = scaleB;
    }

    void add(double[] as, double[] bs, int length) {
      for (int i = 0; i < length; i++) {
        if (!Double.isFinite(as[i]) || !Double.isFinite(bs[i])) {
          continue;
        }
        if (count++ == 0) {
          pivotA = as[i];
          pivotB = bs[i];
        }
        double a = (as[i] - pivotA) * scaleA;
        double b = (bs[i] - pivotB) * scaleB;
        peakA = Math.abs(a) > peakA ? Math.abs(a) : peakA;
        peakB = Math.abs(b) > peakB ? Math.abs(b) : peakB;
        sumA += a;
        sumB += b;
        aa += a * a;
        bb += b * b;
        ab += a * b;
      }
    }

    void endChannel() {
      double samples = (double) Math.max(1, count);
      aa -= sumA * sumA / samples;
      bb -= sumB * sumB / samples;
      ab -= sumA * sumB / samples;
      all += count;
      count = 0;
      sumA = 0;
      sumB = 0;
    }
  }
}
