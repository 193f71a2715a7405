package io.faltung;

import io.faltung.core.Boundary;
import io.faltung.core.Mode;
import io.faltung.core.internal.Axes;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Span;
import io.faltung.internal.plan.Spacing;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Which outputs a caller asked for: a window if there is one, else a mode and its anchor. Every
 * array has one entry for each axis of the kernel.
 */
record Outputs(
    Mode mode,
    int @Nullable [] anchor,
    @Nullable Window window,
    int @Nullable [] stride,
    @Nullable Axes axes,
    int @Nullable [] dilation,
    int @Nullable [] upsample) {
  static final Outputs ALL = new Outputs(Mode.FULL, null, null, null, null, null, null);

  /**
   * If it is of lags, it has one entry for all axes, and counts from where the kernel starts with
   * the signal.
   */
  record Window(int[] from, int[] shape, boolean ofLags) {
    Window inFullResult(Axes along, long[] taps) {
      if (!ofLags) {
        return this;
      }
      int[] starts =
          Arrays.stream(along.along())
              .map(axis -> Math.toIntExact(from[0] + Math.max(0, taps[axis] - 1)))
              .toArray();
      return new Window(starts, Arrays.stream(starts).map(start -> shape[0]).toArray(), false);
    }
  }

  Outputs withLags(int from, int to) {
    if (from > to) {
      throw new IllegalArgumentException(
          "lags go from the least to the greatest, not from " + from + " to " + to);
    }
    return new Outputs(
        mode,
        anchor,
        new Window(
            atLeast(-Shapes.MAX_SIZE, "first lag", new int[] {from}),
            new int[] {Shapes.length(1L + to - from)},
            true),
        stride,
        axes,
        dilation,
        upsample);
  }

  Outputs withMode(Mode chosen) {
    return new Outputs(
        Objects.requireNonNull(chosen, "mode"), anchor, window, stride, axes, dilation, upsample);
  }

  Outputs withAnchor(int[] chosen) {
    return new Outputs(
        mode, atLeast(0, "anchor", chosen), window, stride, axes, dilation, upsample);
  }

  Outputs withWindow(int[] from, int[] shape) {
    Shapes.requireRank("window's shape", shape, from.length);
    Shapes.size(shape);
    return new Outputs(
        mode,
        anchor,
        new Window(atLeast(-Shapes.MAX_SIZE, "window's start", from), shape.clone(), false),
        stride,
        axes,
        dilation,
        upsample);
  }

  Outputs withStride(int[] chosen) {
    return new Outputs(
        mode, anchor, window, atLeast(1, "stride", chosen), axes, dilation, upsample);
  }

  Outputs withAxes(int[] chosen) {
    return new Outputs(mode, anchor, window, stride, Axes.of(chosen), dilation, upsample);
  }

  Outputs withDilation(int[] chosen) {
    return new Outputs(
        mode, anchor, window, stride, axes, atLeast(1, "dilation", chosen), upsample);
  }

  Outputs withUpsample(int[] chosen) {
    return new Outputs(
        mode, anchor, window, stride, axes, dilation, atLeast(1, "upsampling", chosen));
  }

  /** Returns every output, with the same axes and spacings. */
  Outputs unwindowed() {
    return new Outputs(Mode.FULL, null, null, stride, axes, dilation, upsample);
  }

  /** Tells whether taps and samples are adjacent, in one dimension. */
  boolean isAdjacent() {
    return isOne(dilation) && isOne(upsample);
  }

  private static boolean isOne(int @Nullable [] distances) {
    return distances == null || Arrays.equals(distances, new int[] {1});
  }

  /** Returns the spacing on each axis of a signal. */
  Spacing spacing(int rank) {
    int[] ones = Shapes.ones(rank);
    return new Spacing(
        dilation == null ? ones : axes(rank).lift("dilation", dilation, ones),
        upsample == null ? ones : axes(rank).lift("upsampling", upsample, ones));
  }

  /** Tells whether these are all the outputs of a job in one dimension. */
  boolean isFull() {
    return mode == Mode.FULL
        && window == null
        && isOne(stride)
        && isAdjacent()
        && (axes == null || Arrays.equals(axes.along(), new int[] {0}));
  }

  Axes axes(int rank) {
    return axes == null ? Axes.all(rank) : axes;
  }

  /** Returns the geometry, in which the kernel has every axis of the signal. */
  Geometry resolve(int[] signal, int[] kernel, Boundary boundary) {
    if (axes == null) {
      Shapes.requireRank("kernel's shape", kernel, signal.length);
    }
    Axes along = axes(signal.length);
    int[] zeros = new int[signal.length];
    int[] ones = Shapes.ones(signal.length);
    int[] lifted = along.lift("kernel's shape", kernel, ones);
    Spacing spacing = spacing(signal.length);
    long[] samples = Spacing.span(signal, spacing.upsample());
    long[] taps = Spacing.span(lifted, spacing.dilation());
    int[] steps = stride == null ? ones : along.lift("stride", stride, ones);
    Window box = window == null ? null : window.inFullResult(along, taps);
    if (box != null
        && !boundary.equals(Boundary.ZERO)
        && Shapes.volume(signal) == 0
        && Shapes.volume(along.lift("window", box.shape, signal)) > 0) {
      throw new IllegalArgumentException("an empty signal has no " + boundary + " boundary");
    }
    Span all =
        box != null
            ? Span.of(
                along.lift("window", box.from, zeros), along.lift("window", box.shape, signal))
            : Span.of(
                samples,
                taps,
                mode,
                anchor == null || mode != Mode.SAME ? null : along.lift("anchor", anchor, zeros));
    return all.every(steps, signal, lifted, boundary);
  }

  private static int[] atLeast(int least, String what, int[] values) {
    boolean valid = values.length > 0;
    for (int value : values) {
      valid &= value >= least;
    }
    if (!valid) {
      throw new IllegalArgumentException(
          "the "
              + what
              + " needs one number an axis, none below "
              + least
              + ", not "
              + Arrays.toString(values));
    }
    return values.clone();
  }

  @Override
  public String toString() {
    return (window == null ? mode.name() : "a window")
        + (stride == null ? "" : " with stride " + Arrays.toString(stride))
        + (dilation == null ? "" : " with dilation " + Arrays.toString(dilation))
        + (upsample == null ? "" : " upsampled by " + Arrays.toString(upsample))
        + (axes == null ? "" : " along axes " + Arrays.toString(axes.along()));
  }
}
