package io.faltung;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.pipeline.Graph;
import io.faltung.internal.pipeline.Recipe;
import io.faltung.internal.pipeline.Stage;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.stages.Join;
import io.faltung.internal.stages.Pointwise;
import io.faltung.simd.internal.Formula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;

/**
 * A step of a {@link Pipeline}, with all those before it.
 *
 * @param domain sums of products in doubles or floats
 * @param recipe builds the stages
 * @param shape that of the result
 */
record Step<A>(Domain<A> domain, Recipe<A> recipe, long[] shape) {
  RealStorage<A> type() {
    return Objects.requireNonNull(domain.reals());
  }

  int rank() {
    return shape.length;
  }

  /** Returns a step that reads only this one. */
  Step<A> then(long[] result, BiFunction<Graph<A>, Stage<A>, Stage<A>> build) {
    return new Step<>(
        domain,
        new Recipe<>(List.of(recipe), (graph, inputs) -> build.apply(graph, inputs.get(0))),
        result);
  }

  /** Returns a step that reads several. */
  static <A> Step<A> after(
      List<Step<A>> steps, long[] result, BiFunction<Graph<A>, List<Stage<A>>, Stage<A>> build) {
    List<Recipe<A>> inputs = new ArrayList<>();
    steps.forEach(step -> inputs.add(step.recipe));
    return new Step<>(steps.get(0).domain, new Recipe<>(inputs, build), result);
  }

  /** Returns a formula of some steps of one shape. */
  static <A> Step<A> formula(Formula formula, double number, List<Step<A>> operands) {
    requireOneShape(operands);
    RealStorage<A> type = operands.get(0).type();
    return after(
        operands,
        operands.get(0).shape,
        (graph, inputs) -> Pointwise.of(graph, type, formula, number, inputs));
  }

  static <A> void requireOneShape(List<Step<A>> steps) {
    for (Step<A> step : steps) {
      if (!Arrays.equals(step.shape, steps.get(0).shape)) {
        throw new IllegalArgumentException(
            "the shapes "
                + Arrays.toString(steps.get(0).shape)
                + " and "
                + Arrays.toString(step.shape)
                + " differ, but the step needs one shape");
      }
    }
  }

  /**
   * Returns steps one after another along an axis, on which those that lack the first are single
   * slices.
   */
  static <A> Step<A> joined(int axis, int rank, List<Step<A>> parts) {
    long[] first = parts.get(0).padded(rank);
    if (axis < 0 || axis >= rank) {
      throw new IllegalArgumentException(
          "there is no axis " + axis + " in shape " + Arrays.toString(first));
    }
    long length = 0;
    for (Step<A> part : parts) {
      long[] own = part.padded(rank);
      if (rank - part.rank() > (axis == 0 ? 1 : 0)
          || !Arrays.equals(Shapes.with(own, axis, 0), Shapes.with(first, axis, 0))) {
        throw new IllegalArgumentException(
            "the shapes "
                + Arrays.toString(parts.get(0).shape)
                + " and "
                + Arrays.toString(part.shape)
                + " cannot be joined along axis "
                + axis);
      }
      length += own[axis];
    }
    long[] shape = Shapes.with(first, axis, length);
    return after(parts, shape, (graph, inputs) -> new Join<>(shape, axis, inputs));
  }

  /** Returns the shape with axes of length one in front, up to a rank. */
  long[] padded(int rank) {
    long[] padded = new long[rank];
    Arrays.fill(padded, 1);
    System.arraycopy(shape, 0, padded, rank - shape.length, shape.length);
    return padded;
  }

  /** Throws unless a box lies within the result. */
  void requireWithin(long[] from, int[] box) {
    boolean within = from.length == shape.length && box.length == shape.length;
    for (int axis = 0; within && axis < shape.length; axis++) {
      within = from[axis] >= 0 && box[axis] >= 0 && from[axis] <= shape[axis] - box[axis];
    }
    if (!within) {
      throw new IllegalArgumentException(
          "the box from "
              + Arrays.toString(from)
              + " of shape "
              + Arrays.toString(box)
              + " is not within a result of shape "
              + Arrays.toString(shape));
    }
  }
}
