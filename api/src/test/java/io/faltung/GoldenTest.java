package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.fft.Spectrum;
import io.faltung.internal.morphology.ByteSamples;
import io.faltung.internal.morphology.ShortSamples;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class GoldenTest {
  @TestFactory
  Stream<DynamicTest> convolutionIsSciPys() throws IOException {
    return Golden.each(
        "convolution.txt",
        g -> {
          Boundary boundary =
              Kind.BOUNDARIES.stream()
                  .filter(b -> b.toString().equals(g.words()[2]))
                  .findFirst()
                  .orElseThrow();
          Convolution<double[]> convolution =
              switch (g.words()[0]) {
                case "convolve" -> Convolution.ofDoubles();
                case "complex" -> Convolution.ofComplex();
                default -> Convolution.ofComplex().correlate();
              };
          for (Method method : Method.values()) {
            g.matches(
                convolution
                    .mode(Mode.valueOf(g.words()[1]))
                    .boundary(boundary)
                    .method(method)
                    .apply(g.get(0), g.get(1)));
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> kernelsAreSciPys() throws IOException {
    return Golden.each(
        "kernels.txt",
        g ->
            g.matches(
                switch (g.words()[0]) {
                  case "gaussian" -> Grid.of(Kernels.gaussian(g.number(1), (int) g.number(2)));
                  case "sobel" -> Kernels.sobel((int) g.number(1));
                  case "laplacian" -> Kernels.laplacian();
                  case "lowPass" ->
                      Grid.of(Kernels.lowPass((int) g.number(1), g.number(2), g.number(3)));
                  case "highPass" ->
                      Grid.of(Kernels.highPass((int) g.number(1), g.number(2), g.number(3)));
                  case "gaussianWithin" ->
                      Grid.of(Kernels.gaussian(g.number(1), (int) g.number(2), (int) g.number(3)));
                  case "bandStop" ->
                      Grid.of(
                          Kernels.bandStop(
                              (int) g.number(1), g.number(2), g.number(3), g.number(4)));
                  case "bandPass" ->
                      Grid.of(
                          Kernels.bandPass(
                              (int) g.number(1), g.number(2), g.number(3), g.number(4)));
                  default ->
                      Grid.of(
                          Kernels.savitzkyGolay(
                              (int) g.number(1), (int) g.number(2), (int) g.number(3)));
                }));
  }

  @TestFactory
  Stream<DynamicTest> spectraAreNumPys() throws IOException {
    return Golden.each("spectra.txt", g -> g.matches(Spectrum.of(g.get(0)).values()));
  }

  @TestFactory
  Stream<DynamicTest> morphologyIsSciPys() throws IOException {
    return Golden.each(
        "morphology.txt",
        g -> {
          Grid<double[]> x = g.get(0);
          if (g.words()[0].equals("distance")) {
            g.matches(Morphology.ofDoubles().distance(x));
            return;
          }
          StructuringElement mask = StructuringElement.mask(g.get(1));
          boolean flat = Arrays.stream(g.get(2).data()).allMatch(h -> h == 0);
          StructuringElement element = flat ? mask : mask.withHeights(g.get(2).data());
          g.matches(run(Morphology.ofDoubles(), g, x, element));
          assertThat(run(Morphology.ofFloats(), g, Kernels.toFloats(x), element).data())
              .containsExactly(Kernels.toFloats(g.expected()), within(0f));
          assertThat(
                  run(
                          Morphology.ofUnsignedBytes(),
                          g,
                          Grid.of(new ByteSamples().round(Kernels.toFloats(x.data())), x.shape()),
                          element)
                      .data())
              .isEqualTo(new ByteSamples().round(Kernels.toFloats(g.expected())));
          assertThat(
                  run(
                          Morphology.ofUnsignedShorts(),
                          g,
                          Grid.of(new ShortSamples().round(Kernels.toFloats(x.data())), x.shape()),
                          element)
                      .data())
              .isEqualTo(new ShortSamples().round(Kernels.toFloats(g.expected())));
          if (flat && g.words()[0].matches("dilate|erode|open|close")) {
            assertThat(
                    run(Morphology.ofBits(), g, Grid.of(above(x.data()), x.shape()), element)
                        .data())
                .isEqualTo(above(g.expected()));
          }
        });
  }

  private static BitSet above(double[] values) {
    BitSet bits = new BitSet();
    IntStream.range(0, values.length).filter(i -> values[i] > 128).forEach(bits::set);
    return bits;
  }

  private static <A> Grid<A> run(Morphology<A> m, Golden g, Grid<A> x, StructuringElement e) {
    return switch (g.words()[0]) {
      case "dilate" -> m.dilate(x, e);
      case "erode" -> m.erode(x, e);
      case "open" -> m.open(x, e);
      case "close" -> m.close(x, e);
      case "gradient" -> m.gradient(x, e);
      case "topHat" -> m.topHat(x, e);
      default -> m.blackTopHat(x, e);
    };
  }
}
