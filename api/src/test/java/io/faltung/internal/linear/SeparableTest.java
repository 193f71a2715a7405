package io.faltung.internal.linear;

import io.faltung.Convolution;
import io.faltung.FastPath;
import io.faltung.Kernels;
import io.faltung.Kind;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import org.junit.jupiter.api.Test;

class SeparableTest extends FastPath {
  @Test
  void separableAndSparseKernelsAreSeen() {
    Kind<float[]> kind = kind("SUM_PRODUCT floats", float[].class);
    Convolution<float[]> same = kind.convolution().mode(Mode.SAME);
    float[] sparse = new float[900];
    random.ints(7, 0, 900).forEach(i -> sparse[i] = 1.5f);
    for (double odd : new double[] {0, 0.0005}) {
      reaches(
          "separable",
          kind,
          same,
          kind.grid(random, odd, 80, 270),
          Kernels.toFloats(Kernels.outer(Kernels.gaussian(1.5, 1), Kernels.gaussian(1.7))));
      reaches(
          "separable",
          kind,
          same.boundary(Boundary.WRAP),
          kind.grid(random, odd, 16, 17, 130),
          Kernels.toFloats(Kernels.outer(Kernels.box(5), Kernels.gaussian(0.6), Kernels.box(6))));
      reaches("sparse", kind, same, kind.grid(random, odd, 60_001), Grid.of(sparse));
    }
  }
}
