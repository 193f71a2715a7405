package io.faltung.image;

import io.faltung.core.Grid;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A point-spread function that has been checked.
 *
 * @param centre the tap that lies over each output, on each axis
 * @param mass the sum of the taps
 */
record Psf<A>(Grid<A> taps, int[] centre, double mass) {
  /**
   * Noise is at most this share of the peak, and sums to at most the next share of the taps above
   * zero.
   */
  private static final double NOISE = 0.1;

  private static final double ALL_NOISE = 0.3;

  /** Takes taps as they are, with an anchor or else with their own centre. */
  static <A> Psf<A> of(Pixels<A> type, Grid<A> taps, int @Nullable [] anchor) {
    int[] shape = taps.shape();
    Pixels.Range range = taps.size() == 0 ? new Pixels.Range(0, 0) : type.range(taps.data());
    if (!range.isFinite() || range.most() <= 0) {
      throw new IllegalArgumentException(
          range.isFinite()
              ? "the PSF is empty: it has no tap above zero"
              : "a PSF is finite, but this holds NaN or an infinity");
    }
    if (anchor != null
        && (anchor.length != shape.length
            || IntStream.range(0, shape.length)
                .anyMatch(axis -> anchor[axis] < 0 || anchor[axis] >= shape[axis]))) {
      throw new IllegalArgumentException(
          "the anchor "
              + Arrays.toString(anchor)
              + " is no tap of a PSF of shape "
              + Arrays.toString(shape));
    }
    return new Psf<>(
        taps,
        anchor != null ? anchor : centre(type, taps),
        type.finiteMean(taps.data()) * taps.size());
  }

  static <A> int[] centre(Pixels<A> type, Grid<A> taps) {
    int[] shape = taps.shape();
    return Boxes.each(
        shape.length,
        axis -> {
          int first = (shape[axis] - 1) / 2;
          return shape[axis] % 2 == 0
                  && taps.size() > 0
                  && weight(type, taps, axis, first + 1)
                      > (1 + 1e-6) * weight(type, taps, axis, first)
              ? first + 1
              : first;
        });
  }

  private static <A> double weight(Pixels<A> type, Grid<A> taps, int axis, int index) {
    int stride = Boxes.stride(taps.shape(), axis);
    double sum = 0;
    for (int slab = index * stride, step = taps.shape()[axis] * stride;
        slab < taps.size();
        slab += step) {
      for (int i = slab; i < slab + stride; i++) {
        sum += Math.abs(type.get(taps.data(), i));
      }
    }
    return sum;
  }

  /**
   * Returns this with its negative noise clipped and its mass kept, or throws if there is more than
   * noise.
   */
  Psf<A> withoutNoise(Pixels<A> type) {
    Pixels.Range range = type.range(taps.data());
    if (range.least() >= 0) {
      return this;
    }
    A clipped = type.allocate(taps.size());
    for (int i = 0; i < taps.size(); i++) {
      type.set(clipped, i, Math.max(0, type.get(taps.data(), i)));
    }
    double positive = type.finiteMean(clipped) * taps.size();
    if (-range.least() > NOISE * range.most() || positive - mass > ALL_NOISE * positive) {
      throw new IllegalArgumentException(
          "a PSF has no negative tap beyond its noise, but this has "
              + (float) range.least()
              + " beside a peak of "
              + (float) range.most()
              + "; Wiener's filter takes such taps");
    }
    type.subtractAndScale(clipped, 0, mass / positive);
    return new Psf<>(Grid.of(clipped, taps.shape()), centre, mass);
  }
}
