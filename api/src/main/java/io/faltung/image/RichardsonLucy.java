package io.faltung.image;

import io.faltung.Convolution;
import io.faltung.Plan;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The rounds x ← x · Aᵀ(y / Ax) / Aᵀ1, for a picture y and a blur A.
 *
 * <p>A extends the scene by the boundary and convolves it. So Aᵀ is a full correlation, whose
 * margins are added back onto the samples that the boundary took them from.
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

  private final Pixels<A> type;
  private final Boundary boundary;
  private final boolean asSkimage;
  private final int[] shape;
  private final int[] psfShape;
  private final Plan<A> blur;
  private final Plan<A> backProjection;
  private final A observed;
  private final A estimate;
  private final A ratio;
  private final A projected;
  private final A correction;

  /** For each pixel, one over the share of its light that falls within the picture. */
  private final A gains;

  /** For each row of a full correlation, the row of the scene that it is added to, or −1. */
  private final int[] homeRows;

  private final int[] gaps;

  /** The pixels that send almost none of their light into the picture. */
  private final int[] unseen;

  /** A blurred estimate below this is rounding, and must not be divided by. */
  private final double noise;

  RichardsonLucy(Pixels<A> type, Grid<A> picture, Grid<A> psf, Boundary boundary, int threads) {
    this.type = type;
    this.boundary = boundary;
    asSkimage = boundary.equals(Boundary.ZERO);
    shape = picture.shape();
    psfShape = psf.shape();
    int size = picture.size();
    gaps =
        IntStream.range(0, size).filter(i -> Double.isNaN(type.get(picture.data(), i))).toArray();
    observed = type.allocate(size);
    double peak = 0;
    for (int i = 0; i < size; i++) {
      double sample = type.get(picture.data(), i);
      if (sample > 0) {
        type.set(observed, i, sample);
        peak = sample > peak ? sample : peak;
      }
    }
    boolean exact = isMostlyBelow(16 * type.epsilon() * peak);
    noise = exact ? 0 : type.epsilon() * peak;
    Convolution<A> convolution =
        type.convolution().threads(threads).within(exact ? 0 : Double.MAX_VALUE);
    blur = convolution.mode(Mode.SAME).boundary(boundary).plan(psf, shape);
    backProjection =
        convolution.correlate().mode(asSkimage ? Mode.SAME : Mode.FULL).plan(psf, shape);
    homeRows = Boxes.rowStarts(backProjection.outputShape(), shape, this::home);
    estimate = type.allocate(size);
    ratio = type.allocate(size);
    correction = type.allocate(size);
    gains = type.allocate(size);
    projected = asSkimage ? correction : type.allocate(Boxes.size(backProjection.outputShape()));
    unseen = start(type.finiteMean(psf.data()) * psf.size());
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
  private int[] start(double mass) {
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
    project();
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

  /** Runs one round. */
  void improve() {
    blur.apply(estimate, ratio);
    type.divide(
        observed, ratio, asSkimage ? SKIMAGE_SHIFT : 0, Math.max(noise, type.smallestNormal()));
    for (int gap : gaps) {
      type.set(ratio, gap, 1);
    }
    project();
    for (int i : unseen) {
      type.set(correction, i, 1 / type.get(gains, i));
    }
    // The floor keeps dark samples from becoming negative, or subnormal and slow.
    type.multiply(estimate, correction, gains, noise * type.epsilon());
  }

  A estimate() {
    return estimate;
  }

  /** Sets the correction to Aᵀ of the ratio. */
  private void project() {
    backProjection.apply(ratio, projected);
    if (asSkimage) {
      return;
    }
    type.clear(correction);
    int last = shape.length - 1;
    int width = shape[last] + psfShape[last] - 1;
    int margin = psfShape[last] / 2;
    int[] edges =
        IntStream.range(0, width)
            .filter(x -> (x < margin || x >= margin + shape[last]) && home(last, x) >= 0)
            .toArray();
    int[] homes = Arrays.stream(edges).map(x -> home(last, x)).toArray();
    for (int row = 0; row < homeRows.length; row++) {
      if (homeRows[row] >= 0) {
        type.add(projected, row * width + margin, correction, homeRows[row], shape[last]);
        for (int i = 0; i < edges.length; i++) {
          int to = homeRows[row] + homes[i];
          type.set(
              correction,
              to,
              type.get(correction, to) + type.get(projected, row * width + edges[i]));
        }
      }
    }
  }

  /** Returns the sample that stands at an index of the extended scene, or −1. */
  private int home(int axis, int index) {
    return boundary.source((long) index - psfShape[axis] / 2, shape[axis]);
  }
}
