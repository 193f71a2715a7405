package io.faltung;

import io.faltung.core.Boundary;
import io.faltung.core.Mode;
import io.faltung.core.internal.Axes;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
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
    @Nullable Axes axes) {
  static final Outputs ALL = new Outputs(Mode.FULL, null, null, null, null);

  record Window(int[] from, int[] shape) {}

  Outputs withMode(Mode chosen) {
    return new Outputs(Objects.requireNonNull(chosen, "mode"), anchor, window, stride, axes);
  }

  Outputs withAnchor(int[] chosen) {
    return new Outputs(mode, atLeast(0, "anchor", chosen), window, stride, axes);
  }

  Outputs withWindow(int[] from, int[] shape) {
    Shapes.requireRank("window's shape", shape, from.length);
    Shapes.size(shape);
    return new Outputs(
        mode, anchor, new Window(atLeast(0, "window's start", from), shape.clone()), stride, axes);
  }

  Outputs withStride(int[] chosen) {
    return new Outputs(mode, anchor, window, atLeast(1, "stride", chosen), axes);
  }

  Outputs withAxes(int[] chosen) {
    return new Outputs(mode, anchor, window, stride, Axes.of(chosen));
  }

  /** Tells whether these are all the outputs of a job in one dimension. */
  boolean isFull() {
    return mode == Mode.FULL
        && window == null
        && (stride == null || Arrays.equals(stride, new int[] {1}))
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
    Geometry all =
        window != null
            ? Geometry.window(
                signal,
                lifted,
                along.lift("window", window.from, zeros),
                along.lift("window", window.shape, signal),
                boundary)
            : Geometry.of(
                signal,
                lifted,
                mode,
                anchor == null || mode != Mode.SAME ? null : along.lift("anchor", anchor, zeros),
                boundary);
    return stride == null ? all : all.every(along.lift("stride", stride, ones));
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
        + (axes == null ? "" : " along axes " + Arrays.toString(axes.along()));
  }
}
