package io.faltung.image;

import io.faltung.core.Grid;
import io.faltung.core.internal.Workers;
import java.util.Arrays;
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

  private Matching(Pixels<A> type, int threads) {
    this.type = type;
    this.threads = threads;
  }

  /** Returns matching of floats. */
  public static Matching<float[]> ofFloats() {
    return new Matching<>(FloatPixels.INSTANCE, Workers.CORES);
  }

  /** Returns matching of doubles. */
  public static Matching<double[]> ofDoubles() {
    return new Matching<>(DoublePixels.INSTANCE, Workers.CORES);
  }

  /**
   * Allows at most this many threads. By default large jobs use every core. The bits do not vary.
   */
  public Matching<A> threads(int threads) {
    return new Matching<>(type, Workers.requireThreads(threads));
  }

  /**
   * Returns the zero-mean normalised correlation at each place where the template fits, indexed by
   * its first corner. A score lies in [−1, 1], however bright the picture and faint its detail. It
   * is 0 where either side is flat, and NaN where the template covers a sample that is not finite.
   *
   * @throws IllegalArgumentException if the template is empty, not finite or larger than the
   *     picture
   */
  public Grid<A> normalized(Grid<A> picture, Grid<A> template) {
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
    return new NormalizedCorrelation<>(type, picture, template).scores(threads);
  }

  /**
   * Returns the shift on each axis, to a hundredth of a sample, that moves a picture onto the
   * reference, as scikit-image's {@code phase_cross_correlation} does. Both are taken for periodic,
   * so no shift exceeds half a side. A sample that is not finite counts as the mean of the others.
   *
   * @throws IllegalArgumentException if the shapes differ or are empty
   */
  public double[] shift(Grid<A> reference, Grid<A> moving) {
    type.requireReal("reference", reference);
    type.requireReal("moving picture", moving);
    if (reference.size() == 0 || !Arrays.equals(reference.shape(), moving.shape())) {
      throw new IllegalArgumentException(
          "a shift needs two pictures of one shape that is not empty, not "
              + Arrays.toString(reference.shape())
              + " and "
              + Arrays.toString(moving.shape()));
    }
    return PhaseCorrelation.shift(type, reference, moving, threads);
  }
}
