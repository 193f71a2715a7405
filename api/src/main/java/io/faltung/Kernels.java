package io.faltung;

import io.faltung.core.Grid;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.FloatWidening;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Common kernels, oriented for convolution. Each call returns a new array.
 *
 * <pre>{@code
 * double[] bell = Kernels.gaussian(2);
 * System.out.println(bell.length + " " + (float) Arrays.stream(bell).sum()); // 17 1.0
 * }</pre>
 */
public final class Kernels {
  private Kernels() {}

  /**
   * Returns a Gaussian that sums to one and reaches floor(4σ + 0.5) samples each way, as SciPy's
   * does.
   */
  public static double[] gaussian(double sigma) {
    return gaussian(sigma, 0);
  }

  /** Returns a derivative of {@link #gaussian(double)}, as in {@code ndimage.gaussian_filter1d}. */
  public static double[] gaussian(double sigma, int order) {
    return gaussian(sigma, order, sigma < 1 << 27 ? (int) (4 * sigma + 0.5) : 0);
  }

  /** As {@link #gaussian(double, int)}, but reaching {@code radius} samples each way. */
  public static double[] gaussian(double sigma, int order, int radius) {
    require(sigma >= 0 && sigma < 1 << 27, "σ must be from 0 to 2^27, not " + sigma);
    require(
        order >= 0 && (order == 0 || sigma > 0),
        "there is no derivative of order " + order + " at σ = " + sigma);
    require(radius >= 0 && radius < 1 << 30, "the radius must be from 0 to 2^30, not " + radius);
    double[] taps =
        normalize(
            centred(2 * radius + 1, x -> x == 0 ? 1 : Math.exp(-0.5 * x * x / (sigma * sigma))));
    for (int i = 0; i < taps.length; i++) {
      // The Hermite recurrence, scaled by (−1 / σ)ⁿ.
      double before = 0;
      double factor = 1;
      for (int n = 0; n < order; n++) {
        double next = -((i - radius) * factor + n * before) / (sigma * sigma);
        before = factor;
        factor = next;
      }
      taps[i] *= factor;
      if (!Double.isFinite(taps[i])) {
        throw new IllegalArgumentException(
            "the derivative of order "
                + order
                + " at σ = "
                + sigma
                + " is beyond the range of a double");
      }
    }
    return taps;
  }

  /** Returns the mean of this many samples. */
  public static double[] box(int taps) {
    return centred(taps, x -> 1.0 / taps);
  }

  /** Returns the mean of the pixels whose centres lie within a radius. */
  public static Grid<double[]> disk(double radius) {
    StructuringElement disk = StructuringElement.disk(radius);
    double[] taps = new double[Shapes.size(disk.shape())];
    disk.members().stream().forEach(i -> taps[i] = 1);
    return Grid.of(normalize(taps), disk.shape());
  }

  /** Returns the 3 × 3 identity less the {@link #laplacian}. */
  public static Grid<double[]> sharpen() {
    return Grid.of(new double[] {0, -1, 0, -1, 5, -1, 0, -1, 0}, 3, 3);
  }

  /**
   * Returns the unsharp mask: the picture, plus {@code amount} times its difference from its blur.
   */
  public static Grid<double[]> unsharp(double sigma, double amount) {
    return unsharp(sigma, amount, 2);
  }

  /** As {@link #unsharp(double, double)}, with any number of axes. */
  public static Grid<double[]> unsharp(double sigma, double amount, int rank) {
    require(Double.isFinite(amount), "the amount must be finite, not " + amount);
    double[] bell = gaussian(sigma);
    Grid<double[]> kernel = outer(rank, axis -> bell);
    double[] taps = kernel.data();
    Arrays.setAll(taps, i -> (i == taps.length / 2 ? 1 + amount : 0) - amount * taps[i]);
    return kernel;
  }

  /**
   * Returns the 3 × 3 Sobel derivative down the rows (axis 0) or along them (axis 1), as SciPy's.
   */
  public static Grid<double[]> sobel(int axis) {
    require(axis == 0 || axis == 1, "the axis must be 0 or 1, not " + axis);
    double[] slope = {1, 0, -1};
    double[] smooth = {1, 2, 1};
    return axis == 0 ? outer(slope, smooth) : outer(smooth, slope);
  }

  /** Returns the five-point Laplacian. */
  public static Grid<double[]> laplacian() {
    return laplacian(2);
  }

  /**
   * Returns the sum of the second differences along any number of axes, as {@code ndimage.laplace}.
   */
  public static Grid<double[]> laplacian(int rank) {
    return sumOverAxes(rank, new double[] {1, -2, 1}, new double[] {0, 1, 0});
  }

