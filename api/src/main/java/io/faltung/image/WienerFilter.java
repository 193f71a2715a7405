package io.faltung.image;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.View;
import io.faltung.core.internal.BoundaryRuns;
import io.faltung.core.internal.Shapes;
import io.faltung.fft.Fft;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/**
 * Wiener's filter on a periodic canvas, which holds the picture in its corner.
 *
 * <p>The rest of the canvas, and the picture's gaps, are unknown. Any guess that no blurred scene
 * could give would ring. So they are fitted, by conjugate gradients, to minimise the misfit of the
 * best scene plus the balance times its squared gradient. That is the quadratic form whose spectrum
 * is bD / (|H|² + bD), where D is the spectrum of the negative Laplacian.
 *
 * @param <A> the array
 */
final class WienerFilter<A> {
  private static final int MOST_ROUNDS = 40;

  /** The fit ends when its squared residual has fallen by this factor. */
  private static final double SETTLED = 1e-8;

  private final Pixels<A> type;
  private final Grid<A> picture;
  private final Boundary boundary;
  private final int[] shape;
  private final Fft<A> fft;
  private final A canvas;
  private final A transfer;
  private final A spectrum;

  /** Is taken out of the canvas, so that rounding follows the detail and not the brightness. */
  private final double mean;

  WienerFilter(Pixels<A> type, Grid<A> picture, Psf<A> psf, Boundary boundary, int threads) {
    this.type = type;
    this.picture = picture;
    this.boundary = boundary;
    shape =
        Boxes.each(
            picture.rank(), axis -> canvasLength(picture.shape()[axis], psf.taps().shape()[axis]));
    fft = type.fft(shape).threads(threads);
    canvas = type.allocate(Shapes.size(shape));
    mean = type.finiteMean(picture.data());
    wrapAroundOrigin(psf.taps(), psf.centre());
    transfer = fft.forwardReal(canvas);
    spectrum = type.allocate(type.length(transfer));
    type.clear(canvas);
  }

  private int canvasLength(int n, int m) {
    long margin = Math.max(2L * m, Math.min(6L * m, n / 3));
    return m == 1 || boundary.equals(Boundary.WRAP)
        ? n
        : Fft.fastLength((int) Math.min(Integer.MAX_VALUE, n + margin));
  }

  private void wrapAroundOrigin(Grid<A> psf, int[] centre) {
    int[] taps = psf.shape();
    IntBinaryOperator place = (axis, index) -> Math.floorMod(index - centre[axis], shape[axis]);
    int[] rows = Boxes.rowStarts(taps, shape, place);
    for (int i = 0; i < psf.size(); i++) {
      int to =
          rows[i / Shapes.width(taps)] + place.applyAsInt(taps.length - 1, i % Shapes.width(taps));
      type.set(canvas, to, type.get(canvas, to) + type.get(psf.data(), i));
    }
  }

  A restore(double balance, double background) {
    int[] unknown = paint();
    if (unknown.length > 0 && balance > 0) {
      fit(unknown, roughness(balance));
    }
    fft.forwardReal(canvas, spectrum);
    // Below this, the PSF's spectrum is rounding, and is taken for zero.
    double strongest = 0;
    for (int i = 0; i < type.length(spectrum); i += 2) {
      strongest = Math.max(strongest, power(i));
    }
    double noise = Math.pow(4 * type.epsilon(), 2) * strongest;
    // This undoes what the balance would take from a flat picture.
    double brightening = power(0) > noise ? 1 + balance / power(0) : 1;
    for (int i = 0; i < type.length(spectrum); i += 2) {
      double gain = power(i) > noise ? brightening / (power(i) + balance) : 0;
      double hr = gain * type.get(transfer, i);
      double hi = gain * type.get(transfer, i + 1);
      double re = type.get(spectrum, i);
      double im = type.get(spectrum, i + 1);
      type.set(spectrum, i, re * hr + im * hi);
      type.set(spectrum, i + 1, im * hr - re * hi);
    }
    fft.inverseReal(spectrum, canvas);
    A scene =
        View.of(Grid.of(canvas, shape))
            .region(new int[shape.length], picture.shape())
            .toGrid()
            .data();
    double level = power(0) > noise ? (mean - background) / type.get(transfer, 0) : 0;
    for (int i = 0; i < picture.size(); i++) {
      type.set(scene, i, type.get(scene, i) + level);
    }
    return scene;
  }

  /** Returns |H|² at the frequency whose real part is at an index. */
  private double power(int at) {
    return type.get(transfer, at) * type.get(transfer, at)
        + type.get(transfer, at + 1) * type.get(transfer, at + 1);
  }

