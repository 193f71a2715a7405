package io.faltung;

import io.faltung.core.Arithmetic;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Each row of the migration page, against what the tool that it names gave. */
class MigrationTest {
  private static final Convolution<double[]> C = Convolution.ofDoubles();
  private static final Convolution<double[]> SAME = C.mode(Mode.SAME);

  private static Boundary boundary(Golden g) {
    return Kind.BOUNDARIES.stream()
        .filter(b -> b.toString().equals(g.words()[1]))
        .findFirst()
        .orElseThrow();
  }

  @TestFactory
  Stream<DynamicTest> theAdviceGivesTheToolsResult() throws IOException {
    return Golden.each("migration.txt", g -> g.matches(ours(g, g.get(0), g.get(1))));
  }

  private static Grid<double[]> ours(Golden g, Grid<double[]> x, Grid<double[]> kernel) {
    double[] k = kernel.data();
    return switch (g.words()[0]) {
      case "correlate" -> C.correlate().apply(x, kernel);
      case "lfilter" -> Grid.of(C.stream(k).push(x.data()));
      case "upfirdn" -> C.stride(3).apply(x, kernel);
      case "ndimage" ->
          SAME.anchor(Arrays.stream(kernel.shape()).map(m -> m / 2).toArray())
              .boundary(boundary(g))
              .apply(x, kernel);
      case "padded" -> C.boundary(boundary(g)).apply(x, kernel);
      case "filter2D" -> SAME.correlate().boundary(Boundary.MIRROR).apply(x, kernel);
      case "dilation" -> Morphology.ofDoubles().dilate(x, StructuringElement.mask(kernel));
      case "erosion" -> Morphology.ofDoubles().erode(x, StructuringElement.mask(kernel));
      case "dilate" ->
          Convolution.ofDoubles(Arithmetic.MAX_PLUS)
              .mode(Mode.SAME)
              .correlate()
              .apply(x, Grid.of(Arrays.stream(k).map(Math::log).toArray(), kernel.shape()));
      case "gaussian" ->
          Grid.of(
              SAME.boundary(Boundary.REFLECT)
                  .separable(List.of(Kernels.gaussian(k[0]), Kernels.gaussian(k[1])), x.shape())
                  .apply(x.data()),
              x.shape());
      case "distance" -> Morphology.ofDoubles().distance(x, k);
      case "bandStop" -> Grid.of(Kernels.bandStop((int) k[0], k[1], k[2], 100));
      default -> C.mode(Mode.valueOf(g.words()[0].toUpperCase(Locale.ROOT))).apply(x, kernel);
    };
  }
}