  /**
   * Returns the Laplacian of a Gaussian with two axes. It is {@code ndimage.gaussian_laplace}'s,
   * less as much of the Gaussian as makes it sum to zero, so that a flat picture gives zero.
   */
  public static Grid<double[]> laplacianOfGaussian(double sigma) {
    return laplacianOfGaussian(sigma, 2);
  }

  /** As {@link #laplacianOfGaussian(double)}, with any number of axes. */
  public static Grid<double[]> laplacianOfGaussian(double sigma, int rank) {
    double[] bell = gaussian(sigma);
    double[] curvature = gaussian(sigma, 2);
    double sum = Arrays.stream(curvature).sum();
    Arrays.setAll(curvature, i -> curvature[i] - sum * bell[i]);
    return sumOverAxes(rank, curvature, bell);
  }

  /**
   * Returns a narrow Gaussian less a wide one, with two axes, as scikit-image's {@code
   * difference_of_gaussians}. It sums to zero.
   */
  public static Grid<double[]> differenceOfGaussians(double narrow, double wide) {
    return differenceOfGaussians(narrow, wide, 2);
  }

  /** As {@link #differenceOfGaussians(double, double)}, with any number of axes. */
  public static Grid<double[]> differenceOfGaussians(double narrow, double wide, int rank) {
    require(narrow < wide, "the narrow σ, " + narrow + ", must be below the wide one, " + wide);
    double[] broad = gaussian(wide);
    double[] own = gaussian(narrow);
    double[] sharp = new double[broad.length];
    System.arraycopy(own, 0, sharp, (broad.length - own.length) / 2, own.length);
    Grid<double[]> kernel = outer(rank, axis -> sharp);
    double[] less = outer(rank, axis -> broad).data();
    Arrays.setAll(kernel.data(), i -> kernel.data()[i] - less[i]);
    return kernel;
  }

  /** Returns a Gabor kernel with a round envelope and a cosine; see the longer form. */
  public static Grid<double[]> gabor(double sigma, double angle, double wavelength) {
    return gabor(sigma, angle, wavelength, 1, 0);
  }

  /**
   * Returns a wave under a Gaussian of height one, with the values of {@code cv2.getGaborKernel}.
   * It reaches 4σ each way on its longer side.
   *
   * @param angle the wave's direction in radians, from along the rows towards down the columns
   * @param wavelength in pixels
   * @param aspect the envelope's extent along the wave's direction over that across it
   * @param phase in radians: 0 finds lines, and π / 2 edges
   */
  public static Grid<double[]> gabor(
      double sigma, double angle, double wavelength, double aspect, double phase) {
    require(
        sigma > 0 && wavelength > 0 && aspect > 0,
        "σ, the wavelength and the aspect must be above 0, not "
            + sigma
            + ", "
            + wavelength
            + " and "
            + aspect);
    require(
        Double.isFinite(angle + phase + aspect),
        "the angle, the aspect and the phase must be finite");
    int radius = (int) Math.min(1 << 29, 4 * sigma / Math.min(1, aspect) + 0.5);
    int side = 2 * radius + 1;
    double[] taps = new double[Shapes.size(side, side)];
    for (int i = 0; i < taps.length; i++) {
      int x = radius - i % side;
      int y = radius - i / side;
      double along = x * Math.cos(angle) + y * Math.sin(angle);
      double across = aspect * (y * Math.cos(angle) - x * Math.sin(angle));
      taps[i] =
          Math.exp(-0.5 * (along * along + across * across) / (sigma * sigma))
              * Math.cos(2 * Math.PI * along / wavelength + phase);
    }
    return Grid.of(taps, side, side);
  }

  /** Returns the sum, over the axes, of one factor along that axis and another along the rest. */
  private static Grid<double[]> sumOverAxes(int rank, double[] along, double[] across) {
    Grid<double[]> sum = outer(rank, axis -> axis == 0 ? along : across);
    for (int special : IntStream.range(1, rank).toArray()) {
      double[] term = outer(rank, axis -> axis == special ? along : across).data();
      Arrays.setAll(sum.data(), i -> sum.data()[i] + term[i] + 0.0);
    }
    return sum;
  }

  private static Grid<double[]> outer(int rank, IntFunction<double[]> factor) {
    require(rank > 0, "a kernel needs at least one axis, not " + rank);
    return outer(IntStream.range(0, rank).mapToObj(factor).toArray(double[][]::new));
  }

  /** Returns a Hamming-windowed sinc of gain one at 0 Hz, as {@code scipy.signal.firwin} does. */
  public static double[] lowPass(int taps, double cutoff, double sampleRate) {
    return lowPass(taps, cutoff, sampleRate, WindowFunction.hamming());
  }

