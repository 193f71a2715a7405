package io.faltung.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.faltung.Convolution;
import io.faltung.FastPath;
import io.faltung.Kind;
import io.faltung.Method;
import io.faltung.Plan;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.View;
import io.faltung.simd.Simd;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PicturesInLanesTest extends FastPath {
  private static final String PATH = "a picture in each lane";
  private final Kind<float[]> floats = kind("SUM_PRODUCT floats", float[].class);

  @BeforeEach
  void needsVectors() {
    assumeTrue(Simd.isVectorized(), "the scalar twins have one lane");
  }

  @ParameterizedTest
  @CsvSource({
    "floats, 1001 4 4, 1 3 3, SAME, 1",
    "floats, 1024 5 3, 1 2 3, FULL, 1",
    "floats, 999 3 2 3, 1 2 2 1, SAME, 1",
    "floats, 1001 13 11, 1 3 2, SAME, 2",
    "doubles, 1001 4 5, 1 3 3, SAME, 1",
    "doubles, 1025 7 5, 1 3 2, VALID, 1"
  })
  void everyBoundaryAgreesWithTheReference(String type, String n, String m, Mode mode, int step) {
    assumeTrue(type.equals("floats") || Simd.vectorBits() >= 256, "two lanes are too few");
    Kind<Object> kind = kind("SUM_PRODUCT " + type, Object.class);
    int[] stride = shape(m.replaceAll("[2-9]", String.valueOf(step)));
    for (Boundary boundary : Kind.BOUNDARIES) {
      reaches(
          PATH,
          kind,
          kind.convolution().method(Method.DIRECT).mode(mode).boundary(boundary).stride(stride),
          kind.grid(random, 0.002, shape(n)),
          kind.grid(random, 0, shape(m)));
    }
  }

  @Test
  void aNanTapMeetsNoZeroBeyondAPicture() {
    Grid<float[]> kernel = floats.grid(random, 0, 1, 3, 3);
    kernel.data()[0] = Float.NaN;
    floats.check(floats.convolution().mode(Mode.SAME), floats.grid(random, 0, 1001, 4, 4), kernel);
  }

  @Test
  void buffersAndThreadsGiveTheSameBits() {
    int[] shape = {20_001, 3, 5};
    float[] x = floats.grid(random, 0, shape).data();
    Grid<float[]> kernel = floats.grid(random, 0, 1, 3, 3);
    Convolution<float[]> c = floats.convolution().mode(Mode.SAME).boundary(Boundary.constant(2));
    Plan<float[]> plan = c.threads(3).plan(kernel, shape);
    takes(PATH, plan);
    FloatBuffer in = ByteBuffer.allocateDirect(4 * x.length).asFloatBuffer().put(0, x);
    FloatBuffer out = ByteBuffer.allocateDirect(4 * x.length).asFloatBuffer();
    plan.apply(View.of(in, shape), View.of(out, shape));
    assertThat(out).isEqualTo(FloatBuffer.wrap(c.threads(1).plan(kernel, shape).apply(x)));
  }
}
