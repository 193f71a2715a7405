package io.faltung.image;

import io.faltung.core.Grid;
import io.faltung.core.View;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;

/**
 * Finds a template in a picture, or the shift between two pictures, in any number of dimensions.
 *
 * <pre>{@code
 * Grid<float[]> picture = Grid.of(new float[] {7, 7, 7, 8, 9, 7});
 * float[] scores = Matching.ofFloats().normalized(picture, Grid.of(new float[] {1, 2, 3})).data();
 * System.out.println(scores[0] + " " + Math.round(100 * scores[2])); // 0.0 100
 * }</pre>
 *
 * <p>An interrupt ends a call with {@link CancellationException}. An instance is immutable.
 *
 * @param <A> {@code float[]} or {@code double[]}
 */
public final class Matching<A> {
  private final Pixels<A> type;
  private final int threads;
  private final boolean hasChannels;

  private Matching(Pixels<A> type, int threads, boolean hasChannels) {
    this.hasChannels = hasChannels;
    this.type = type;
    this.threads = threads;
  }

  /** Returns matching of floats. */
  public static Matching<float[]> ofFloats() {
    return new Matching<>(FloatPixels.INSTANCE, Workers.CORES, false);
  }

  /** Returns matching of doubles. */
  public static Matching<double[]> ofDoubles() {
    return new Matching<>(DoublePixels.INSTANCE, Workers.CORES, false);
  }

  /**
   * Allows at most this many threads. By default large jobs use every core. The bits do not vary.
   */
  public Matching<A> threads(int threads) {
    return new Matching<>(type, Workers.requireThreads(threads), hasChannels);
  }

  /**
   * Takes the last axis of each picture for its colours. Each has a mean of its own, and all count
   * towards one score. Masks, scores and shifts have no such axis.
   */
  public Matching<A> channels() {
    return new Matching<>(type, threads, true);
  }

  /**
   * Returns the zero-mean normalised correlation at each place where the template fits, indexed by
   * its first corner. A score lies in [−1, 1], however bright the picture and faint its detail. It
   * is 0 where either side is flat, and NaN where the template covers a sample that is not finite,
   * or a mark of over 10¹²⁰ times the other samples.
   *
   * @throws IllegalArgumentException if the template is empty, not finite or larger than the
   *     picture
   */
  public Grid<A> normalized(Grid<A> picture, Grid<A> template) {
    requireFit(picture, template);
    if (!hasChannels) {
      return new NormalizedCorrelation<>(type, withoutVastMarks(picture), template).scores(threads);
    }
    List<Grid<A>> pattern = planes(template);
    double[] ones = new double[pattern.get(0).size()];
    Arrays.fill(ones, 1);
    return new MaskedCorrelation<>(type, planes(picture), Pattern.of(type, pattern, ones))
        .scores(threads);
  }

  /**
   * As {@link #normalized(Grid, Grid)}, where each of the template's samples counts by a weight,
   * such as its alpha. What lies under a weight of zero takes no part, and may be NaN.
   *
   * @throws IllegalArgumentException also if the mask's shape is not the template's, or it is
   *     negative, not finite or all zeros
   */
  public Grid<A> normalized(Grid<A> picture, Grid<A> template, Grid<A> mask) {
    requireFit(picture, template);
    type.requireReal("mask", mask);
    List<Grid<A>> pattern = planes(template);
    if (!Arrays.equals(mask.shape(), pattern.get(0).shape())) {
      throw new IllegalArgumentException(
          "the mask has shape "
              + Arrays.toString(mask.shape())
              + ", and needs "
              + Arrays.toString(pattern.get(0).shape()));
    }
    double[] weights = new double[mask.size()];
    type.widen(mask.data(), 0, weights, 0, weights.length);
    return new MaskedCorrelation<>(type, planes(picture), Pattern.of(type, pattern, weights))
        .scores(threads);
  }

