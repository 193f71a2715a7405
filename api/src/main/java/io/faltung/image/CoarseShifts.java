package io.faltung.image;

import io.faltung.Convolution;
import io.faltung.Morphology;
import io.faltung.StructuringElement;
import io.faltung.core.Grid;
import io.faltung.core.internal.Shapes;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Proposes shifts by scoring every one, on pictures that have been shrunk by taking the means of
 * boxes.
 */
final class CoarseShifts {
  private static final int MOST_SAMPLES = 1 << 15;
  private static final int PROPOSALS = 4;

  /** A smaller share of two smooth pictures fits well by chance. */
  private static final double LEAST_OVERLAP = 0.08;

  /** The side of a box, on each axis. */
  final int[] boxes;

  private final int[] shape;
  private final int[] small;

  CoarseShifts(int[] shape) {
    this.shape = shape;
    boxes = Boxes.each(shape.length, axis -> 1);
    small = shape.clone();
    while (Shapes.size(small) > MOST_SAMPLES) {
      int longest =
          IntStream.range(0, shape.length)
              .reduce((a, b) -> small[b] > small[a] ? b : a)
              .orElseThrow();
      boxes[longest] *= 2;
      small[longest] = shape[longest] / boxes[longest];
    }
  }

  /** Returns the best few shifts that lie apart from each other, in the pictures' own samples. */
  <A> List<int[]> of(Pixels<A> type, List<Grid<A>> reference, List<Grid<A>> moving) {
    int[] full = Boxes.each(shape.length, axis -> 2 * small[axis] - 1);
    double[][] sums = new double[3][Shapes.size(full)];
    double[] counts = new double[0];
    for (int channel = 0; channel < reference.size(); channel++) {
      double[][] a = shrunk(type, reference.get(channel).data());
      double[][] b = shrunk(type, moving.get(channel).data());
      counts = correlate(a[0], b[0]);
      double[] sumA = correlate(a[1], b[0]);
      double[] sumB = correlate(a[0], b[1]);
      addDeviations(correlate(a[1], b[1]), sumA, sumB, counts, sums[0]);
      addDeviations(correlate(a[2], b[0]), sumA, sumA, counts, sums[1]);
      addDeviations(correlate(a[0], b[2]), sumB, sumB, counts, sums[2]);
    }
    double most = Arrays.stream(counts).max().orElseThrow();
    double[] merits = new double[counts.length];
    for (int i = 0; i < merits.length; i++) {
      boolean judged =
          counts[i] >= LEAST_OVERLAP * most && Math.min(sums[1][i], sums[2][i]) > 1e-10 * most;
      merits[i] =
          judged
              ? new Overlap.Fit(
                      small,
                      sums[0][i] / Math.sqrt(sums[1][i] * sums[2][i]),
                      Math.round(counts[i]),
                      counts[i] / most)
                  .merit()
              : 0;
    }
    double[] around =
        Morphology.ofDoubles()
            .threads(1)
            .dilate(
                Grid.of(merits, full), StructuringElement.box(Boxes.each(full.length, axis -> 3)))
            .data();
    return IntStream.range(0, merits.length)
        .filter(i -> merits[i] > 0 && merits[i] == around[i])
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -merits[i]))
        .limit(PROPOSALS)
        .map(
            i ->
                Boxes.each(
                    full.length,
                    axis ->
                        boxes[axis]
                            * (i / Boxes.stride(full, axis) % full[axis] - small[axis] + 1)))
        .toList();
  }

  private static void addDeviations(
      double[] products, double[] sumA, double[] sumB, double[] counts, double[] total) {
    Arrays.setAll(total, i -> total[i] + products[i] - sumA[i] * sumB[i] / Math.max(1, counts[i]));
  }

  private double[] correlate(double[] a, double[] b) {
    return Convolution.ofDoubles()
        .correlate()
        .threads(1)
        .within(Double.MAX_VALUE)
        .apply(Grid.of(a, small), Grid.of(b, small))
        .data();
  }

  /**
   * Returns the powers 0, 1 and 2 of each box's mean, centred and scaled to within ±1; zeros where
   * a box is all gaps.
   */
  private <A> double[][] shrunk(Pixels<A> type, A picture) {
    double[][] powers = new double[3][Shapes.size(small)];
    int last = shape.length - 1;
    int[] rows =
        Boxes.rowStarts(
            shape,
            small,
            (axis, index) -> index / boxes[axis] < small[axis] ? index / boxes[axis] : -1);
    double mean = type.finiteMean(picture);
    int halvings = Integer.numberOfTrailingZeros(boxes[last]);
    for (int row = 0; row < rows.length; row++) {
      for (int x = 0; rows[row] >= 0 && x < small[last] * boxes[last]; x++) {
        double value = type.get(picture, row * shape[last] + x) - mean;
        if (Double.isFinite(value)) {
          powers[0][rows[row] + (x >> halvings)]++;
          powers[1][rows[row] + (x >> halvings)] += value;
        }
      }
    }
    Arrays.setAll(powers[1], i -> powers[1][i] / Math.max(1, powers[0][i]));
    double peak = Arrays.stream(powers[1]).map(Math::abs).reduce(Double.MIN_NORMAL, Math::max);
    Arrays.setAll(powers[0], i -> Math.signum(powers[0][i]));
    Arrays.setAll(powers[1], i -> powers[1][i] / peak);
    Arrays.setAll(powers[2], i -> powers[1][i] * powers[1][i]);
    return powers;
  }
}
