package io.faltung.image;

import io.faltung.Plan;
import io.faltung.core.Grid;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The zero-mean normalised correlation, a tile at a time.
 *
 * <p>A score is the correlation with a template of mean 0 and norm 1, over the norm of the window's
 * deviations. That correlation errs in proportion to the tile's range, so a window whose detail is
 * far fainter is done again: in doubles, with the tile clipped to that window's own level.
 *
 * @param <A> the array
 */
final class NormalizedCorrelation<A> {

  /** A sample of a tile costs about as much as this many terms of a direct sum. */
  static final int TERMS_A_SAMPLE = 16;

  private final Pixels<A> type;
  private final Grid<A> picture;
  private final int[] window;
  private final double[] taps;
  private final int[] output;
  private final int[] tileOutput;
  private final WindowTiles tiling;
  private final int[] tile;

  /** The most that a score may err by. Errors are about a hundredth of this bound. */
  private final double tolerance;

  NormalizedCorrelation(Pixels<A> type, Grid<A> picture, Grid<A> template) {
    this.type = type;
    this.picture = picture;
    window = template.shape();
    taps = new double[template.size()];
    type.widen(template.data(), 0, taps, 0, taps.length);
    if (!Arrays.stream(taps).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("the template holds NaN or an infinity");
    }
    standardize(taps);
    tiling = new WindowTiles(picture.shape(), window);
    output = tiling.output;
    tileOutput = tiling.tileOutput;
    tile = tiling.tile;
    tolerance = inFloats() ? 1e-3 : 1e-9;
  }

  private boolean inFloats() {
    return type.epsilon() > Math.ulp(1.0);
  }

  /** Gives values mean 0 and norm 1, or makes them zeros if they are all the same. */
  private static void standardize(double[] values) {
    double first = values[0];
    double range = 0;
    for (int i = 0; i < values.length; i++) {
      values[i] = values[i] / 2 - first / 2;
      range = Math.max(range, Math.abs(values[i]));
    }
    double mean = 0;
    for (int i = 0; i < values.length && range > 0; i++) {
      values[i] /= range;
      mean += values[i] / values.length;
    }
    double squares = 0;
    for (int i = 0; i < values.length; i++) {
      values[i] -= mean;
      squares += values[i] * values[i];
    }
    for (int i = 0; i < values.length && range > 0; i++) {
      values[i] /= Math.sqrt(squares);
    }
  }

  Grid<A> scores(int threads) {
    A scores = type.allocate(Shapes.size(output));
    int tiles = tiling.count();
    int inner = tiles == 1 ? threads : 1;
    Plan<A> plan = tiling.correlation(type, taps, inner);
    Workers.share(tiles, threads, scratch -> new Worker(plan, scores, inner)::compute);
    return Grid.of(scores, output);
  }

  /** Returns the least norm of deviations that gives a right score in a tile of this range. */
  private double faintest(double range, double epsilon) {
    return 8 * epsilon * range * Math.sqrt(taps.length) / tolerance;
  }

  /** One thread's arrays. A window is known by its number among the tile's outputs. */
  private final class Worker {
    private final Plan<A> plan;
    private final A scores;
    private final int threads;
    private final CentredTile<A> centred = new CentredTile<>(type, picture, tile);
    private final WindowMoments moments = new WindowMoments(tile, window);
    private final @Nullable SlidingMoments<A> sliding =
        inFloats() && tile.length == 2 ? new SlidingMoments<>(type, tile, window) : null;
    private final A sums = type.allocate(Shapes.size(tileOutput));
    private final int width = Shapes.width(tileOutput);
    private final A quotients = type.allocate(width);
    private final A divisors = type.allocate(width);
    private final int tileWidth = Shapes.width(tile);
    private final int[] scoreRows = Boxes.rowStarts(tileOutput, output);
    private final BitSet uncertain = new BitSet();
    private @Nullable Plan<double[]> inDoubles;

    private int target;

    /** How many of the first outputs of each row are another tile's to write. */
    private int skipped;

    Worker(Plan<A> plan, A scores, int threads) {
      this.plan = plan;
      this.scores = scores;
      this.threads = threads;
    }

