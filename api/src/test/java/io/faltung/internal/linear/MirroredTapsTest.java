package io.faltung.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.Convolution;
import io.faltung.FastPath;
import io.faltung.Kernels;
import io.faltung.Kind;
import io.faltung.Method;
import io.faltung.Plan;
import io.faltung.core.Boundary;
import io.faltung.core.Mode;
import io.faltung.internal.plan.Cost;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MirroredTapsTest extends FastPath {
  /** Folding pays on some processors only, so the planner is told that it does. */
  @BeforeEach
  void favourFolding() {
    Cost.MIRRORED_TAPS.assume(0);
    Cost.SCAN.assume(0);
    Cost.TRANSFORM_TAP.assume(0);
  }

  @AfterEach
  void restoreCosts() {
    Stream.of(Cost.values()).forEach(cost -> cost.assume(Double.NaN));
  }

  @Test
  void symmetricRowsAreFolded() {
    Kind<float[]> kind = kind("SUM_PRODUCT floats", float[].class);
    Convolution<float[]> c = kind.convolution().mode(Mode.SAME).method(Method.DIRECT).axes(0, 1);
    for (double odd : new double[] {0, 0.0002}) {
      reaches(
          "symmetric",
          kind,
          c,
          kind.grid(random, odd, 96, 640, 3),
          Kernels.toFloats(Kernels.unsharp(1, 2)));
      reaches(
          "symmetric",
          kind,
          c.boundary(Boundary.WRAP),
          kind.grid(random, odd, 320, 320),
          Kernels.toFloats(Kernels.disk(5)));
    }
  }

  @Test
  void marksNearTheLimitDoNotOverflow() {
    float[] marks = new float[256 * 256];
    Arrays.fill(marks, -3.3e38f);
    Plan<float[]> plan =
        Convolution.ofFloats()
            .method(Method.DIRECT)
            .plan(Kernels.toFloats(Kernels.disk(5)), 256, 256);
    takes("symmetric", plan);
    assertThat(plan.apply(marks)).doesNotContain(Float.NEGATIVE_INFINITY, Float.NaN);
  }
}
