package io.faltung.image;

import io.faltung.Plan;
import io.faltung.core.Grid;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The normalised correlation under a mask and over several channels, a tile at a time.
 *
 * <p>No running sum follows a mask, so each window's variance comes from correlations too, which
 * err in proportion to the square of the tile's range. Windows that are too faint for that are done
 * again: in doubles, with the tile clipped to their own level.
 *
 * @param <A> the array
 */
final class MaskedCorrelation<A> {
  private final Pixels<A> type;
  private final List<Grid<A>> channels;
  private final Pattern pattern;
  private final WindowTiles tiling;
  private final int[] tileRows;
  private final int tileWidth;
  private final int width;

  /** Where each row of places starts among a tile's samples, and each row of a window. */
  private final int[] placeRows;

  private final int[] windowRows;

  /** A window's variance is certain if it is this many times the bound on its error. */
  private final double margin;

  MaskedCorrelation(Pixels<A> type, List<Grid<A>> channels, Pattern pattern) {
    this.type = type;
    this.channels = channels;
    this.pattern = pattern;
    tiling = new WindowTiles(channels.get(0).shape(), pattern.shape());
    tileRows = Boxes.rowStarts(tiling.tile, channels.get(0).shape());
    tileWidth = Shapes.width(tiling.tile);
    width = Shapes.width(tiling.tileOutput);
    placeRows = Boxes.rowStarts(tiling.tileOutput, tiling.tile);
    windowRows = Boxes.rowStarts(pattern.shape(), tiling.tile);
    margin = type.epsilon() > Math.ulp(1.0) ? 250 : 1e8;
  }

  Grid<A> scores(int threads) {
    A scores = type.allocate(Shapes.size(tiling.output));
    int inner = tiling.count() == 1 ? threads : 1;
    Plans<A> plans = plans(type, inner);
    Workers.share(tiling.count(), threads, scratch -> new Worker(plans, scores, inner)::compute);
    return Grid.of(scores, tiling.output);
  }

  /** The correlations with the mask and with each channel of the template. */
  private record Plans<B>(Pixels<B> precision, Plan<B> mask, List<Plan<B>> taps) {}

  private <B> Plans<B> plans(Pixels<B> precision, int threads) {
    return new Plans<>(
        precision,
        tiling.correlation(precision, pattern.weights(), threads),
        Arrays.stream(pattern.taps())
            .map(taps -> tiling.correlation(precision, taps, threads))
            .toList());
  }

  /** One thread's arrays. A window is known by its number among the tile's places. */
  private final class Worker {
    private final A scores;
    private final int threads;
    private final Correlator<A> own;
    private @Nullable Correlator<double[]> inDoubles;
    private final double[][] samples = new double[channels.size()][Shapes.size(tiling.tile)];
    private final double[] deviations = new double[samples[0].length];
    private final double[] squares = new double[deviations.length];
    private final double[] results = new double[Shapes.size(tiling.tileOutput)];
    private final double[] products = new double[results.length];
    private final double[] variances = new double[results.length];
    private final double[] sums = new double[results.length];
    private final BitSet uncertain = new BitSet();

    /**
     * For each uncertain window, how far its samples may lie from that under its heaviest weight.
     */
    private final double[] radii = new double[results.length];

    /** The least variance that the last measurement makes certain. */
    private double floor;

    Worker(Plans<A> plans, A scores, int threads) {
      own = new Correlator<>(plans);
      this.scores = scores;
      this.threads = threads;
    }

    /** Runs plans of one precision on doubles. */
    private final class Correlator<B> {
      private final Plans<B> plans;
      private final B in;
      private final B out;

      Correlator(Plans<B> plans) {
        this.plans = plans;
        in = plans.precision.allocate(Shapes.size(tiling.tile));
        out = plans.precision.allocate(Shapes.size(tiling.tileOutput));
      }

      void load(double[] values) {
        plans.precision.narrow(values, 0, in, 0, values.length);
      }

