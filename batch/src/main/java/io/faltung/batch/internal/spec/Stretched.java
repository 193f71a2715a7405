package io.faltung.batch.internal.spec;

import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.core.Mode;
import java.util.Arrays;

/**
 * Round kernels for axes that differ in spacing, so that they are round in space and not in
 * samples.
 */
public final class Stretched {
  /** Below this width, the samples of a Gaussian's second derivative no longer describe it. */
  private static final double NARROW = 0.6;

  private Stretched() {}

  /**
   * Returns a kernel whose sizes are those on the finest axis, or the kernel itself if it has one
   * for each axis.
   *
   * @param by the samples on each axis for one of the finest
   */
  public static KernelSpec of(KernelSpec.Named kernel, double[] by, Limits limits) {
    double[] args = kernel.arguments();
    NamedKernel kind = kernel.kind();
    if (kind == NamedKernel.GAUSSIAN || kind == NamedKernel.FWHM || kind == NamedKernel.BOX) {
      return kernel;
    }
    double reach =
        kind == NamedKernel.DISK ? args[0] : 4 * args[kind == NamedKernel.DOG ? 1 : 0] + 0.5;
    int spare = kind == NamedKernel.LOG ? 1 : 0;
    int[] radii = Arrays.stream(by).mapToInt(share -> (int) (reach * share) + spare).toArray();
    double count =
        Arrays.stream(radii).mapToDouble(radius -> 2.0 * radius + 1).reduce(1, (a, b) -> a * b);
    limits.requireRoomFor(count);
    double[] taps = new double[(int) count];
    switch (kind) {
      case DOG -> {
        add(taps, 1, bells(args[0], by), radii);
        add(taps, -1, bells(args[1], by), radii);
      }
      case UNSHARP -> {
        double amount = args.length > 1 ? args[1] : 1;
        add(taps, -amount, bells(args[0], by), radii);
        taps[taps.length / 2] += 1 + amount;
      }
      case LOG -> {
        for (int axis = 0; axis < by.length; axis++) {
          double[][] factors = bells(args[0], by);
          factors[axis] = curvature(args[0] * by[axis]);
          add(taps, by[axis] * by[axis], factors, radii);
        }
      }
      default -> {
        int width = 2 * radii[1] + 1;
        Arrays.setAll(
            taps,
            i ->
                Math.hypot(
                            (i - i % width) / (double) width / by[0] - radii[0] / by[0],
                            (i % width - radii[1]) / by[1])
                        <= args[0] + 1e-9
                    ? 1
                    : 0);
        System.arraycopy(Kernels.normalize(taps), 0, taps, 0, taps.length);
      }
    }
    return new KernelSpec.Given(
        Numbers.of(Arrays.stream(radii).map(radius -> 2 * radius + 1).toArray(), taps, "f8"), null);
  }

  private static double[][] bells(double sigma, double[] by) {
    return Arrays.stream(by)
        .mapToObj(share -> Kernels.gaussian(sigma * share))
        .toArray(double[][]::new);
  }

  private static double[] curvature(double sigma) {
    return sigma >= NARROW
        ? Kernels.laplacianOfGaussian(sigma, 1).data()
        : Convolution.ofDoubles()
            .mode(Mode.FULL)
            .apply(Kernels.gaussian(sigma), new double[] {1, -2, 1});
  }

  /** Adds a multiple of the product of some factors, each of which is centred on its axis. */
  private static void add(double[] taps, double weight, double[][] factors, int[] radii) {
    double[][] padded = new double[factors.length][];
    for (int axis = 0; axis < padded.length; axis++) {
      padded[axis] = new double[2 * radii[axis] + 1];
      System.arraycopy(
          factors[axis],
          0,
          padded[axis],
          radii[axis] - factors[axis].length / 2,
          factors[axis].length);
    }
    double[] product = Kernels.outer(padded).data();
    Arrays.setAll(taps, i -> taps[i] + weight * product[i]);
  }
}
