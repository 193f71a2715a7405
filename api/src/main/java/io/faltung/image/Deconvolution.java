package io.faltung.image;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.internal.Workers;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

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
 * <p>The blur is a convolution by the point-spread function (PSF), which is used as it is given,
 * not scaled, about its {@link #centre}. A NaN in the picture is a gap: it takes no part, and stays
 * NaN. A sample that is infinite, or so far from all others that it marks missing data, throws
 * {@link IllegalArgumentException}, and so does a PSF that is not finite or has no positive tap. An
 * interrupt ends a call with {@link CancellationException}. An instance is immutable: each option
 * returns a changed copy.
 *
 * @param <A> {@code float[]} or {@code double[]}
 */
public final class Deconvolution<A> {
  private final Pixels<A> type;
  private final Boundary boundary;
  private final int threads;
  private final int @Nullable [] anchor;
  private final double background;
  private final Rounds<A> rounds;

  /**
   * Sees the estimate after each round of {@link #richardsonLucy}, and may end the rounds.
   *
   * @param <A> the array
   */
  @FunctionalInterface
  public interface Watcher<A> {
    /** Tells whether to go on. The estimate is a copy, which may be kept. */
    boolean goesOn(int roundsDone, Grid<A> estimate);
  }

  /** The options of Richardson-Lucy alone. */
  private record Rounds<A>(
      @Nullable Grid<A> start,
      boolean accelerated,
      IntConsumer progress,
      @Nullable Watcher<A> watcher) {}

  private Deconvolution(
      Pixels<A> type,
      Boundary boundary,
      int threads,
      int @Nullable [] anchor,
      double background,
      Rounds<A> rounds) {
    this.type = type;
    this.boundary = boundary;
    this.threads = threads;
    this.anchor = anchor;
    this.background = background;
    this.rounds = rounds;
  }

  private static <A> Deconvolution<A> of(Pixels<A> type) {
    return new Deconvolution<>(
        type,
        Boundary.REFLECT,
        Workers.CORES,
        null,
        0,
        new Rounds<>(null, false, round -> {}, null));
  }

  private Deconvolution<A> with(Rounds<A> changed) {
    return new Deconvolution<>(type, boundary, threads, anchor, background, changed);
  }

  /** Returns deconvolution in floats. Errors are about 10⁻⁶ of the brightest sample. */
  public static Deconvolution<float[]> ofFloats() {
    return of(FloatPixels.INSTANCE);
  }

  /** Returns deconvolution in doubles. */
  public static Deconvolution<double[]> ofDoubles() {
    return of(DoublePixels.INSTANCE);
  }

  /** Chooses what the scene holds beyond the picture. The default is {@link Boundary#REFLECT}. */
  public Deconvolution<A> boundary(Boundary boundary) {
    Object value = Objects.requireNonNull(boundary, "boundary").value();
    if (value != null
        && !(value instanceof Number number && Double.isFinite(number.doubleValue()))) {
      throw new IllegalArgumentException(
          "a constant boundary must be a finite number, not " + value);
    }
    return new Deconvolution<>(type, boundary, threads, anchor, background, rounds);
  }

  /**
   * Allows at most this many threads. By default large jobs use every core. The bits do not vary.
   */
  public Deconvolution<A> threads(int threads) {
    return new Deconvolution<>(
        type, boundary, Workers.requireThreads(threads), anchor, background, rounds);
  }

  /** Chooses the PSF's centre: its index on each axis, from 0. */
  public Deconvolution<A> anchor(int... centre) {
    return new Deconvolution<>(type, boundary, threads, centre.clone(), background, rounds);
  }

  /**
   * Returns a PSF's centre: the anchor if there is one, and otherwise the middle. On an even axis
   * that is whichever of the two middle planes has more weight, and the first on a tie.
   */
  public int[] centre(Grid<A> psf) {
    type.requireReal("PSF", psf);
    return anchor != null ? anchor.clone() : Psf.centre(type, psf);
  }

  /**
   * Says how much light, such as the sky's or a camera's offset, was added to each sample after the
   * blur. The scene comes without it.
   */
  public Deconvolution<A> background(double level) {
    if (!(level >= 0 && Double.isFinite(level))) {
      throw new IllegalArgumentException(
          "the background must be finite and not negative, not " + level);
    }
    return new Deconvolution<>(type, boundary, threads, anchor, level, rounds);
  }

  /**
   * Has {@link #richardsonLucy} start from a scene, such as an earlier result, and not from a flat
   * one. It is read at each call.
   */
  public Deconvolution<A> start(Grid<A> scene) {
    type.requireReal("start", scene);
    return with(new Rounds<>(scene, rounds.accelerated, rounds.progress, rounds.watcher));
  }

  /**
   * Has {@link #richardsonLucy} extrapolate between its rounds, as Biggs and Andrews do. A few
   * dozen then do the work of some hundreds.
   */
  public Deconvolution<A> accelerated() {
    return with(new Rounds<>(rounds.start, true, rounds.progress, rounds.watcher));
  }

  /**
   * Tells a listener, on the calling thread, how many rounds of {@link #richardsonLucy} are done
   * after each. What it throws ends the call.
   */
  public Deconvolution<A> progress(IntConsumer roundsDone) {
    return with(
        new Rounds<>(
            rounds.start,
            rounds.accelerated,
            Objects.requireNonNull(roundsDone, "roundsDone"),
            rounds.watcher));
  }

  /**
   * As {@link #progress}, for a listener that sees the estimate and can stop. The call then returns
   * that estimate.
   */
  public Deconvolution<A> watch(Watcher<A> watcher) {
    return with(
        new Rounds<>(
            rounds.start,
            rounds.accelerated,
            rounds.progress,
            Objects.requireNonNull(watcher, "watcher")));
  }

  /**
   * Returns the scene after some rounds of Richardson and Lucy's method, which suits counts of
   * photons. More rounds give more detail and more noise. Where the picture's noise goes below zero
   * the scene's may too, and the flux is kept. A PSF's slight negative noise is clipped, and larger
   * negative taps are refused.
   *
   * <p>Under {@link Boundary#ZERO}, on samples that are not negative and a PSF of odd sides, this
   * is scikit-image's {@code richardson_lucy} without clipping, with its dark frame. No other
   * boundary has one.
   */
  public Grid<A> richardsonLucy(Grid<A> picture, Grid<A> psf, int iterations) {
    if (iterations < 0) {
      throw new IllegalArgumentException(
          "the iterations must not be negative, but are " + iterations);
    }
    Psf<A> checked = check(picture, psf).withoutNoise(type);
    Marks range = requireNoMark(picture, true);
    Grid<A> start = rounds.start;
    if (start != null && !Arrays.equals(start.shape(), picture.shape())) {
      throw new IllegalArgumentException(
          "the start has shape "
              + Arrays.toString(start.shape())
              + ", and the picture "
              + Arrays.toString(picture.shape()));
    }
    if (picture.size() == 0) {
      return withGaps(type.allocate(0), picture);
    }
    RichardsonLucy<A> method =
        new RichardsonLucy<>(type, picture, range, checked, boundary, background, threads);
    if (start != null) {
      method.startFrom(start.data());
    }
    Runnable step = rounds.accelerated ? method.accelerated() : method::improve;
    for (int round = 1; round <= iterations; round++) {
      Workers.checkInterrupt();
      step.run();
      rounds.progress.accept(round);
      if (rounds.watcher != null
          && !rounds.watcher.goesOn(round, withGaps(method.scene(true), picture))) {
        break;
      }
    }
    return withGaps(method.scene(false), picture);
  }

  /**
   * Returns the scene by Wiener's filter. For a PSF that sums to one and has the spectrum H, that
   * is (1 + balance) H̄ / (|H|² + balance), so a flat picture stays as it is. A larger balance
   * gives less noise and less detail. Negative samples and taps are used as they are.
   *
   * <p>Under {@link Boundary#WRAP} that is all. Under any other, the picture first gets a margin,
   * which is fitted so that the smoothest scene explains it; the boundary gives the first guess.
   */
  public Grid<A> wiener(Grid<A> picture, Grid<A> psf, double balance) {
    if (!(balance >= 0 && Double.isFinite(balance))) {
      throw new IllegalArgumentException(
          "the balance must be finite and not negative, not " + balance);
    }
    Psf<A> checked = check(picture, psf);
    if (!(checked.mass() > 0)) {
      throw new IllegalArgumentException(
          "the taps of a PSF sum to more than zero, but these sum to " + checked.mass());
    }
    requireNoMark(picture, false);
    return withGaps(
        picture.size() == 0
            ? type.allocate(0)
            : new WienerFilter<>(type, picture, checked, boundary, threads)
                .restore(balance, background),
        picture);
  }

  private Psf<A> check(Grid<A> picture, Grid<A> psf) {
    type.requireReal("picture", picture);
    type.requireReal("PSF", psf);
    Boxes.requireSameRank(picture, "PSF", psf);
    return Psf.of(type, psf, anchor);
  }

  /**
   * A picture is lifted above its least sample for Richardson-Lucy, so there a mark such as −9999
   * would reach everywhere too.
   */
  private Marks requireNoMark(Grid<A> picture, boolean lifts) {
    Marks marks = Marks.of(type, picture.data());
    double low = lifts && marks.isLeastAMark() ? marks.least() : Double.NaN;
    for (int i = 0; i < picture.size(); i++) {
      double sample = type.get(picture.data(), i);
      if (Math.abs(sample) >= marks.huge() || sample == low) {
        throw new IllegalArgumentException(
            "sample "
                + i
                + " of the picture is "
                + (Double.isInfinite(sample)
                    ? "infinite"
                    : sample + ", which looks like a mark for missing data")
                + "; make it NaN to leave it out");
      }
    }
    return marks;
  }

  private Grid<A> withGaps(A scene, Grid<A> picture) {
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
}