  /** As {@link #lowPass(int, double, double)}, with another window. */
  public static double[] lowPass(
      int taps, double cutoff, double sampleRate, WindowFunction window) {
    return WindowedSinc.passing(taps, window, 0, 0, WindowedSinc.cycles(cutoff, sampleRate));
  }

  /**
   * Returns a Kaiser-windowed sinc with the length, made odd, and the β of {@code
   * scipy.signal.kaiserord}. Those are estimates, which may fall short by a decibel or two.
   *
   * @param attenuation of the stop band in dB, at least 8
   * @param width that of the edge, which is centred on the cutoff
   */
  public static double[] kaiserLowPass(
      double attenuation, double width, double cutoff, double sampleRate) {
    require(
        attenuation >= 8 && attenuation <= 400,
        "the attenuation must be from 8 to 400 dB, not " + attenuation);
    int taps = WindowedSinc.taps(attenuation, WindowedSinc.cycles(width, sampleRate)) | 1;
    return lowPass(taps, cutoff, sampleRate, WindowFunction.kaiser(WindowedSinc.beta(attenuation)));
  }

  /**
   * Returns a Hamming-windowed Hilbert transformer, which turns cosines into sines. The taps must
   * be odd.
   */
  public static double[] hilbert(int taps) {
    return hilbert(taps, WindowFunction.hamming());
  }

  /** As {@link #hilbert(int)}, with another window. */
  public static double[] hilbert(int taps, WindowFunction window) {
    require(taps % 2 != 0, "a Hilbert kernel needs an odd number of taps, not " + taps);
    return WindowedSinc.tapered(taps, window, x -> x % 2 == 0 ? 0 : 2 / (Math.PI * x));
  }

  /** Returns a Hamming-windowed sinc of gain one at half the sample rate. The taps must be odd. */
  public static double[] highPass(int taps, double cutoff, double sampleRate) {
    return highPass(taps, cutoff, sampleRate, WindowFunction.hamming());
  }

  /** As {@link #highPass(int, double, double)}, with another window. */
  public static double[] highPass(
      int taps, double cutoff, double sampleRate, WindowFunction window) {
    require(taps % 2 != 0, "a high-pass kernel needs an odd number of taps, not " + taps);
    return WindowedSinc.passing(taps, window, 0.5, WindowedSinc.cycles(cutoff, sampleRate), 0.5);
  }

  /** Returns a Hamming-windowed sinc of gain one in the middle of its band. */
  public static double[] bandPass(int taps, double low, double high, double sampleRate) {
    return bandPass(taps, low, high, sampleRate, WindowFunction.hamming());
  }

  /** As {@link #bandPass(int, double, double, double)}, with another window. */
  public static double[] bandPass(
      int taps, double low, double high, double sampleRate, WindowFunction window) {
    WindowedSinc.requireBand(low, high);
    return WindowedSinc.passing(
        taps,
        window,
        (low + high) / 2 / sampleRate,
        WindowedSinc.cycles(low, sampleRate),
        WindowedSinc.cycles(high, sampleRate));
  }

  /**
   * Returns a Hamming-windowed sinc that removes a band, and has gain one at 0 Hz. The taps must be
   * odd.
   */
  public static double[] bandStop(int taps, double low, double high, double sampleRate) {
    return bandStop(taps, low, high, sampleRate, WindowFunction.hamming());
  }

  /** As {@link #bandStop(int, double, double, double)}, with another window. */
  public static double[] bandStop(
      int taps, double low, double high, double sampleRate, WindowFunction window) {
    require(taps % 2 != 0, "a band-stop kernel needs an odd number of taps, not " + taps);
    WindowedSinc.requireBand(low, high);
    return WindowedSinc.passing(
        taps,
        window,
        0,
        0,
        WindowedSinc.cycles(low, sampleRate),
        WindowedSinc.cycles(high, sampleRate),
        0.5);
  }