  private void requireFit(Grid<A> picture, Grid<A> template) {
    type.requireReal("picture", picture);
    type.requireReal("template", template);
    Boxes.requireSameRank(picture, "template", template);
    if (template.size() == 0
        || IntStream.range(0, picture.rank())
            .anyMatch(axis -> template.shape()[axis] > picture.shape()[axis])) {
      throw new IllegalArgumentException(
          "a template is not empty and fits in the picture, but its shape is "
              + Arrays.toString(template.shape())
              + " and the picture's "
              + Arrays.toString(picture.shape()));
    }
    if (hasChannels && Shapes.width(picture.shape()) != Shapes.width(template.shape())) {
      throw new IllegalArgumentException(
          "the picture has "
              + Shapes.width(picture.shape())
              + " channels, and the template "
              + Shapes.width(template.shape()));
    }
  }

  /**
   * Beside such a value, the squares of the others would be lost to underflow. Floats do not reach
   * so far.
   */
  private Grid<A> withoutVastMarks(Grid<A> picture) {
    if (!(picture.data() instanceof double[] samples)) {
      return picture;
    }
    double peak = 0;
    double least = Double.POSITIVE_INFINITY;
    for (double sample : samples) {
      double size = Math.abs(sample);
      peak = size > peak && size < Double.POSITIVE_INFINITY ? size : peak;
      least = size < least && size > 0 ? size : least;
    }
    double from = peak * 0x1p-100;
    double below = peak * 0x1p-400;
    boolean apart =
        peak > 1e100
            && least < below
            && Arrays.stream(samples)
                .map(Math::abs)
                .noneMatch(size -> size >= below && size < from);
    return apart ? Marks.asGaps(type, picture, from) : picture;
  }

  /** Returns a picture's channels, or itself if it has none. */
  private List<Grid<A>> planes(Grid<A> picture) {
    if (!hasChannels) {
      return List.of(picture);
    }
    int last = picture.rank() - 1;
    if (last < 1) {
      throw new IllegalArgumentException(
          "a picture with channels has at least two axes, but this has shape "
              + Arrays.toString(picture.shape()));
    }
    return IntStream.range(0, picture.shape()[last])
        .mapToObj(channel -> View.of(picture).slice(last, channel).toGrid())
        .toList();
  }

  /**
   * Returns the shift on each axis, to a hundredth of a sample, that moves a picture onto the
   * reference. Of several candidates it takes that with the best {@link #score}, weighed by the
   * size of the overlap, so a shift may exceed half a side. On a circular shift it is
   * scikit-image's {@code phase_cross_correlation}. Unrelated pictures have a shift too, with a low
   * score. Gaps and huge marks take no part.
   *
   * @throws IllegalArgumentException if the shapes differ or are empty
   */
  public double[] shift(Grid<A> reference, Grid<A> moving) {
    requireAlike(reference, moving);
    return new ShiftSearch<>(type, planes(reference), planes(moving), threads).find();
  }

  /**
   * Returns the normalised correlation, from −1 to 1, where two pictures overlap once the second is
   * moved by the whole shift nearest to this. It is 0 if either is flat there, or they do not
   * overlap. Gaps and huge marks take no part.
   *
   * @throws IllegalArgumentException if the shapes differ or are empty, or the shift is not a
   *     finite number for each axis
   */
  public double score(Grid<A> reference, Grid<A> moving, double... shift) {
    requireAlike(reference, moving);
    List<Grid<A>> fixed = ShiftSearch.withoutMarks(type, planes(reference));
    if (shift.length != fixed.get(0).rank() || !Arrays.stream(shift).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          "a shift is a finite number for each of "
              + fixed.get(0).rank()
              + " axes, not "
              + Arrays.toString(shift));
    }
    return new Overlap<>(
            type, fixed, ShiftSearch.withoutMarks(type, planes(moving)), Integer.MAX_VALUE)
        .at(Boxes.each(shift.length, axis -> (int) Math.rint(shift[axis])))
        .score();
  }

  private void requireAlike(Grid<A> reference, Grid<A> moving) {
    type.requireReal("reference", reference);
    type.requireReal("moving picture", moving);
    if (reference.size() == 0 || !Arrays.equals(reference.shape(), moving.shape())) {
      throw new IllegalArgumentException(
          "a shift needs two pictures of one shape that is not empty, not "
              + Arrays.toString(reference.shape())
              + " and "
              + Arrays.toString(moving.shape()));
    }
  }
}