      double[] by(Plan<B> plan) {
        plan.apply(in, out);
        plans.precision.widen(out, 0, sums, 0, sums.length);
        return sums;
      }
    }

    void compute(int index) {
      WindowTiles.Corner corner = tiling.corner(index);
      double[] levels = new double[samples.length];
      double reach = 0;
      for (int channel = 0; channel < samples.length; channel++) {
        for (int row = 0; row < tileRows.length; row++) {
          type.widen(
              channels.get(channel).data(),
              corner.source() + tileRows[row],
              samples[channel],
              row * tileWidth,
              tileWidth);
        }
        Pixels.Range range = DoublePixels.INSTANCE.range(samples[channel]);
        levels[channel] = range.most() / 2 + range.least() / 2;
        reach =
            Math.max(reach, range.isFinite() ? range.most() / 2 - range.least() / 2 : Double.NaN);
      }
      uncertain.clear();
      if (Double.isNaN(reach)) {
        markGaps();
      } else {
        double radius = measure(own, levels, reach, Double.MAX_VALUE);
        for (int number = 0; number < results.length; number++) {
          settle(number, radius);
        }
      }
      repair();
      int[] owned = tiling.ownedRows(corner);
      int skipped = Shapes.width(corner.skipped());
      for (int row = 0; row < owned.length; row++) {
        if (owned[row] >= 0) {
          type.narrow(
              results,
              row * width + skipped,
              scores,
              corner.target() + owned[row] + skipped,
              width - skipped);
        }
      }
    }

    private Correlator<double[]> inDoubles() {
      if (inDoubles == null) {
        inDoubles = new Correlator<>(plans(DoublePixels.INSTANCE, threads));
      }
      return inDoubles;
    }

    /** Gives NaN to each window whose mask covers a gap, and leaves the others uncertain. */
    private void markGaps() {
      Arrays.fill(deviations, 0);
      for (double[] channel : samples) {
        Arrays.setAll(deviations, i -> Double.isFinite(channel[i]) ? deviations[i] : 1);
      }
      double[] covered =
          tiling
              .correlation(
                  DoublePixels.INSTANCE,
                  Arrays.stream(pattern.weights()).map(Math::signum).toArray(),
                  threads)
              .apply(deviations);
      Arrays.fill(results, Double.NaN);
      Arrays.fill(radii, Double.POSITIVE_INFINITY);
      for (int number = 0; number < results.length; number++) {
        uncertain.set(number, covered[number] < 0.5);
      }
    }

    /**
     * Finds every window's product with the template and its variance, about some levels and in
     * units of a reach. Samples beyond a limit count as the level itself.
     *
     * @return how far apart the samples of a window can lie whose variance is not certain
     */
    private <B> double measure(
        Correlator<B> correlator, double[] levels, double reach, double limit) {
      Arrays.fill(products, 0);
      Arrays.fill(variances, 0);
      if (reach == 0) {
        return 0;
      }
      Arrays.fill(squares, 0);
      for (int channel = 0; channel < samples.length; channel++) {
        deviate(samples[channel], levels[channel], 1 / Math.max(reach, Double.MIN_NORMAL), limit);
        correlator.load(deviations);
        DoublePixels.INSTANCE.addScaled(
            correlator.by(correlator.plans.taps.get(channel)), 1, products);
        subtractSquares(correlator.by(correlator.plans.mask), 1 / pattern.mass());
      }
      correlator.load(squares);
      DoublePixels.INSTANCE.addScaled(correlator.by(correlator.plans.mask), 1, variances);
      floor = margin * correlator.plans.precision.epsilon() * pattern.mass() * samples.length;
      return reach * 2 * Math.sqrt(2 * floor / pattern.lightest());
    }

