package io.faltung.internal.linear;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.plan.Factor;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Recognises a kernel that is an outer product, to within its own rounding. */
final class RankOne {
  private RankOne() {}

  /** Returns a factor for each axis that has more than one tap, or null. */
  static <A> @Nullable List<Factor<A>> factors(RealStorage<A> type, A kernel, int[] shape) {
    double[][] found = factors(type.widened(kernel), shape, type.epsilon(), type.smallest());
    return found == null
        ? null
        : IntStream.range(0, shape.length)
            .filter(axis -> shape[axis] > 1)
            .mapToObj(axis -> new Factor<>(axis, type.narrowed(found[axis])))
            .toList();
  }

  /**
   * Returns a factor for each axis, or null. Every tap must match relative to its own size, zeros
   * exactly, so that a huge or infinite sample meets the same weights as it would directly.
   */
  private static double @Nullable [][] factors(
      double[] kernel, int[] shape, double epsilon, double smallest) {
    int pivot = 0;
    for (int i = 0; i < kernel.length; i++) {
      pivot = Math.abs(kernel[i]) > Math.abs(kernel[pivot]) ? i : pivot;
    }
    int[] strides = Shapes.strides(shape);
    int last = shape.length - 1;
    while (shape[last] == 1) {
      last--;
    }
    double[][] factors = new double[shape.length][];

    for (int axis = 0; axis < shape.length; axis++) {
      int stride = strides[axis];
      int first = pivot - pivot / stride % shape[axis] * stride;
      double top = kernel[pivot];
      double[] factor =
          IntStream.range(0, shape[axis])
              .mapToDouble(j -> kernel[first + j * stride] / top)
              .toArray();
      factors[axis] =
          axis == last ? Arrays.stream(factor).map(value -> value * top).toArray() : factor;
    }
    return matches(kernel, shape, factors, epsilon, smallest) ? factors : null;
  }

  private static boolean matches(
      double[] kernel, int[] shape, double[][] factors, double epsilon, double smallest) {
    // A quarter of what the direct method's own bound allows.
    double tolerance = epsilon * Math.max(4, Math.min(256, kernel.length / 4.0));
    double greatest = smallest < Float.MIN_VALUE ? Double.MAX_VALUE : Float.MAX_VALUE;
    int[] index = new int[shape.length];
    for (double tap : kernel) {
      double product = 1;
      for (int axis = 0; axis < shape.length; axis++) {
        double factor = factors[axis][index[axis]];
        if (factor != 0
            && !(Math.abs(factor) >= smallest / epsilon && Math.abs(factor) <= greatest)) {
          return false;
        }
        product *= factor;
      }
      if (!(Math.abs(product - tap) <= tolerance * Math.abs(tap))) {
        return false;
      }
      Shapes.advance(index, shape);
    }
    return true;
  }
}
