package io.faltung;

import io.faltung.core.Boundary;
import io.faltung.core.Mode;
import io.faltung.core.internal.Axes;
import io.faltung.core.internal.Workers;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Pipeline} has been told about the steps that follow.
 *
 * @param axes null for all
 * @param spacing one length for every axis, or one for each
 * @param anchor null for the middle
 */
record StepSettings(
    @Nullable Axes axes,
    Boundary boundary,
    double[] spacing,
    Mode mode,
    int @Nullable [] anchor,
    GapPolicy gaps,
    int threads,
    double tolerance) {

  static final StepSettings DEFAULT =
      new StepSettings(
          null,
          Boundary.REFLECT,
          new double[] {1},
          Mode.SAME,
          null,
          GapPolicy.SPREAD,
          Workers.CORES,
          0);

  StepSettings withAxes(@Nullable Axes other) {
    return new StepSettings(other, boundary, spacing, mode, anchor, gaps, threads, tolerance);
  }

  StepSettings withBoundary(Boundary other) {
    return new StepSettings(axes, other, spacing, mode, anchor, gaps, threads, tolerance);
  }

  StepSettings withSpacing(double[] other) {
    return new StepSettings(axes, boundary, other, mode, anchor, gaps, threads, tolerance);
  }

  StepSettings withOutputs(Mode otherMode, int @Nullable [] otherAnchor) {
    return new StepSettings(
        axes, boundary, spacing, otherMode, otherAnchor, gaps, threads, tolerance);
  }

  StepSettings withGaps(GapPolicy other) {
    return new StepSettings(axes, boundary, spacing, mode, anchor, other, threads, tolerance);
  }

  StepSettings withThreads(int other) {
    return new StepSettings(axes, boundary, spacing, mode, anchor, gaps, other, tolerance);
  }

  StepSettings withTolerance(double other) {
    return new StepSettings(axes, boundary, spacing, mode, anchor, gaps, threads, other);
  }

  /** Returns these for the same data under one more axis in front. */
  StepSettings underNewAxis(int oldRank) {
    StepSettings moved =
        axes == null
            ? this
            : withAxes(new Axes(Arrays.stream(axes.along()).map(axis -> axis + 1).toArray()));
    boolean onEveryAxis =
        spacing.length > 1
            && spacing.length == oldRank
            && (axes == null || axes.along().length < oldRank);
    return onEveryAxis
        ? moved.withSpacing(
            DoubleStream.concat(DoubleStream.of(1), Arrays.stream(spacing)).toArray())
        : moved;
  }

  /** Returns the axes along which steps run. */
  Axes along(int rank) {
    return axes == null ? Axes.all(rank) : axes;
  }

  /** Returns the spacing on each of those. It may have been given for all of the data's axes. */
  double[] spacingAlong(long[] shape) {
    int[] along = along(shape.length).along();
    return spacing.length == shape.length && spacing.length != along.length
        ? Arrays.stream(along).mapToDouble(axis -> spacing[axis]).toArray()
        : each("spacing", spacing, shape);
  }

  /** Returns a value for each axis along which steps run, from so many or from one. */
  double[] each(String what, double[] values, long[] shape) {
    double[] each = new double[along(shape.length).along().length];
    if (values.length != 1) {
      requireOneEach("the " + what + " " + Arrays.toString(values), values.length, shape);
    }
    Arrays.setAll(each, i -> values[i % values.length]);
    return each;
  }

  /** Throws unless something has as many axes as the steps run along. */
  void requireOneEach(String what, int count, long[] shape) {
    int[] along = along(shape.length).along();
    if (count != along.length) {
      throw new IllegalArgumentException(
          what
              + " has "
              + count
              + (count == 1 ? " axis" : " axes")
              + ", but the steps run along the axes "
              + Arrays.toString(along)
              + " of shape "
              + Arrays.toString(shape));
    }
  }
}
