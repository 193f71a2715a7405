package io.faltung.image;

import io.faltung.core.Grid;
import io.faltung.core.internal.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Weighs candidates for the shift between two pictures by their {@link Overlap}.
 *
 * <p>{@link PhaseCorrelation} takes pictures for periodic. So it knows a shift only up to whole
 * sides, and on smooth crops it finds their edges, which have not moved. Its peak is taken if a
 * sample of the pictures bears it out; otherwise {@link CoarseShifts} proposes more, and each
 * climbs to its best score.
 *
 * @param <A> the array
 */
record ShiftSearch<A>(Pixels<A> type, List<Grid<A>> reference, List<Grid<A>> moving, int threads) {
  /** The samples that confirm a clear peak, and those that decide between candidates. */
  private static final int FEW = 1 << 13;

  private static final int MANY = 1 << 18;
  private static final double CLEAR = 0.8;

  /** On a sharp summit, the parabola through three scores may be off by this much. */
  private static final double PARABOLA = 0.15;

  private static final int MOST_CLIMBS = 64;

  double[] find() {
    int channel = mostVaried();
    double[] peak =
        PhaseCorrelation.shift(type, reference.get(channel), moving.get(channel), threads);
    Overlap<A> sample = new Overlap<>(type, reference, moving, FEW);
    Overlap.Fit best = bestAlias(sample, peak);
    if (best.score() > CLEAR) {
      double[] refined = unwrapped(peak, best.shift());
      double[] fractions = vertex(sample, best);
      double slack = best.isExact() || isCircular(sample, best) ? 0.5 : PARABOLA;
      if (!sample.metHuge
          && IntStream.range(0, peak.length)
              .allMatch(
                  axis -> Math.abs(refined[axis] - best.shift()[axis] - fractions[axis]) < slack)) {
        return best.isExact() ? Arrays.stream(best.shift()).asDoubleStream().toArray() : refined;
      }
    }
    List<Grid<A>> a = withoutMarks(type, reference);
    List<Grid<A>> b = withoutMarks(type, moving);
    boolean marked =
        IntStream.range(0, a.size())
            .anyMatch(i -> !a.get(i).equals(reference.get(i)) || !b.get(i).equals(moving.get(i)));
    return new ShiftSearch<>(type, a, b, threads)
        .weigh(
            marked ? PhaseCorrelation.shift(type, a.get(channel), b.get(channel), threads) : peak);
  }

  static <A> List<Grid<A>> withoutMarks(Pixels<A> type, List<Grid<A>> channels) {
    return channels.stream()
        .map(channel -> Marks.asGaps(type, channel, Marks.of(type, channel.data()).huge()))
        .toList();
  }

  private int mostVaried() {
    double[] spreads =
        reference.stream()
            .mapToDouble(
                channel ->
                    IntStream.range(1, Math.min(channel.size(), reference.size() == 1 ? 0 : 4096))
                        .mapToDouble(
                            i ->
                                Math.abs(
                                    type.get(channel.data(), (int) (i * 7919L % channel.size()))
                                        - type.get(
                                            channel.data(),
                                            (int) ((i - 1) * 7919L % channel.size()))))
                        .filter(Double::isFinite)
                        .sum())
            .toArray();
    return IntStream.range(0, spreads.length)
        .reduce((a, b) -> spreads[b] > spreads[a] ? b : a)
        .orElseThrow();
  }

  private double[] weigh(double[] peak) {
    Overlap<A> overlap = new Overlap<>(type, reference, moving, MANY);
    Overlap.Fit alias = bestAlias(overlap, peak);
    Overlap.Fit best = climb(overlap, alias, Boxes.each(peak.length, axis -> 1));
    CoarseShifts coarse = new CoarseShifts(reference.get(0).shape());
    for (int[] proposal : coarse.of(type, reference, moving)) {
      Overlap.Fit fit =
          climb(
              overlap,
              overlap.at(proposal),
              Boxes.each(peak.length, axis -> Math.max(1, coarse.boxes[axis] / 2)));
      // A tie, as between the periods of a pattern, goes to the peak.
      best = fit.merit() > 1.02 * best.merit() ? fit : best;
    }
    if (!best.isSignificant() || (-alias.score() > best.score())) {
      return peak;
    }
    return refine(overlap, peak, best);
  }

