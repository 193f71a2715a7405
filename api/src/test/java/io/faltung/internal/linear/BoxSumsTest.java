package io.faltung.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.faltung.Convolution;
import io.faltung.FastPath;
import io.faltung.Kernels;
import io.faltung.Kind;
import io.faltung.core.Boundary;
import io.faltung.core.Mode;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.PreparedJob;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoxSumsTest extends FastPath {
  /** Forces the path, so that it is reached at sizes which the reference can check. */
  private <A> void check(Kind<A> kind, String n, String m) {
    Domain<A> only = kind.domain().keeping(BoxSums.class::isInstance);
    RealStorage<A> type = only.reals();
    double[] taps = new double[Shapes.size(shape(m))];
    Arrays.fill(taps, 1.0 / taps.length);
    A kernel = type.narrowed(taps);
    for (Boundary boundary : Kind.BOUNDARIES) {
      Geometry g =
          Geometry.of(shape(n), shape(m), Mode.values()[random.nextInt(2)], null, boundary);
      A signal = kind.grid(random, 0.2 / taps.length, shape(n)).data();
      type.set(signal, 7, -3.4e38);
      A actual = type.allocate(g.outputs());
      A expected = type.allocate(g.outputs());
      PreparedJob.of(Job.of(only, g, kernel, Approach.AUTO), 2).convolve(signal, actual);
      PreparedJob.of(Job.of(only, g, kernel, Approach.REFERENCE), 1).convolve(signal, expected);
      for (int i = 0; i < g.outputs(); i++) {
        double want = type.get(expected, i);
        assertThat(type.get(actual, i))
            .as("%s at %d", boundary, i)
            .isCloseTo(
                want,
                within(Double.isFinite(want) ? 100 * type.epsilon() * (1 + Math.abs(want)) : 0));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "5000, 11",
    "2500, 200",
    "1900, 897",
    "900 3, 833 1",
    "21 2100, 5 2",
    "30 70 3, 7 13 1",
    "9 3 60, 12 1 1",
    "3 150, 1 50"
  })
  void agreesWithTheReference(String n, String m) {
    check(kind("SUM_PRODUCT doubles", double[].class), n, m);
    check(kind("SUM_PRODUCT floats", float[].class), n, m);
  }

  @Test
  void largeBoxesAreSeen() {
    Convolution<double[]> c = Convolution.ofDoubles().mode(Mode.SAME);
    takes("a box", c.plan(Kernels.outer(Kernels.box(101), Kernels.box(101)), 2000, 2000));
    takes(
        "a box",
        c.axes(0, 1).separable(List.of(Kernels.box(201), Kernels.box(151)), 2000, 2000, 3));
  }
}
