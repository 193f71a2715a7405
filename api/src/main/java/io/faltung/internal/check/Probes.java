package io.faltung.internal.check;

import io.faltung.core.Boundary;
import io.faltung.core.Complex;
import io.faltung.core.Mode;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.element.Elements;
import io.faltung.internal.plan.Domain;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Seeded data for one domain: kernels with each kind of structure that an algorithm may look for.
 */
record Probes<A>(Domain<A> domain, Random random) {

  /** The shapes of a signal and of a kernel. */
  private static final List<int[][]> SHAPES =
      List.of(
          new int[][] {{30}, {5}},
          new int[][] {{700}, {67}},
          new int[][] {{20, 140}, {5, 7}},
          new int[][] {{6, 7, 40}, {3, 2, 3}},
          new int[][] {{130, 3}, {2, 3}},
          new int[][] {{130, 2, 3}, {1, 2, 2}});

  /**
   * Returns those shapes with a signal's own outputs, a full product that is just longer than a
   * power of two, and a kernel that is longer than its reflected signal.
   */
  static List<Geometry> geometries() {
    return Stream.concat(
            SHAPES.stream()
                .map(shapes -> Geometry.of(shapes[0], shapes[1], Mode.SAME, null, Boundary.ZERO)),
            Stream.of(
                Geometry.of(new int[] {900}, new int[] {140}, Mode.FULL, null, Boundary.ZERO),
                Geometry.of(
                    new int[] {40, 3}, new int[] {2, 25}, Mode.SAME, null, Boundary.REFLECT)))
        .toList();
  }

  /** Returns small whole numbers, whose sums are exact in every type. */
  A noise(int count) {
    return array(count, i -> random.nextInt(19) - 9);
  }

  /**
   * Returns noise, a flat kernel, a sparse one, a flat sparse one, a symmetric outer product, and
   * two parabolas.
   */
  List<A> kernels(int[] shape) {
    int count = Shapes.size(shape);
    int width = Shapes.width(shape);
    return List.of(
        noise(count),
        array(count, i -> 1),
        array(count, i -> i % 11 == 0 ? i + 1 : null),
        array(count, i -> i % 4 == 1 ? null : 1),
        array(count, i -> (i / width + 1) * (1 + Math.abs(2 * (i % width) - width + 1))),
        array(count, i -> i * i),
        array(count, i -> -i * i));
  }

  /** Returns an array of whole numbers; null stands for the semiring's zero. */
  A array(int count, IntFunction<@Nullable Integer> values) {
    return array(domain.elements(), count, values);
  }

  @SuppressWarnings("unchecked") // A registered domain of objects holds big integers.
  private <T> A array(Elements<A, T> elements, int count, IntFunction<@Nullable Integer> values) {
    A plain = elements.storage().allocate(count);
    A array = plain instanceof Object[] ? (A) new BigInteger[count] : plain;
    for (int i = 0; i < count; i++) {
      Integer value = values.apply(i);
      Object constant =
          value == null
              ? null
              : elements.storage().parts() == 2 ? new Complex(value, value % 3) : value;
      T element = constant == null ? null : elements.constant(constant, array);
      elements.set(array, i, element == null ? elements.semiring().zero() : element);
    }
    return array;
  }
}
