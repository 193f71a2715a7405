package io.faltung.image;

import io.faltung.core.Grid;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A template of one or more channels under a mask, ready to be correlated.
 *
 * @param weights the mask, scaled to a peak of one
 * @param taps for each channel, the weights times the template's deviations from its mean, which
 *     have a weighted norm of one in all; zeros if it is flat
 * @param heaviest the index of a weight of one
 * @param lightest the least weight above zero
 * @param mass the sum of the weights
 */
record Pattern(
    int[] shape, double[] weights, double[][] taps, int heaviest, double lightest, double mass) {
  static <A> Pattern of(Pixels<A> type, List<Grid<A>> template, double[] mask) {
    double peak = Arrays.stream(mask).max().orElseThrow();
    if (!Arrays.stream(mask).allMatch(weight -> weight >= 0 && Double.isFinite(weight))
        || peak == 0) {
      throw new IllegalArgumentException(
          "a mask is finite and not negative, and has a weight above zero");
    }
    double[] weights = Arrays.stream(mask).map(weight -> weight / peak).toArray();
    int heaviest =
        IntStream.range(0, mask.length).filter(i -> mask[i] == peak).findFirst().orElseThrow();
    double[][] taps = new double[template.size()][mask.length];
    for (int channel = 0; channel < taps.length; channel++) {
      type.widen(template.get(channel).data(), 0, taps[channel], 0, mask.length);
    }
    Pattern pattern =
        new Pattern(
            template.get(0).shape(),
            weights,
            taps,
            heaviest,
            Arrays.stream(weights).filter(weight -> weight > 0).min().orElseThrow(),
            Arrays.stream(weights).sum());
    if (!pattern.standardize(taps)) {
      throw new IllegalArgumentException("the template holds NaN or an infinity");
    }
    for (double[] channel : taps) {
      Arrays.setAll(channel, i -> channel[i] * weights[i]);
    }
    return pattern;
  }

  /**
   * Gives each channel of a window a weighted mean of 0, and all a weighted norm of 1 unless they
   * are flat. Tells whether those under the mask were finite.
   */
  boolean standardize(double[][] window) {
    double range = 0;
    for (double[] values : window) {
      double pivot = values[heaviest];
      for (int i = 0; i < values.length; i++) {
        values[i] = weights[i] == 0 ? 0 : values[i] / 2 - pivot / 2;
        range = Math.max(range, Math.abs(values[i]));
      }
    }
    if (range == 0 || !Double.isFinite(range)) {
      return range == 0;
    }
    double squares = 0;
    for (double[] values : window) {
      double mean = 0;
      for (int i = 0; i < values.length; i++) {
        values[i] /= range;
        mean += weights[i] * values[i] / mass;
      }
      for (int i = 0; i < values.length; i++) {
        values[i] -= mean;
        squares += weights[i] * values[i] * values[i];
      }
    }
    double norm = Math.sqrt(squares);
    for (double[] values : window) {
      Arrays.setAll(values, i -> values[i] / norm);
    }
    return true;
  }
}
