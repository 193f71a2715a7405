package io.faltung.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.Method;
import io.faltung.Plan;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A no-data mark at the type's limit overflows no pass of a separable kernel. */
class PassGuardTest {
  private static Grid<float[]> marked(int side, int hole) {
    float[] picture = new float[side * side];
    Arrays.fill(picture, 100);
    int corner = (side - hole) / 2;
    for (int y = corner; y < corner + hole; y++) {
      Arrays.fill(picture, y * side + corner, y * side + corner + hole, -Float.MAX_VALUE);
    }
    return Grid.of(picture, side, side);
  }

  private static Grid<double[]> magnitudes(Grid<float[]> grid) {
    return Grid.of(
        IntStream.range(0, grid.size()).mapToDouble(i -> Math.abs(grid.data()[i])).toArray(),
        grid.shape());
  }

  @ParameterizedTest
  @CsvSource({"5, 1, 1", "256, 1, 1", "256, 20, 1", "60, 20, 1", "256, 20, 2"})
  void outputsAreFiniteWhereverTheSumIs(int side, int hole, int stride) {
    Grid<float[]> picture = marked(side, hole);
    double[][][] kernels = {
      {{-1, -2, 0, 2, 1}, {1, 4, 6, 4, 1}},
      {{1, 2, 1}, {1, 0, -1}},
      {{1, 0, -1}, {1, 2, 1}},
      {Kernels.gaussian(2), Kernels.gaussian(2)},
      {Kernels.box(15), Kernels.box(15)}
    };
    Convolution<float[]> c =
        Convolution.ofFloats().mode(Mode.SAME).boundary(Boundary.REFLECT).stride(stride, stride);
    for (double[][] factors : kernels) {
      Grid<float[]> written = Kernels.toFloats(Kernels.outer(factors));
      float[] expected = c.method(Method.REFERENCE).apply(picture, written).data();
      double[] magnitudes =
          Convolution.ofDoubles()
              .mode(Mode.SAME)
              .boundary(Boundary.REFLECT)
              .stride(stride, stride)
              .method(Method.DIRECT)
              .apply(magnitudes(picture), magnitudes(written))
              .data();
      List<Plan<float[]>> plans =
          List.of(
              c.separable(
                  List.of(Kernels.toFloats(factors[0]), Kernels.toFloats(factors[1])), side, side),
              c.plan(written, side, side));
      for (Plan<float[]> plan :
          plans.get(1).explain().contains("DIRECT: separable") ? plans : plans.subList(0, 1)) {
        float[] actual = plan.apply(picture.data());
        for (int i = 0; i < expected.length; i++) {
          if (Float.isFinite(expected[i])
              && !(Math.abs((double) actual[i] - expected[i]) <= 1e-5 * magnitudes[i])) {
            throw new AssertionError(
                "output "
                    + i
                    + " is "
                    + actual[i]
                    + ", not "
                    + expected[i]
                    + ", for "
                    + plan.explain());
          }
        }
      }
    }
  }

  @Test
  void doublesAndHugeFactorsAreGuardedToo() {
    double[] ones = {1, 1, 1, 1, -Double.MAX_VALUE, 1, 1, 1, 1};
    Convolution<double[]> valid = Convolution.ofDoubles().mode(Mode.VALID);
    assertThat(
            valid
                .separable(List.of(new double[] {1, 2, 1}, new double[] {1, 0, -1}), 3, 3)
                .apply(ones))
        .containsExactly(0);
    assertThat(
            valid
                .separable(List.of(new double[] {0x1p900}, new double[] {0x1p-900, 0}), 1, 2)
                .apply(new double[] {0, 0x1p500}))
        .containsExactly(0x1p500);
  }
}
