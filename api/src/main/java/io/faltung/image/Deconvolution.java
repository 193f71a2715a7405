package io.faltung.image;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.internal.Workers;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * Undoes a known blur, in any number of dimensions.
 *
 * <pre>{@code
 * Grid<double[]> blurred = Grid.of(new double[] {0, 0, 1, 2, 1, 0, 0});
 * Grid<double[]> psf = Grid.of(new double[] {0.25, 0.5, 0.25});
 * double[] sharp = Deconvolution.ofDoubles().richardsonLucy(blurred, psf, 500).data();
 * System.out.println(Math.round(sharp[3])); // 4
 * }</pre>
 *
 * <p>The blur is a convolution in {@link Mode#SAME} by the point-spread function (PSF), which is
 * used as it is given, not scaled. A NaN in the picture is a gap: it takes no part, and stays NaN.
 * An infinite sample, or a PSF that is negative, not finite or without a positive tap, throws
 * {@link IllegalArgumentException}. An interrupt ends a call with {@link CancellationException}. An
 * instance is immutable: each option returns a changed copy.
 *
 * @param <A> {@code float[]} or {@code double[]}
 */
public final class Deconvolution<A> {
  private final Pixels<A> type;
  private final Boundary boundary;
  private final int threads;
  private final IntConsumer progress;

  private Deconvolution(Pixels<A> type, Boundary boundary, int threads, IntConsumer progress) {
    this.type = type;
    this.boundary = boundary;
    this.threads = threads;
    this.progress = progress;
  }

  /** Returns deconvolution in floats. Errors are about 10⁻⁶ of the brightest sample. */
  public static Deconvolution<float[]> ofFloats() {
    return new Deconvolution<>(FloatPixels.INSTANCE, Boundary.REFLECT, Workers.CORES, round -> {});
  }

  /** Returns deconvolution in doubles. */
  public static Deconvolution<double[]> ofDoubles() {
    return new Deconvolution<>(DoublePixels.INSTANCE, Boundary.REFLECT, Workers.CORES, round -> {});
  }

  /** Chooses what the scene holds beyond the picture. The default is {@link Boundary#REFLECT}. */
  public Deconvolution<A> boundary(Boundary boundary) {
    Object value = Objects.requireNonNull(boundary, "boundary").value();
    if (value != null
        && !(value instanceof Number number && Double.isFinite(number.doubleValue()))) {
      throw new IllegalArgumentException(
          "a constant boundary must be a finite number, not " + value);
    }
    return new Deconvolution<>(type, boundary, threads, progress);
  }

  /**
   * Allows at most this many threads. By default large jobs use every core. The bits do not vary.
   */
  public Deconvolution<A> threads(int threads) {
    return new Deconvolution<>(type, boundary, Workers.requireThreads(threads), progress);
  }

  /**
   * Tells a listener, on the calling thread, how many rounds of {@link #richardsonLucy} are done
   * after each. What it throws ends the call.
   */
  public Deconvolution<A> progress(IntConsumer roundsDone) {
    return new Deconvolution<>(
        type, boundary, threads, Objects.requireNonNull(roundsDone, "roundsDone"));
  }

  /**
   * Returns the scene after some rounds of Richardson and Lucy's method, which suits counts of
   * photons. More rounds give more detail and more noise. Negative samples count as zero.
   *
   * <p>Under {@link Boundary#ZERO} this is scikit-image's {@code richardson_lucy} without clipping,
   * with its dark frame, and its drift where a side of the PSF is even. No other boundary has
   * either.
   */
  public Grid<A> richardsonLucy(Grid<A> picture, Grid<A> psf, int iterations) {
    if (iterations < 0) {
      throw new IllegalArgumentException(
          "the iterations must not be negative, but are " + iterations);
    }
    return restore(
        picture,
        psf,
        () -> {
          RichardsonLucy<A> method = new RichardsonLucy<>(type, picture, psf, boundary, threads);
          for (int round = 1; round <= iterations; round++) {
            Workers.checkInterrupt();
            method.improve();
            progress.accept(round);
          }
          return method.estimate();
        });
  }

  /**
   * Returns the scene by Wiener's filter, H̄ / (|H|² + balance), where H is the PSF's spectrum. A
   * larger balance gives less noise and less detail. Negative samples are used as they are.
   *
   * <p>Under {@link Boundary#WRAP} that is all. Under any other, the picture first gets a margin,
   * which is fitted so that the smoothest scene explains it; the boundary gives the first guess.
   */
  public Grid<A> wiener(Grid<A> picture, Grid<A> psf, double balance) {
    if (!(balance >= 0 && Double.isFinite(balance))) {
      throw new IllegalArgumentException(
          "the balance must be finite and not negative, not " + balance);
    }
    return restore(
        picture,
        psf,
        () -> new WienerFilter<>(type, picture, psf, boundary, threads).restore(balance));
  }

  private Grid<A> restore(Grid<A> picture, Grid<A> psf, Supplier<A> method) {
    type.requireReal("picture", picture);
    type.requireReal("PSF", psf);
    Boxes.requireSameRank(picture, "PSF", psf);
    requirePsf(psf);
    for (int i = 0; i < picture.size(); i++) {
      if (Double.isInfinite(type.get(picture.data(), i))) {
        throw new IllegalArgumentException(
            "sample " + i + " of the picture is infinite; make it NaN to leave it out");
      }
    }
    A scene = picture.size() == 0 ? type.allocate(0) : method.get();
    for (int i = 0; i < picture.size(); i++) {
      if (Double.isNaN(type.get(picture.data(), i))) {
        type.set(scene, i, Double.NaN);
      } else if (!Double.isFinite(type.get(scene, i))) {
        throw new ArithmeticException(
            "the scene is beyond the range of its type; scale the picture down, or mark missing data with NaN");
      }
    }
    return Grid.of(scene, picture.shape());
  }

  private void requirePsf(Grid<A> psf) {
    boolean positive = false;
    for (int i = 0; i < psf.size(); i++) {
      double tap = type.get(psf.data(), i);
      if (!(tap >= 0 && Double.isFinite(tap))) {
        throw new IllegalArgumentException(
            "a PSF is finite and not negative, but tap " + i + " is " + tap);
      }
      positive |= tap > 0;
    }
    if (!positive) {
      throw new IllegalArgumentException("the PSF is empty: it has no tap above zero");
    }
  }
}
