package io.faltung.image;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import java.util.stream.IntStream;

/**
 * The rounds x ← x · Aᵀ(y / (Ax + b)) / Aᵀ1, for a picture y, a {@link Blur} A and a background b.
 *
 * <p>They take no negative sample. So where noise goes below zero, the picture is lifted by a
 * constant, and the scene lowered again afterwards.
 *
 * @param <A> the array
 */
final class RichardsonLucy<A> {
  /** What scikit-image starts from, and what it adds to each divisor. */
  private static final double SKIMAGE_START = 0.5;

  private static final double SKIMAGE_SHIFT = 1e-12;

  /**
   * A sample that sends less than this share of its light into the picture stays as it is there.
   */
  private static final double UNSEEN = 1e-3;

  /** Negative samples within this share of the peak are rounding, and count as zero. */
  private static final double ROUNDING = 1e-6;

  private final Pixels<A> type;
  private final boolean asSkimage;
  private final Blur<A> blur;
  private final double mass;

  /** What is added to each blurred sample, and what has been to each of the estimate's. */
  private final double background;

  private final double lift;
  private final A observed;
  private final A estimate;
  private final A ratio;
  private final A correction;

  /** For each pixel, one over the share of its light that falls within the picture. */
  private final A gains;

  private final int[] gaps;

  /** The pixels that send almost none of their light into the picture. */
  private final int[] unseen;

  /** A blurred estimate below this is rounding, and must not be divided by. */
  private final double noise;

  RichardsonLucy(
      Pixels<A> type,
      Grid<A> picture,
      Marks range,
      Psf<A> psf,
      Boundary boundary,
      double sky,
      int threads) {
    this.type = type;
    mass = psf.mass();
    double offset = -range.least() > ROUNDING * range.peak() ? -range.least() : 0;
    // Above a background that is given, the scene stays positive.
    lift = sky > 0 ? 0 : offset / mass;
    asSkimage = boundary.equals(Boundary.ZERO) && offset == 0 && sky == 0;
    background = sky > 0 ? sky + offset : asSkimage ? SKIMAGE_SHIFT : 0;
    int size = picture.size();
    gaps =
        IntStream.range(0, size).filter(i -> Double.isNaN(type.get(picture.data(), i))).toArray();
    observed = type.allocate(size);
    for (int i = 0; i < size; i++) {
      double sample = type.get(picture.data(), i) + offset;
      type.set(observed, i, sample > 0 ? sample : 0);
    }
    double peak = range.peak() + offset;
    boolean exact = isMostlyBelow(16 * type.epsilon() * peak);
    noise = exact ? 0 : type.epsilon() * peak;
    boolean constant = boundary.equals(Boundary.ZERO) || boundary.value() != null;
    Boundary lifted =
        constant && lift > 0
            ? Boundary.constant(
                lift + (boundary.value() instanceof Number value ? value.doubleValue() : 0))
            : boundary;
    blur = Blur.of(type, picture.shape(), psf, lifted, exact, threads);
    estimate = type.allocate(size);
    ratio = type.allocate(size);
    correction = type.allocate(size);
    gains = type.allocate(size);
    unseen = startFlat();
  }

  /**
   * A transform errs in proportion to the brightest sample, which does no harm beside a photon's
   * noise. But if most of the picture would drown in that error, each output needs its own
   * accuracy.
   */
  private boolean isMostlyBelow(double level) {
    int faint = 0;
    for (int i = 0; i < type.length(observed); i++) {
      faint += type.get(observed, i) > 0 && type.get(observed, i) < level ? 1 : 0;
    }
    return faint > type.length(observed) / 2;
  }

  /** Sets the gains and a flat estimate, and returns the samples that the picture does not show. */
  private int[] startFlat() {
    int size = type.length(estimate);
    double level =
        asSkimage && gaps.length == 0
            ? SKIMAGE_START
            : type.finiteMean(observed) * size / Math.max(1, size - gaps.length) / mass;
    for (int i = 0; i < size; i++) {
      type.set(ratio, i, 1);
      type.set(gains, i, 1);
      type.set(estimate, i, level);
    }
    if (asSkimage) {
      return new int[0];
    }
    blur.transpose(ratio, correction);
    IntStream.Builder hidden = IntStream.builder();
    for (int i = 0; i < size; i++) {
      double seen = type.get(correction, i);
      type.set(gains, i, 1 / Math.max(seen, UNSEEN * mass));
      if (seen < UNSEEN * mass) {
        type.set(estimate, i, type.get(observed, i) / mass);
        hidden.add(i);
      }
    }
    return hidden.build().toArray();
  }

  /**
   * Takes a scene for the estimate, wherever it is finite. A zero could never grow, so it is raised
   * a little.
   */
  void startFrom(A scene) {
    for (int i = 0; i < type.length(estimate); i++) {
      double value = type.get(scene, i) + lift;
      if (Double.isFinite(value)) {
        type.set(estimate, i, value > 0 ? value : ROUNDING * type.get(estimate, i));
      }
    }
  }

  /** Runs one round. */
  void improve() {
    blur.apply(estimate, ratio);
    type.divide(observed, ratio, background, Math.max(noise, type.smallestNormal()));
    for (int gap : gaps) {
      type.set(ratio, gap, 1);
    }
    blur.transpose(ratio, correction);
    for (int i : unseen) {
      type.set(correction, i, 1 / type.get(gains, i));
    }
    // The floor keeps dark samples from becoming negative, or subnormal and slow.
    type.multiply(estimate, correction, gains, noise * type.epsilon());
  }

  /**
   * Returns rounds that each first go on in the direction of the last, as far as the last two
   * agreed (Biggs and Andrews, 1997).
   */
  Runnable accelerated() {
    int size = type.length(estimate);
    A earlier = type.allocate(size);
    A predicted = type.allocate(size);
    A change = type.allocate(size);
    double[] share = {0};
    return () -> {
      type.extrapolate(estimate, earlier, share[0]);
      System.arraycopy(estimate, 0, predicted, 0, size);
      improve();
      double agreement = type.projectChange(estimate, predicted, change);
      share[0] = agreement > 0 ? Math.min(1, agreement) : 0;
    };
  }

  /** Returns the estimate, in a new array or in one of the method's own. */
  A scene(boolean copy) {
    A scene = copy ? type.allocate(type.length(estimate)) : ratio;
    type.subtract(estimate, lift, scene);
    return scene;
  }
}
