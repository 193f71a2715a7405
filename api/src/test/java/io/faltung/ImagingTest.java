package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.View;
import io.faltung.core.internal.FloatStorage;
import io.faltung.fft.Fft;
import io.faltung.image.Deconvolution;
import io.faltung.image.Matching;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImagingTest {
  private final Random random = new Random(1);

  @TestFactory
  Stream<DynamicTest> resultsAreThePeers() throws IOException {
    return Golden.each(
        "imaging.txt",
        g -> {
          Deconvolution<double[]> d = Deconvolution.ofDoubles();
          double[] actual =
              switch (g.words()[0]) {
                case "rfftn" -> Fft.ofDoubles(g.get(0).shape()).forwardReal(g.get(0).data());
                case "irfftn" -> Fft.ofDoubles(g.get(1).shape()).inverseReal(g.get(0).data());
                case "richardsonLucy" ->
                    d.boundary(Boundary.ZERO).richardsonLucy(g.get(0), g.get(1), 7).data();
                case "wiener" ->
                    d.boundary(Boundary.WRAP)
                        .anchor(
                            IntStream.of(g.get(1).shape()).map(side -> (side - 1) / 2).toArray())
                        .wiener(g.get(0), g.get(1), 0.05)
                        .data();
                case "normalized" -> Matching.ofDoubles().normalized(g.get(0), g.get(1)).data();
                case "shift" -> Matching.ofDoubles().shift(g.get(0), g.get(1));
                case "log" -> Kernels.laplacianOfGaussian(0.8, (int) g.number(2)).data();
                case "dog" -> Kernels.differenceOfGaussians(0.5, 0.9, (int) g.number(2)).data();
                default -> Kernels.gabor(1.5, 0.4, 5, 0.8, 1).data();
              };
          assertThat(actual).containsExactly(g.expected(), within(g.number(1)));
        });
  }

  private static double distance(double[] a, double[] b, IntPredicate where) {
    return Math.sqrt(
        IntStream.range(0, a.length)
            .filter(where)
            .mapToDouble(i -> Math.pow(a[i] - b[i], 2))
            .average()
            .orElseThrow());
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 6})
  void aSceneThatGoesOnBeyondThePictureIsRestoredToItsEdges(int side) {
    double[] world =
        IntStream.range(0, 100 * 100)
            .mapToDouble(
                i -> 100 + i % 100 + (Math.sin(i % 100 / 3.0 + i / 100 / 4.0) > 0 ? 80 : 0))
            .toArray();
    Grid<double[]> psf =
        Grid.of(
            Kernels.normalize(
                IntStream.range(0, side * side)
                    .mapToDouble(
                        i -> Math.exp(-Math.abs(i % side - 1.5) - Math.abs(i / side - i % side)))
                    .toArray()),
            side,
            side);
    UnaryOperator<Grid<double[]>> crop =
        all -> View.of(all).region(new int[] {10, 10}, new int[] {80, 80}).toGrid();
    double[] scene = crop.apply(Grid.of(world, 100, 100)).data();
    Grid<double[]> picture =
        crop.apply(Convolution.ofDoubles().mode(Mode.SAME).apply(Grid.of(world, 100, 100), psf));
    IntPredicate frame = i -> (i % 80 + 4) % 80 < 8 || (i / 80 + 4) % 80 < 8;
    for (Grid<double[]> restored :
        List.of(
            Deconvolution.ofDoubles().richardsonLucy(picture, psf, 100),
            Deconvolution.ofDoubles().wiener(picture, psf, 1e-3))) {
      assertThat(distance(restored.data(), scene, frame.negate()))
          .isLessThan(0.6 * distance(picture.data(), scene, frame.negate()));
      assertThat(distance(restored.data(), scene, frame))
          .isLessThan(0.8 * distance(picture.data(), scene, frame));
    }
  }

  /** A scene of random phases, which a ramp in its spectrum moves by fractions of a sample. */
  @ParameterizedTest
  @CsvSource({"1, 0", "1e-12, 0", "1e9, 0", "1e30, 0", "1, 1e4"})
  void aShiftIsFoundAtAnyLevel(double gain, double brightness) {
    int height = 301;
    int width = 75;
    double[] shift = {-17.37, 4.81};
    Fft<double[]> fft = Fft.ofDoubles(height, width);
    double[] scene = new Random(1).doubles(height * width, -1, 1).toArray();
    double[] spectrum = fft.forwardReal(scene);
    for (int p = 0; p < spectrum.length; p += 2) {
      int row = p / (width + 1);
      int down = row > height / 2 ? row - height : row;
      double angle =
          2 * Math.PI * (shift[0] * down / height + shift[1] * (p % (width + 1)) / 2 / width);
      double re = spectrum[p];
      spectrum[p] = re * Math.cos(angle) - spectrum[p + 1] * Math.sin(angle);
      spectrum[p + 1] = re * Math.sin(angle) + spectrum[p + 1] * Math.cos(angle);
    }
    List<Grid<double[]>> frames =
        Stream.of(scene, fft.inverseReal(spectrum))
            .map(frame -> Arrays.stream(frame).map(x -> x * gain + brightness).toArray())
            .map(frame -> Grid.of(frame, height, width))
            .toList();
    assertThat(Matching.ofDoubles().shift(frames.get(0), frames.get(1)))
        .containsExactly(shift, within(1e-9));
    assertThat(
            Matching.ofFloats()
                .shift(Kernels.toFloats(frames.get(0)), Kernels.toFloats(frames.get(1))))
        .containsExactly(shift, within(1e-9));
  }

  /** The two samples cancel at the lowest frequencies, and overflow a float's square at others. */
  @Test
  void aShiftIsFoundBesideHugeSamplesThatCancel() {
    List<Grid<float[]>> frames = new ArrayList<>();
    for (int corner : new int[] {0, 4 * 64 + 3}) {
      float[] frame = new float[16 * 64];
      frame[corner] = 1e25f;
      frame[corner + 8 * 64] = -1e25f;
      frame[corner + 64] = 1;
      frames.add(Grid.of(frame, 16, 64));
    }
    double[] shift = Matching.ofFloats().shift(frames.get(0), frames.get(1));
    assertThat(new double[] {Math.abs(shift[0]), shift[1]}).containsExactly(4, -3);
  }

  @Test
  void aFlatPictureStaysFlatAroundItsGaps() {
    float[] flat = new float[9 * 40 * 50];
    Arrays.fill(flat, 50);
    flat[777] = Float.NaN;
    Grid<float[]> psf =
        Kernels.toFloats(Grid.of(Kernels.normalize(random.doubles(2 * 3 * 4).toArray()), 2, 3, 4));
    for (Boundary boundary :
        List.of(
            Boundary.REFLECT,
            Boundary.MIRROR,
            Boundary.WRAP,
            Boundary.NEAREST,
            Boundary.constant(50))) {
      Deconvolution<float[]> d = Deconvolution.ofFloats().boundary(boundary);
      assertThat(d.richardsonLucy(Grid.of(flat, 9, 40, 50), psf, 10).data())
          .containsExactly(flat, within(0.01f));
      assertThat(d.wiener(Grid.of(flat, 9, 40, 50), psf, 1e-5).data())
          .containsExactly(flat, within(0.01f));
    }
  }

  @Test
  void badPsfsAreRefusedAndProgressCanInterrupt() {
    Grid<double[]> picture = Grid.of(new double[] {1, -2, 3, 4});
    for (double[] psf : new double[][] {{}, {0, 0}, {1, -1}, {Double.NaN}}) {
      assertThatThrownBy(() -> Deconvolution.ofDoubles().wiener(picture, Grid.of(psf), 1))
          .hasMessageContaining("PSF");
    }
    assertThat(
            Deconvolution.ofDoubles().richardsonLucy(picture, Grid.of(new double[] {1}), 3).data())
        .containsExactly(new double[] {1, -2, 3, 4}, within(1e-12));
    List<Integer> rounds = new ArrayList<>();
    assertThatThrownBy(
            () ->
                Deconvolution.ofDoubles()
                    .progress(
                        round -> {
                          rounds.add(round);
                          if (round == 2) {
                            Thread.currentThread().interrupt();
                          }
                        })
                    .richardsonLucy(picture, Grid.of(new double[] {1}), 9))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(rounds).containsExactly(1, 2);
  }

  private static double score(
      double[] picture, int width, int corner, double[] template, int side) {
    double[] window =
        IntStream.range(0, template.length)
            .mapToDouble(i -> picture[corner + i / side * width + i % side] - picture[corner])
            .toArray();
    double a = Arrays.stream(window).average().orElseThrow();
    double b = Arrays.stream(template).average().orElseThrow();
    double[] sums = new double[3];
    for (int i = 0; i < window.length; i++) {
      sums[0] += (window[i] - a) * (template[i] - b);
      sums[1] += (window[i] - a) * (window[i] - a);
      sums[2] += (template[i] - b) * (template[i] - b);
    }
    return sums[1] == 0 ? 0 : sums[0] / Math.sqrt(sums[1] * sums[2]);
  }

  /** Running sums serve each tile until they meet the flat square, which only some tiles have. */
  @Test
  void aShadedPictureOfFloatsIsMatchedAroundAFlatSquare() {
    double[] template = random.ints(12 * 12, 0, 9).asDoubleStream().toArray();
    double[] picture =
        IntStream.range(0, 501 * 613)
            .mapToDouble(
                i ->
                    Math.abs(i / 613 - 120) < 20 && Math.abs(i % 613 - 90) < 20
                        ? 30_100
                        : 30_000 + i % 613 / 2 + i / 613 + random.nextInt(8))
            .toArray();
    Grid<float[]> floats = Kernels.toFloats(Grid.of(picture, 501, 613));
    Grid<float[]> pattern = Kernels.toFloats(Grid.of(template, 12, 12));
    float[] scores = Matching.ofFloats().threads(1).normalized(floats, pattern).data();
    for (int i = 0; i < scores.length; i += 7) {
      double expected = score(picture, 613, i / 602 * 613 + i % 602, template, 12);
      assertThat((double) scores[i]).isCloseTo(expected, within(expected == 0 ? 0 : 1e-4));
    }
    assertThat(Matching.ofFloats().threads(3).normalized(floats, pattern).data()).isEqualTo(scores);
  }

  /** A power of two changes no digit, down to subnormal samples and up to the greatest. */
  @ParameterizedTest
  @ValueSource(ints = {-149, -130, 60, 124})
  void scoresDoNotDependOnThePicturesScale(int exponent) {
    double[] template = random.ints(5 * 5, 0, 9).asDoubleStream().toArray();
    double[] picture = random.ints(30 * 40, -15, 16).asDoubleStream().toArray();
    double[] scaled = Arrays.stream(picture).map(x -> Math.scalb(x, exponent)).toArray();
    float[] scores =
        Matching.ofFloats()
            .normalized(
                Kernels.toFloats(Grid.of(scaled, 30, 40)),
                Kernels.toFloats(Grid.of(template, 5, 5)))
            .data();
    for (int i = 0; i < scores.length; i++) {
      assertThat((double) scores[i])
          .isCloseTo(score(picture, 40, i / 36 * 40 + i % 36, template, 5), within(1e-5));
    }
  }

  /** Unrelated frames have no clear peak, so it seldom lies in the row of most energy. */
  @ParameterizedTest
  @ValueSource(ints = {1, 15, 33, 100, 257})
  void theShiftBetweenUnrelatedFramesIsTheirHighestCorrelation(int height) {
    int width = 46;
    Fft<double[]> fft = Fft.ofDoubles(height, width);
    double[] a = random.doubles(height * width).toArray();
    double[] b = random.doubles(height * width).toArray();
    double[] phases = fft.forwardReal(a);
    double[] other = fft.forwardReal(b);
    for (int p = 0; p < phases.length; p += 2) {
      double angle = Math.atan2(phases[p + 1], phases[p]) - Math.atan2(other[p + 1], other[p]);
      phases[p] = Math.cos(angle);
      phases[p + 1] = Math.sin(angle);
    }
    double[] correlation = fft.inverseReal(phases);
    int peak =
        IntStream.range(0, correlation.length)
            .reduce((i, j) -> Math.abs(correlation[j]) > Math.abs(correlation[i]) ? j : i)
            .orElseThrow();
    double[] shift =
        Matching.ofDoubles().shift(Grid.of(a, height, width), Grid.of(b, height, width));
    assertThat(Math.IEEEremainder(shift[0] - peak / width, height)).isBetween(-0.75, 0.75);
    assertThat(Math.IEEEremainder(shift[1] - peak % width, width)).isBetween(-0.75, 0.75);
  }

  @Test
  void faintDetailIsMatchedBesideDarkFlatAndMissingRegions() {
    double[] template = random.ints(20 * 20, 0, 9).asDoubleStream().toArray();
    for (boolean floats : new boolean[] {true, false}) {
      double bright = floats ? 60_000 : 0x1p30;
      double[] picture =
          IntStream.range(0, 401 * 453)
              .mapToDouble(
                  i ->
                      i % 453 < 100
                          ? 0.25
                          : (i / 453 < 150 ? 0 : bright) + random.nextInt(4) / 128.0)
              .toArray();
      picture[90_000] = Double.NaN;
      picture[30_020] = -0x1p70;
      Grid<double[]> grid = Grid.of(picture, 401, 453);
      double[] scores =
          floats
              ? FloatStorage.INSTANCE.widened(
                  Matching.ofFloats()
                      .normalized(
                          Kernels.toFloats(grid), Kernels.toFloats(Grid.of(template, 20, 20)))
                      .data())
              : Matching.ofDoubles().normalized(grid, Grid.of(template, 20, 20)).data();
      for (int i = 0; i < scores.length; i += 7) {
        double expected = score(picture, 453, i / 434 * 453 + i % 434, template, 20);
        assertThat(scores[i]).isCloseTo(expected, within(expected == 0 ? 0 : floats ? 3e-5 : 1e-5));
      }
    }
  }

  @Test
  void scoresAreNanExactlyWhereTheTemplateCoversAGap() {
    Random random = new Random(5);
    float[] picture = Kernels.toFloats(random.doubles(60 * 70).toArray());
    Grid<float[]> template = Grid.of(Kernels.toFloats(random.doubles(20).toArray()), 4, 5);
    float[] whole = Matching.ofFloats().normalized(Grid.of(picture, 60, 70), template).data();
    picture[30 * 70 + 40] = Float.NaN;
    float[] scores = Matching.ofFloats().normalized(Grid.of(picture, 60, 70), template).data();
    for (int i = 0; i < scores.length; i++) {
      if (i / 66 >= 27 && i / 66 <= 30 && i % 66 >= 36 && i % 66 <= 40) {
        assertThat(scores[i]).isNaN();
      } else {
        assertThat(scores[i]).isCloseTo(whole[i], within(1e-4f));
      }
    }
  }
}
