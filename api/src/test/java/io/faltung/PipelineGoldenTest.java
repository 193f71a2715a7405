package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Grid;
import io.faltung.image.Filters;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class PipelineGoldenTest {
  @TestFactory
  Stream<DynamicTest> filtersAreThoseOfSciPyScikitImagePillowAndOpenCv() throws IOException {
    return Golden.each(
        "pipeline.txt",
        g -> {
          double peak = Arrays.stream(g.expected()).map(Math::abs).max().orElseThrow();
          Grid<double[]> wide = filter(g, Pipeline::ofDoubles).toGrid();
          assertThat(wide.shape()).isEqualTo(g.get(g.arrays().size() - 1).shape());
          assertThat(wide.data()).containsExactly(g.expected(), within(g.number(1) * peak));
          assertThat(filter(g, grid -> Pipeline.ofFloats(Kernels.toFloats(grid))).toGrid().data())
              .containsExactly(
                  Kernels.toFloats(g.expected()),
                  within((float) (Math.max(3e-6, g.number(1)) * peak)));
        });
  }

  private static <A> Pipeline<A> filter(Golden g, Function<Grid<double[]>, Pipeline<A>> source) {
    Pipeline<A> x = source.apply(g.get(0));
    return switch (g.words()[0]) {
      case "gaussian" -> x.gaussian(g.number(2));
      case "mean" -> x.mean((int) g.number(2));
      case "variance" -> Filters.variance(x, (int) g.number(2));
      case "unsharp" -> Filters.unsharp(x, g.number(2), g.number(3));
      case "gradientMagnitude" -> Filters.gradientMagnitude(x, g.number(2));
      case "laplacianOfGaussian" -> Filters.laplacianOfGaussian(x, g.number(2));
      case "hessianEigenvalues" -> Filters.hessianEigenvalues(x, g.number(2));
      case "structureTensorEigenvalues" ->
          Filters.structureTensorEigenvalues(x, g.number(2), g.number(3));
      case "ssim" -> Filters.ssim(x, source.apply(g.get(1)), g.number(2));
      default -> x.resize(Interpolation.valueOf(g.words()[0]), g.get(1).shape());
    };
  }
}