  /**
   * Takes the fraction of a sample from the peak where the scores bear it out, and otherwise from
   * them.
   */
  private double[] refine(Overlap<A> overlap, double[] peak, Overlap.Fit best) {
    int[] whole = best.shift();
    if (best.isExact()) {
      return Arrays.stream(whole).asDoubleStream().toArray();
    }
    double[] refined = unwrapped(peak, whole);
    double[] summit = vertex(overlap, best);
    Arrays.setAll(
        summit,
        axis ->
            Math.rint(100 * (whole[axis] + (Double.isNaN(summit[axis]) ? 0 : summit[axis]))) / 100);
    double slack = isCircular(overlap, best) ? 1 : PARABOLA;
    return IntStream.range(0, whole.length)
            .allMatch(axis -> Math.abs(refined[axis] - summit[axis]) < slack)
        ? refined
        : summit;
  }

  /** Returns the best of the shifts that differ from a peak by a side on some axes. */
  private Overlap.Fit bestAlias(Overlap<A> overlap, double[] peak) {
    int[] shape = reference.get(0).shape();
    int[] whole = Boxes.each(peak.length, axis -> (int) Math.round(peak[axis]));
    Overlap.Fit best = overlap.at(whole);
    for (int axes = 1; axes < 1 << Math.min(6, peak.length); axes++) {
      int chosen = axes;
      int[] alias =
          Boxes.each(
              peak.length,
              axis ->
                  whole[axis] - (chosen >> axis & 1) * Integer.signum(whole[axis]) * shape[axis]);
      Overlap.Fit fit = Arrays.equals(alias, whole) ? best : overlap.at(alias);
      best = fit.isSignificant() && fit.merit() > best.merit() ? fit : best;
    }
    return best;
  }

  /** Returns a peak, moved by whole sides to lie nearest to a shift. */
  private double[] unwrapped(double[] peak, int[] shift) {
    int[] shape = reference.get(0).shape();
    return IntStream.range(0, peak.length)
        .mapToDouble(
            axis ->
                Math.rint(
                        100
                            * (peak[axis]
                                + shape[axis]
                                    * Math.rint((shift[axis] - peak[axis]) / shape[axis])))
                    / 100)
        .toArray();
  }

  /** Tells whether what a shift moves out of the picture comes back on the other side. */
  private boolean isCircular(Overlap<A> overlap, Overlap.Fit fit) {
    int[] shape = reference.get(0).shape();
    int[] shift = fit.shift();
    int[] axes = IntStream.range(0, shape.length).filter(axis -> shift[axis] != 0).toArray();
    return axes.length > 0
        && Arrays.stream(axes)
            .allMatch(
                axis ->
                    1
                            - overlap
                                .at(moved(shift, axis, -Integer.signum(shift[axis]) * shape[axis]))
                                .score()
                        < 2 * (1 - fit.score()) + 0.02);
  }

  /**
   * Returns, on each axis, how far from a fit the parabola through its neighbours has its summit;
   * NaN if it has none nearby.
   */
  private double[] vertex(Overlap<A> overlap, Overlap.Fit fit) {
    int[] shape = reference.get(0).shape();
    return IntStream.range(0, shape.length)
        .mapToDouble(
            axis -> {
              double before = overlap.at(moved(fit.shift(), axis, -1)).score();
              double after = overlap.at(moved(fit.shift(), axis, 1)).score();
              double curvature = 2 * fit.score() - before - after;
              return curvature > 0 && Math.abs(after - before) < 2 * curvature
                  ? (after - before) / (2 * curvature)
                  : Double.NaN;
            })
        .toArray();
  }

  private static int[] moved(int[] shift, int axis, int by) {
    int[] moved = shift.clone();
    moved[axis] += by;
    return moved;
  }

  /** Goes uphill, along one axis or two at a time, in steps that halve down to one sample. */
  private Overlap.Fit climb(Overlap<A> overlap, Overlap.Fit start, int[] firstSteps) {
    Overlap.Fit best = start;
    int[] steps = firstSteps.clone();
    for (int round = 0; round < MOST_CLIMBS; round++) {
      Workers.checkInterrupt();
      Overlap.Fit from = best;
      for (int first = 0; first < 2 * steps.length; first++) {
        int[] once = moved(from.shift(), first / 2, (first % 2 * 2 - 1) * steps[first / 2]);
        for (int second = first | 1; second < 2 * steps.length; second++) {
          Overlap.Fit fit =
              overlap.at(
                  second / 2 == first / 2
                      ? once
                      : moved(once, second / 2, (second % 2 * 2 - 1) * steps[second / 2]));
          best =
              fit.score() > best.score() && fit.share() > start.share() / 2 && fit.count() > 2
                  ? fit
                  : best;
        }
      }
      if (best.score() == from.score()) {
        if (Arrays.stream(steps).allMatch(step -> step == 1)) {
          break;
        }
        Arrays.setAll(steps, axis -> Math.max(1, steps[axis] / 2));
      }
    }
    return best;
  }
}
