package io.faltung.image;

import io.faltung.Kernels;
import io.faltung.Pipeline;
import io.faltung.core.Mode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The everyday filters of image analysis. Each takes a {@link Pipeline} and gives one, and runs
 * along its axes with its boundary and spacing.
 *
 * <pre>{@code
 * Pipeline<double[]> ramp = Pipeline.ofDoubles(Grid.of(new double[] {0, 3, 6, 9, 12})).spacing(2);
 * System.out.println((float) Filters.gradientMagnitude(ramp, 1).toGrid().data()[2]); // 1.5
 * }</pre>
 */
public final class Filters {
  /** The window of {@link #ssim}, and the shares of the range that keep its quotients steady. */
  private static final double[] SSIM_WINDOW = Kernels.gaussian(1.5, 0, 5);

  private static final double SSIM_K1 = 0.01;
  private static final double SSIM_K2 = 0.03;

  private Filters() {}

  /** Returns the length of the gradient after a Gaussian blur. */
  public static <A> Pipeline<A> gradientMagnitude(Pipeline<A> picture, double sigma) {
    List<Pipeline<A>> slopes = onEachAxis(picture, axis -> derivative(picture, sigma, axis));
    return slopes.size() == 1
        ? slopes.get(0).abs()
        : slopes.stream().reduce(Pipeline::hypot).orElseThrow();
  }

  /** Returns the sum of the second derivatives after a Gaussian blur. */
  public static <A> Pipeline<A> laplacianOfGaussian(Pipeline<A> picture, double sigma) {
    return onEachAxis(picture, axis -> derivative(picture, sigma, axis, axis)).stream()
        .reduce(Pipeline::plus)
        .orElseThrow();
  }

  /**
   * Returns the eigenvalues of the matrix of second derivatives after a Gaussian blur, greatest
   * first, along a new first axis. It is for two or three axes.
   */
  public static <A> Pipeline<A> hessianEigenvalues(Pipeline<A> picture, double sigma) {
    return eigenvalues(picture, (i, j) -> derivative(picture, sigma, i, j));
  }

  /**
   * Returns the eigenvalues of the structure tensor, greatest first, along a new first axis. It is
   * for two or three axes.
   *
   * @param inner the σ of the gradient
   * @param outer the σ over which the gradient's products are averaged
   */
  public static <A> Pipeline<A> structureTensorEigenvalues(
      Pipeline<A> picture, double inner, double outer) {
    List<Pipeline<A>> slopes = onEachAxis(picture, axis -> derivative(picture, inner, axis));
    return eigenvalues(picture, (i, j) -> slopes.get(i).times(slopes.get(j)).gaussian(outer));
  }

  /** Returns the population variance of each window; see {@link Pipeline#variance}. */
  public static <A> Pipeline<A> variance(Pipeline<A> picture, int... size) {
    return picture.variance(size);
  }

  /** Returns the picture, plus {@code amount} times its difference from its Gaussian blur. */
  public static <A> Pipeline<A> unsharp(Pipeline<A> picture, double sigma, double amount) {
    if (!Double.isFinite(amount)) {
      throw new IllegalArgumentException("the amount must be finite, not " + amount);
    }
    return picture.plus(picture.minus(picture.gaussian(sigma)).times(amount));
  }

  /**
   * Returns the map of structural similarity, as scikit-image's {@code structural_similarity} gives
   * it with Gaussian weights of σ = 1.5 samples and population covariance. That function's score is
   * the map's mean without a border of five samples.
   *
   * @param range that of the values, such as 255 for bytes
   */
  public static <A> Pipeline<A> ssim(Pipeline<A> a, Pipeline<A> b, double range) {
    if (!(range > 0 && Double.isFinite(range))) {
      throw new IllegalArgumentException("the range must be finite and above zero, not " + range);
    }
    // In terms of the sum and the difference, four blurs do the work of five.
    List<Pipeline<A>> sum = moments(a.plus(b));
    List<Pipeline<A>> difference = moments(a.minus(b));
    return similarity(sum.get(0), difference.get(0), SSIM_K1 * range)
        .times(similarity(sum.get(1), difference.get(1), SSIM_K2 * range));
  }

  /** Returns the square of each window's mean, and its variance. */
  private static <A> List<Pipeline<A>> moments(Pipeline<A> picture) {
    Pipeline<A> centred = picture.mode(Mode.SAME).anchor();
    Pipeline<A> squaredMean = centred.separable(SSIM_WINDOW).square();
    return List.of(squaredMean, centred.square().separable(SSIM_WINDOW).minus(squaredMean));
  }

  private static <A> Pipeline<A> similarity(
      Pipeline<A> ofSum, Pipeline<A> ofDifference, double floor) {
    Pipeline<A> steadied = ofSum.plus(2 * floor * floor);
    return steadied.minus(ofDifference).dividedBy(steadied.plus(ofDifference));
  }

  private static <A> List<Pipeline<A>> onEachAxis(
      Pipeline<A> picture, IntFunction<Pipeline<A>> filter) {
    return IntStream.range(0, picture.filteredAxes().length).mapToObj(filter).toList();
  }

  /** Returns the derivative along each of some of the filtered axes in turn. */
  private static <A> Pipeline<A> derivative(Pipeline<A> picture, double sigma, int... along) {
    int[] orders = new int[picture.filteredAxes().length];
    for (int axis : along) {
      orders[axis]++;
    }
    return picture.derivative(sigma, orders);
  }

  private static <A> Pipeline<A> eigenvalues(
      Pipeline<A> picture, BiFunction<Integer, Integer, Pipeline<A>> entry) {
    int[] axes = picture.filteredAxes();
    if (axes.length != 2 && axes.length != 3) {
      throw new IllegalArgumentException(
          "eigenvalues are for two or three axes, not for the axes "
              + Arrays.toString(axes)
              + " of shape "
              + Arrays.toString(picture.shape()));
    }
    List<Pipeline<A>> upperTriangle = new ArrayList<>();
    for (int i = 0; i < axes.length; i++) {
      for (int j = i; j < axes.length; j++) {
        upperTriangle.add(entry.apply(i, j));
      }
    }
    return Pipeline.eigenvalues(upperTriangle);
  }
}