  /**
   * Returns the kernel that fits a polynomial to each window by least squares and gives its value,
   * or a derivative per sample, at the centre, as {@code scipy.signal.savgol_coeffs} does.
   */
  public static double[] savitzkyGolay(int taps, int degree, int derivative) {
    require(
        degree >= 0 && degree < taps,
        "the degree must be from 0 to " + (taps - 1) + " for " + taps + " taps, not " + degree);
    require(
        derivative >= 0 && derivative <= degree,
        "the derivative must be from 0 to the degree, not " + derivative);
    // The fit is a sum over Gram's orthonormal polynomials. Each is held as its values at the taps,
    // then its derivatives at the centre, and both follow the same three-term recurrence.
    double[] x = centred(taps, position -> -position);
    double[] kernel = new double[taps];
    double[] before = new double[taps + derivative + 1];
    double[] now = before.clone();
    Arrays.fill(now, 0, taps + 1, 1 / Math.sqrt(taps));
    double back = 0;
    // From here on the recurrence loses digits at the ends, so each polynomial is made orthogonal
    // to the others again.
    boolean drifts = (double) degree * degree > 4.0 * taps;
    require(
        !drifts || (double) degree * degree * taps < 4e9,
        "a degree of " + degree + " is too high to fit " + taps + " taps accurately");
    List<double[]> earlier = new ArrayList<>();
    for (int k = 1; k <= degree + 1; k++) {
      double forth =
          k / 2.0 * Math.sqrt(((double) taps * taps - (double) k * k) / (4.0 * k * k - 1));
      double[] next = new double[now.length];
      for (int i = 0; i < now.length; i++) {
        next[i] = ((i < taps ? x[i] * now[i] : (i - taps) * now[i - 1]) - back * before[i]) / forth;
      }
      if (drifts) {
        earlier.add(now);
        earlier.forEach(other -> removeShare(other, next, taps));
      }
      for (int i = 0; i < taps; i++) {
        kernel[i] += now[i] * now[taps + derivative];
      }
      before = now;
      now = next;
      back = forth;
    }
    require(
        Arrays.stream(kernel).allMatch(Double::isFinite),
        "the derivative of order " + derivative + " is beyond the range of a double");
    return kernel;
  }

  private static void removeShare(double[] unit, double[] from, int count) {
    double share = 0;
    for (int i = 0; i < count; i++) {
      share += unit[i] * from[i];
    }
    for (int i = 0; i < count; i++) {
      from[i] -= share * unit[i];
    }
  }

  /** Returns the product of one factor for each axis. The planner runs it as separate passes. */
  public static Grid<double[]> outer(double[]... factors) {
    int[] shape = Arrays.stream(factors).mapToInt(factor -> factor.length).toArray();
    double[] taps = new double[Shapes.size(shape)];
    int[] index = new int[shape.length];
    for (int i = 0; i < taps.length; i++, Shapes.advance(index, shape)) {
      taps[i] = 1;
      for (int axis = 0; axis < shape.length; axis++) {
        taps[i] *= factors[axis][index[axis]];
      }
    }
    return Grid.of(taps, shape);
  }

  /**
   * Returns the taps divided by their sum.
   *
   * @throws IllegalArgumentException if the sum is zero to within rounding, or is not finite
   */
  public static double[] normalize(double[] taps) {
    double sum = Arrays.stream(taps).sum();
    require(Double.isFinite(sum), "the kernel sums to " + sum + ", so it cannot be normalised");
    require(
        Math.abs(sum) > 4 * Math.ulp(1.0) * Arrays.stream(taps).map(Math::abs).sum(),
        "the kernel sums to zero, so it cannot be normalised");
    return Arrays.stream(taps).map(tap -> tap / sum).toArray();
  }

  /** Returns the taps rounded to floats. */
  public static float[] toFloats(double[] taps) {
    float[] rounded = new float[taps.length];
    FloatWidening.narrow(taps, 0, 1, rounded, 0, taps.length);
    return rounded;
  }

  /** Returns the kernel rounded to floats. */
  public static Grid<float[]> toFloats(Grid<double[]> kernel) {
    return Grid.of(toFloats(kernel.data()), kernel.shape());
  }

  /** Returns a function's values at each tap's distance from the middle. */
  static double[] centred(int taps, DoubleUnaryOperator shape) {
    require(taps > 0, "a kernel needs at least one tap, not " + taps);
    return IntStream.range(0, taps)
        .mapToDouble(i -> shape.applyAsDouble(i - (taps - 1) / 2.0))
        .toArray();
  }

  static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }

  /**
   * Returns real taps as complex ones. The planner sees that they are real, and does half the work.
   */
  public static double[] toComplex(double[] taps) {
    return asPairs(DoubleStorage.INSTANCE, taps);
  }

  /** As {@link #toComplex(double[])}, in floats. */
  public static float[] toComplex(float[] taps) {
    return asPairs(FloatStorage.INSTANCE, taps);
  }

  private static <A> A asPairs(Storage<A> type, A reals) {
    A pairs = type.allocate(Shapes.size(2, type.length(reals)));
    type.moveRows(reals, 0, 1, 1, pairs, 0, 2, type.length(reals), 1);
    return pairs;
  }
}