    private void deviate(double[] channel, double level, double scale, double limit) {
      for (int i = 0; i < channel.length; i++) {
        deviations[i] = (channel[i] - level) * scale;
      }
      for (int i = 0; limit < Double.MAX_VALUE && i < channel.length; i++) {
        deviations[i] = Math.abs(channel[i] - level) <= limit ? deviations[i] : 0;
      }
      for (int i = 0; i < channel.length; i++) {
        squares[i] += deviations[i] * deviations[i];
      }
    }

    private void subtractSquares(double[] values, double share) {
      for (int i = 0; i < values.length; i++) {
        variances[i] -= share * values[i] * values[i];
      }
    }

    /**
     * Takes a window's score if it is certain, and tells whether it is. With no radius, the window
     * is flat.
     */
    private boolean settle(int number, double radius) {
      if (radius > 0 && !(variances[number] > floor)) {
        uncertain.set(number);
        radii[number] = radius;
        return false;
      }
      double score = radius == 0 ? 0 : products[number] / Math.sqrt(variances[number]);
      results[number] = score > 1 ? 1 : score < -1 ? -1 : score;
      return true;
    }

    private int corner(int number) {
      return placeRows[number / width] + number % width;
    }

    /**
     * Redoes the faint windows: many at a time while passes settle enough of them, and then singly.
     */
    private void repair() {
      double worthAPass =
          4.0 * NormalizedCorrelation.TERMS_A_SAMPLE * deviations.length / pattern.weights().length;
      for (int left = uncertain.cardinality(), idle = 0; left > worthAPass && idle < 4; ) {
        repairAtLevel(uncertain.stream().skip(left * (idle + 1L) / 5).findFirst().orElseThrow());
        idle = left - uncertain.cardinality() > worthAPass ? 0 : idle + 1;
        left = uncertain.cardinality();
      }
      double[][] window =
          new double[samples.length][uncertain.isEmpty() ? 0 : pattern.weights().length];
      int side = Shapes.width(pattern.shape());
      for (int number = uncertain.nextSetBit(0);
          number >= 0;
          number = uncertain.nextSetBit(number + 1)) {
        for (int channel = 0; channel < samples.length; channel++) {
          for (int row = 0; row < windowRows.length; row++) {
            System.arraycopy(
                samples[channel],
                corner(number) + windowRows[row],
                window[channel],
                row * side,
                side);
          }
        }
        pattern.standardize(window);
        double score = 0;
        for (int channel = 0; channel < samples.length; channel++) {
          for (int i = 0; i < window[channel].length; i++) {
            score += window[channel][i] * pattern.taps()[channel][i];
          }
        }
        results[number] = Math.max(-1, Math.min(1, score));
      }
    }

    /** Measures again the windows that lie near one window's level. */
    private void repairAtLevel(int model) {
      int side = Shapes.width(pattern.shape());
      int pivot = windowRows[pattern.heaviest() / side] + pattern.heaviest() % side;
      double[] levels =
          Arrays.stream(samples).mapToDouble(channel -> channel[corner(model) + pivot]).toArray();
      double limit = Math.min(Math.nextDown(Double.MAX_VALUE), 2 * radii[model]);
      double reach = 0;
      for (int channel = 0; channel < samples.length; channel++) {
        for (double sample : samples[channel]) {
          double away = Math.abs(sample - levels[channel]);
          reach = away <= limit && away > reach ? away : reach;
        }
      }
      boolean takesAll = radii[model] == Double.POSITIVE_INFINITY;
      double radius = measure(inDoubles(), levels, reach, limit);
      for (int number = uncertain.nextSetBit(0);
          number >= 0;
          number = uncertain.nextSetBit(number + 1)) {
        boolean near = true;
        for (int channel = 0; channel < samples.length; channel++) {
          near &=
              Math.abs(samples[channel][corner(number) + pivot] - levels[channel]) + radii[number]
                  <= limit;
        }
        if ((near || takesAll) && settle(number, radius)) {
          uncertain.clear(number);
        }
      }
    }
  }
}
