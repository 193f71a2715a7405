package io.faltung.image;

import java.util.Arrays;

/**
 * The sum of squared deviations in each window of a picture, a row at a time, from running sums of
 * the samples and of their squares.
 *
 * <p>This is several times as quick as {@link WindowMoments}, but it subtracts. The sums are
 * doubles, so floats can spare the digits that cancel, unless a window is nearly flat.
 *
 * @param <A> the array
 */
final class SlidingMoments<A> {
  /** A result counts if it is this many times the bound on its error. */
  private static final double MARGIN = 1e5;

  private final Pixels<A> type;
  private final int[] window;
  private final int width;

  /** Bounds the error of a result, for samples within ±1. Every step of a sum may round. */
  private final double drift;

  private final double[] entering;
  private final double[] leaving;

  /** For each column, the sums over the rows that the windows now cover. */
  private final double[] sums;

  private final double[] sumsOfSquares;

  /** The results for the row of windows that was reached last. */
  final double[] squares;

  SlidingMoments(Pixels<A> type, int[] tile, int[] window) {
    this.type = type;
    this.window = window;
    width = tile[1];
    drift = 8 * Math.ulp(1.0) * (tile[0] + tile[1]) * window[0] * window[1];
    entering = new double[width];
    leaving = new double[width];
    sums = new double[width];
    sumsOfSquares = new double[width];
    squares = new double[width - window[1] + 1];
  }

  /**
   * Moves to a row of windows, which is the first or the next. Tells whether every result in it is
   * reliable and above a floor.
   */
  boolean moveTo(CentredTile<A> tile, int row, double floor) {
    if (row == 0) {
      Arrays.fill(sums, 0);
      Arrays.fill(sumsOfSquares, 0);
      Arrays.fill(leaving, 0);
    } else {
      type.widen(tile.samples, (row - 1) * width, leaving, 0, width);
    }
    for (int y = row == 0 ? 0 : row + window[0] - 1; y < row + window[0]; y++) {
      type.widen(tile.samples, y * width, entering, 0, width);
      slideDown();
    }
    return slideAlong(Math.max(floor, MARGIN * drift * tile.peak * tile.peak));
  }

  private void slideDown() {
    for (int x = 0; x < sums.length; x++) {
      double change = entering[x] - leaving[x];
      sums[x] += change;
      sumsOfSquares[x] += change * (entering[x] + leaving[x]);
    }
  }

  private boolean slideAlong(double floor) {
    int last = window[1] - 1;
    double share = 1.0 / window[0] / window[1];
    double sum = 0;
    double sumOfSquares = 0;
    for (int x = 0; x < last; x++) {
      sum += sums[x];
      sumOfSquares += sumsOfSquares[x];
    }
    double left = 0;
    double leftSquares = 0;
    for (int x = 0; x < squares.length; x++) {
      sum += sums[x + last] - left;
      sumOfSquares += sumsOfSquares[x + last] - leftSquares;
      left = sums[x];
      leftSquares = sumsOfSquares[x];
      squares[x] = sumOfSquares - sum * sum * share;
      if (squares[x] <= floor) {
        return false;
      }
    }
    return true;
  }
}