  /** Puts the picture and a first guess on the canvas, and returns the places that are guessed. */
  private int[] paint() {
    BitSet unknown = new BitSet();
    unknown.set(0, type.length(canvas));
    int width = Shapes.width(picture.shape());
    int from = 0;
    for (int row : Boxes.rowStarts(picture.shape(), shape)) {
      for (int to = row; to < row + width; to++) {
        double sample = type.get(picture.data(), from++);
        if (!Double.isNaN(sample)) {
          type.set(canvas, to, sample - mean);
          unknown.clear(to);
        }
      }
    }
    for (int axis = 0; axis < shape.length; axis++) {
      fadeAcrossMargin(axis);
    }
    return unknown.stream().toArray();
  }

  /** Fades from what lies after the picture's end to what lies before its start. */
  private void fadeAcrossMargin(int axis) {
    int n = picture.shape()[axis];
    int stride = Boxes.stride(shape, axis);
    double outside =
        (boundary.value() instanceof Number constant ? constant.doubleValue() : 0) - mean;
    for (int index = n; index < shape[axis]; index++) {
      double share = 0.5 - 0.5 * Math.cos(Math.PI * (index - n + 0.5) / (shape[axis] - n));
      int after = BoundaryRuns.index(boundary, index, n);
      int before = BoundaryRuns.index(boundary, (long) index - shape[axis], n);
      for (int slab = 0; slab < type.length(canvas); slab += shape[axis] * stride) {
        for (int at = slab; at < slab + stride; at++) {
          type.set(
              canvas,
              at + index * stride,
              after < 0
                  ? outside
                  : (1 - share) * type.get(canvas, at + after * stride)
                      + share * type.get(canvas, at + before * stride));
        }
      }
    }
  }

  /** Returns the quadratic form's spectrum, with each entry twice, for re and im. */
  private A roughness(double balance) {
    int[] half = fft.realSpectrumShape();
    A weights = type.allocate(type.length(spectrum));
    for (int axis = 0; axis < shape.length; axis++) {
      int n = shape[axis];
      double[] laplacian =
          IntStream.range(0, half[axis])
              .mapToDouble(k -> 4 * Math.pow(Math.sin(Math.PI * k / n), 2))
              .toArray();
      int stride = 2 * Boxes.stride(half, axis);
      for (int i = 0; i < type.length(weights); i += 2) {
        type.set(weights, i, type.get(weights, i) + laplacian[i / stride % half[axis]]);
      }
    }
    for (int i = 2; i < type.length(weights); i += 2) {
      double penalty = balance * type.get(weights, i);
      type.set(weights, i, penalty / (power(i) + penalty));
      type.set(weights, i + 1, type.get(weights, i));
    }
    return weights;
  }

  /** Moves the unknown samples to the minimum of the quadratic form, by conjugate gradients. */
  private void fit(int[] unknown, A weights) {
    A work = type.allocate(type.length(canvas));
    double[] residual = new double[unknown.length];
    double[] curvature = new double[unknown.length];
    weigh(canvas, weights, work, unknown, residual);
    double[] direction = residual.clone();
    double squared = dot(residual, residual);
    double goal = SETTLED * squared;
    for (int round = 0; round < MOST_ROUNDS && squared > goal; round++) {
      type.clear(work);
      for (int i = 0; i < unknown.length; i++) {
        type.set(work, unknown[i], direction[i]);
      }
      weigh(work, weights, work, unknown, curvature);
      double step = squared / dot(direction, curvature);
      if (!(step > 0 && Double.isFinite(step))) {
        return;
      }
      for (int i = 0; i < unknown.length; i++) {
        type.set(canvas, unknown[i], type.get(canvas, unknown[i]) - step * direction[i]);
        residual[i] -= step * curvature[i];
      }
      double before = squared;
      squared = dot(residual, residual);
      for (int i = 0; i < unknown.length; i++) {
        direction[i] = residual[i] + squared / before * direction[i];
      }
    }
  }

  /** Multiplies a canvas's spectrum by weights, and picks some places of the result. */
  private void weigh(A samples, A weights, A work, int[] places, double[] picked) {
    fft.forwardReal(samples, spectrum);
    for (int i = 0; i < type.length(spectrum); i++) {
      type.set(spectrum, i, type.get(spectrum, i) * type.get(weights, i));
    }
    fft.inverseReal(spectrum, work);
    Arrays.setAll(picked, i -> type.get(work, places[i]));
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