    void compute(int index) {
      WindowTiles.Corner corner = tiling.corner(index);
      target = corner.target();
      skipped = Shapes.width(corner.skipped());
      centred.read(corner.source());
      plan.apply(centred.samples, sums);
      double floor = Math.pow(faintest(centred.peak, type.epsilon()), 2);
      int[] owned = tiling.ownedRows(corner);
      int row = 0;
      while (sliding != null
          && !centred.hasGaps
          && row < owned.length
          && sliding.moveTo(centred, row, floor)) {
        writeRow(row, owned[row], sliding.squares);
        row++;
      }
      if (row < owned.length) {
        finishWithCare(row, owned, floor);
      }
    }

    /** Writes a row's quotients, unless it starts at −1 and so is another tile's. */
    private void writeRow(int row, int at, double[] squares) {
      if (at >= 0) {
        System.arraycopy(sums, row * width, quotients, 0, width);
        type.narrow(squares, 0, divisors, 0, width);
        type.divideByRoots(quotients, divisors);
        System.arraycopy(quotients, skipped, scores, target + at + skipped, width - skipped);
      }
    }

    /** Does the rows from one on, where windows may be flat, and so score 0, or faint. */
    private void finishWithCare(int firstRow, int[] owned, double floor) {
      for (int row = 0; row < moments.means.length; row++) {
        centred.exactRow(row, moments.means[row], 0);
      }
      moments.compute();
      for (int row = firstRow; row < owned.length; row++) {
        double[] squares = moments.squares[moments.windowRows[row]];
        writeRow(row, owned[row], squares);
        for (int x = skipped; owned[row] >= 0 && x < width; x++) {
          if (squares[x] <= floor) {
            type.set(scores, target + owned[row] + x, 0);
            uncertain.set(row * width + x, squares[x] != 0);
          }
        }
      }
      if (!uncertain.isEmpty()) {
        repair();
      }
    }

    private void settle(int number, double score) {
      int at = target + scoreRows[number / width] + number % width;
      type.set(scores, at, Math.max(-1, Math.min(1, score)));
      uncertain.clear(number);
    }

    private double of(double[][] moment, int number) {
      return moment[moments.windowRows[number / width]][number % width];
    }

    /**
     * Redoes the faint windows: many at a time while a pass settles enough of them, and then
     * singly.
     */
    private void repair() {
      double[] samples = new double[Shapes.size(tile)];
      for (int row = 0; row < samples.length / tileWidth; row++) {
        centred.exactRow(row, samples, row * tileWidth);
      }
      double worthAPass = (double) TERMS_A_SAMPLE * samples.length / taps.length;
      for (int left = uncertain.cardinality(), before = Integer.MAX_VALUE;
          left > worthAPass && before - left > worthAPass;
          left = uncertain.cardinality()) {
        before = left;
        repairAtLevel(samples, uncertain.stream().skip(left / 2).findFirst().orElseThrow());
      }
      int[] rows = Boxes.rowStarts(window, tile);
      double[] values = new double[taps.length];
      for (int number = uncertain.nextSetBit(0);
          number >= 0;
          number = uncertain.nextSetBit(number)) {
        for (int row = 0; row < rows.length; row++) {
          System.arraycopy(
              samples,
              moments.windowRows[number / width] * tileWidth + number % width + rows[row],
              values,
              row * Shapes.width(window),
              Shapes.width(window));
        }
        standardize(values);
        double score = 0;
        for (int i = 0; i < taps.length; i++) {
          score += values[i] * taps[i];
        }
        settle(number, score);
      }
    }

    /** Settles the windows that lie near one window's mean, and have nearly as much detail. */
    private void repairAtLevel(double[] samples, int model) {
      double level = of(moments.means, model);
      double faintest = Math.sqrt(of(moments.squares, model)) / 64;
      double range = faintest / faintest(1, Math.ulp(1.0));
      double[] clipped = new double[samples.length];
      Arrays.setAll(clipped, i -> Math.abs(samples[i] - level) <= range ? samples[i] - level : 0);
      inDoubles =
          inDoubles == null ? tiling.correlation(DoublePixels.INSTANCE, taps, threads) : inDoubles;
      double[] again = inDoubles.apply(clipped);
      for (int number = uncertain.nextSetBit(0);
          number >= 0;
          number = uncertain.nextSetBit(number + 1)) {
        double norm = Math.sqrt(of(moments.squares, number));
        if (norm >= faintest && Math.abs(of(moments.means, number) - level) + norm < range) {
          settle(number, again[number] / norm);
        }
      }
    }
  }
}
