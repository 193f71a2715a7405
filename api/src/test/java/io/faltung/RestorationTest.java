package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.internal.BoundaryRuns;
import io.faltung.image.Deconvolution;
import io.faltung.image.Matching;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RestorationTest {
  private static final Deconvolution<double[]> DOUBLES = Deconvolution.ofDoubles();
  private static final Grid<double[]> BELL =
      Kernels.outer(Kernels.gaussian(1.5), Kernels.gaussian(1.5));

  private final Random random = new Random(1);

  private static Grid<double[]> picture(int height, int width, IntToDoubleFunction value) {
    return Grid.of(IntStream.range(0, height * width).mapToDouble(value).toArray(), height, width);
  }

  private static Grid<double[]> blurred(Grid<double[]> scene, Grid<double[]> psf) {
    return Convolution.ofDoubles().mode(Mode.SAME).boundary(Boundary.REFLECT).apply(scene, psf);
  }

  private static int brightest(Grid<double[]> scene) {
    return IntStream.range(0, scene.size())
        .reduce((a, b) -> scene.data()[b] > scene.data()[a] ? b : a)
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"3, 3", "4, 4", "3, 4"})
  void anEvenPsfLeavesAStarWhereItIs(int row, int column) {
    Grid<double[]> psf =
        picture(
            8,
            8,
            i -> Math.exp(-(Math.pow(i / 8 - row, 2) + Math.pow(i % 8 - column, 2)) / 2) / 6.28);
    Grid<double[]> star =
        picture(
            24,
            24,
            i -> 100 * Math.exp(-(Math.pow(i / 24 - 10, 2) + Math.pow(i % 24 - 14, 2)) / 2));
    for (Boundary boundary : List.of(Boundary.REFLECT, Boundary.ZERO, Boundary.WRAP)) {
      assertThat(brightest(DOUBLES.boundary(boundary).richardsonLucy(star, psf, 30)))
          .isEqualTo(10 * 24 + 14);
      assertThat(brightest(DOUBLES.boundary(boundary).wiener(star, psf, 0.01)))
          .isEqualTo(10 * 24 + 14);
    }
    assertThat(brightest(DOUBLES.anchor(row + 1, column).richardsonLucy(star, psf, 30)))
        .isEqualTo(11 * 24 + 14);
    assertThat(DOUBLES.centre(picture(4, 6, i -> 1))).containsExactly(1, 2);
  }

  /**
   * Rounds by a matrix of the blur, whose transpose is plain to see. PSFs this large take one
   * transform of the whole.
   */
  @ParameterizedTest
  @CsvSource({
    "REFLECT, 36, 34",
    "MIRROR, 31, 45",
    "NEAREST, 33, 32",
    "WRAP, 33, 34",
    "ZERO, 32, 33",
    "REFLECT, 4, 5"
  })
  void roundsAreThoseOfTheMatrix(String name, int down, int across)
      throws ReflectiveOperationException {
    Boundary boundary = (Boundary) Boundary.class.getField(name).get(null);
    Grid<double[]> psf = picture(down, across, i -> random.nextDouble());
    Grid<double[]> seen = picture(33, 37, i -> 1 + random.nextDouble());
    double[][] matrix = new double[seen.size()][seen.size()];
    for (int i = 0; i < seen.size(); i++) {
      for (int tap = 0; tap < psf.size(); tap++) {
        int y = BoundaryRuns.index(boundary, i / 37 + 2 - tap / across, 33);
        int x = BoundaryRuns.index(boundary, i % 37 + 3 - tap % across, 37);
        matrix[i][Math.max(0, y) * 37 + Math.max(0, x)] += y < 0 || x < 0 ? 0 : psf.data()[tap];
      }
    }
    Grid<double[]> start = picture(33, 37, i -> 1 + i % 3);
    double[] scene = start.data().clone();
    double[] light =
        IntStream.range(0, scene.length)
            .mapToDouble(j -> Arrays.stream(matrix).mapToDouble(line -> line[j]).sum())
            .toArray();
    for (int round = 0; round < 2; round++) {
      double[] ratio =
          IntStream.range(0, scene.length)
              .mapToDouble(
                  i ->
                      seen.data()[i]
                          / (0.5
                              + IntStream.range(0, scene.length)
                                  .mapToDouble(j -> matrix[i][j] * scene[j])
                                  .sum()))
              .toArray();
      Arrays.setAll(
          scene,
          j ->
              scene[j]
                  * IntStream.range(0, scene.length).mapToDouble(i -> matrix[i][j] * ratio[i]).sum()
                  / light[j]);
    }
    double[] actual =
        DOUBLES
            .boundary(boundary)
            .anchor(2, 3)
            .background(0.5)
            .start(start)
            .richardsonLucy(seen, psf, 2)
            .data();
    double mass = Arrays.stream(psf.data()).sum();
    IntStream.range(0, scene.length)
        .filter(j -> light[j] > 2e-3 * mass)
        .forEach(j -> assertThat(actual[j]).isCloseTo(scene[j], within(1e-3 * scene[j])));
  }

  @Test
  void aVolumeIsRestoredAlikeByAPsfThatIsPaddedToItsSize() {
    Grid<double[]> seen = Grid.of(random.doubles(12 * 14 * 40, 1, 2).toArray(), 12, 14, 40);
    double[] taps = random.doubles(27).toArray();
    double[] padded = new double[11 * 13 * 39];
    IntStream.range(0, 27)
        .forEach(i -> padded[((4 + i / 9) * 13 + 5 + i / 3 % 3) * 39 + 18 + i % 3] = taps[i]);
    for (Boundary boundary : List.of(Boundary.REFLECT, Boundary.WRAP, Boundary.ZERO)) {
      assertThat(
              DOUBLES
                  .boundary(boundary)
                  .richardsonLucy(seen, Grid.of(padded, 11, 13, 39), 3)
                  .data())
          .containsExactly(
              DOUBLES.boundary(boundary).richardsonLucy(seen, Grid.of(taps, 3, 3, 3), 3).data(),
              within(1e-10));
    }
  }

  @Test
  void wienerKeepsAFlatPictureAndTakesNegativeTaps() {
    Grid<double[]> flat = picture(20, 20, i -> 300);
    assertThat(DOUBLES.wiener(flat, BELL, 0.1).data())
        .containsOnly(new double[] {300}, within(1e-6));
    assertThat(DOUBLES.background(100).wiener(flat, Kernels.sharpen(), 0.1).data())
        .containsOnly(new double[] {200}, within(1e-6));
    assertThatThrownBy(() -> DOUBLES.richardsonLucy(flat, Kernels.sharpen(), 1))
        .hasMessageContaining("negative tap");
    assertThatThrownBy(() -> DOUBLES.richardsonLucy(flat, Kernels.unsharp(2, 1, 2), 1))
        .hasMessageContaining("negative tap");
  }

  @Test
  void noiseBelowZeroAddsNoFlux() {
    Grid<double[]> sky = picture(64, 64, i -> 5 * random.nextGaussian() + (i == 2000 ? 900 : 0));
    Grid<double[]> measured = picture(13, 13, i -> BELL.data()[i] + 1e-4 * random.nextGaussian());
    double mass = Arrays.stream(measured.data()).sum();
    assertThat(mass * Arrays.stream(DOUBLES.richardsonLucy(sky, BELL, 20).data()).sum())
        .isCloseTo(mass * Arrays.stream(sky.data()).sum(), within(1e-6));
    assertThat(brightest(DOUBLES.richardsonLucy(blurred(sky, BELL), measured, 20))).isEqualTo(2000);
  }

  @ParameterizedTest
  @ValueSource(doubles = {9.96921e36, -3.4e38, 1e20, -9999})
  void aMarkIsNamed(double mark) {
    Grid<double[]> marked = picture(20, 20, i -> i % 150 == 7 ? mark : i % 9);
    assertThatThrownBy(() -> DOUBLES.richardsonLucy(marked, BELL, 1))
        .hasMessageContainingAll("sample 7", String.valueOf(mark));
  }

  @Test
  void accelerationSavesTwoRoundsOfThreeAndAWatcherCanStopIt() {
    Grid<double[]> scene = picture(48, 48, i -> 10 + (random.nextInt(60) == 0 ? 500 : 0));
    Grid<double[]> seen = blurred(scene, BELL);
    ToDoubleFunction<Grid<double[]>> error =
        estimate ->
            IntStream.range(0, scene.size())
                .mapToDouble(i -> Math.pow(estimate.data()[i] - scene.data()[i], 2))
                .sum();
    double plain = error.applyAsDouble(DOUBLES.richardsonLucy(seen, BELL, 100));
    List<Integer> rounds = new ArrayList<>();
    Grid<double[]> quick =
        DOUBLES
            .accelerated()
            .progress(rounds::add)
            .watch((round, estimate) -> error.applyAsDouble(estimate) > plain)
            .richardsonLucy(seen, BELL, 100);
    assertThat(rounds).hasSizeBetween(5, 30);
    assertThat(error.applyAsDouble(quick)).isLessThanOrEqualTo(plain);
  }

  private static double maskedScore(
      double[] picture,
      int width,
      int corner,
      double[] template,
      double[] mask,
      int side,
      int bands) {
    double[] sums = new double[3];
    double mass = Arrays.stream(mask).sum();
    for (int band = 0; band < bands; band++) {
      int own = band;
      int[] under = IntStream.range(0, mask.length).filter(i -> mask[i] > 0).toArray();
      IntToDoubleFunction at = i -> picture[(corner + i / side * width + i % side) * bands + own];
      double pivot = at.applyAsDouble(under[0]);
      double a =
          Arrays.stream(under).mapToDouble(i -> mask[i] * (at.applyAsDouble(i) - pivot)).sum()
              / mass;
      double b =
          Arrays.stream(under).mapToDouble(i -> mask[i] * template[i * bands + own]).sum() / mass;
      for (int i : under) {
        double x = at.applyAsDouble(i) - pivot - a;
        double y = template[i * bands + band] - b;
        sums[0] += mask[i] * x * y;
        sums[1] += mask[i] * x * x;
        sums[2] += mask[i] * y * y;
      }
    }
    return sums[1] == 0 ? 0 : sums[0] / Math.sqrt(sums[1] * sums[2]);
  }

  /**
   * The picture has texture, a flat part, faint detail on a bright level, a gap and a huge mark.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void maskedScoresAreThoseOfTheDefinition(int bands) {
    double[] picture =
        IntStream.range(0, 401 * 453 * bands)
            .mapToDouble(
                i ->
                    i / bands % 453 < 100
                        ? 7
                        : i / bands / 453 < 200
                            ? random.nextInt(256)
                            : 60_000 + random.nextInt(4) / 128.0)
            .toArray();
    picture[170_000 * bands] = Double.NaN;
    picture[9_400 * bands] = -0x1p100;
    double[] template = random.ints(20 * 20 * bands, 0, 9).asDoubleStream().toArray();
    double[] mask = random.ints(20 * 20, 0, 3).asDoubleStream().toArray();
    Grid<double[]> grid = Grid.of(picture, 401, 453, bands);
    Grid<double[]> pattern = Grid.of(template, 20, 20, bands);
    Grid<double[]> scores =
        Matching.ofDoubles().channels().normalized(grid, pattern, Grid.of(mask, 20, 20));
    float[] narrow =
        Matching.ofFloats()
            .channels()
            .normalized(
                Kernels.toFloats(grid),
                Kernels.toFloats(pattern),
                Kernels.toFloats(Grid.of(mask, 20, 20)))
            .data();
    assertThat(scores.shape()).containsExactly(382, 434);
    for (int i = 0; i < narrow.length; i += 7) {
      double expected =
          maskedScore(picture, 453, i / 434 * 453 + i % 434, template, mask, 20, bands);
      assertThat(scores.data()[i]).isCloseTo(expected, within(expected == 0 ? 0 : 1e-8));
      assertThat((double) narrow[i]).isCloseTo(expected, within(expected == 0 ? 0 : 1e-3));
    }
  }

  @Test
  void aVastMarkLeavesDistantScoresAlone() {
    assertThat(
            Matching.ofDoubles()
                .normalized(
                    Grid.of(new double[] {1, 5, 2, 8, 3, 4, 4, 7, 1, -1e300}),
                    Grid.of(new double[] {1, 5, 2, 8, 3}))
                .data()[0])
        .isCloseTo(1, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "8, 5, 3, 64, 0",
    "12, -7, 30, 200, 0.002",
    "0.3, 0, 40, 60, 0",
    "3, -45, -50, 80, 0",
    "20, 1, 0, 700, 0.001",
    "6, 130, -9, 300, 0.003"
  })
  void theShiftBetweenCropsIsFound(
      double smoothness, int down, int across, int side, double noise) {
    int whole = side + 400;
    Grid<double[]> world =
        blurred(
            picture(whole, whole, i -> random.nextGaussian()),
            Kernels.outer(Kernels.gaussian(smoothness), Kernels.gaussian(smoothness)));
    Grid<double[]> a =
        picture(
            side,
            side,
            i ->
                world.data()[(200 + i / side) * whole + 200 + i % side]
                    + noise * random.nextGaussian());
    Grid<double[]> b =
        picture(
            side,
            side,
            i ->
                world.data()[(200 + down + i / side) * whole + 200 + across + i % side]
                    + noise * random.nextGaussian());
    double[] shift = Matching.ofDoubles().shift(a, b);
    assertThat(shift).containsExactly(new double[] {down, across}, within(0.3));
    assertThat(Matching.ofDoubles().score(a, b, shift)).isGreaterThan(0.98);
    b.data()[side + 1] = -3e38;
    assertThat(Matching.ofFloats().shift(Kernels.toFloats(a), Kernels.toFloats(b)))
        .containsExactly(new double[] {down, across}, within(0.3));
  }

  @Test
  void unrelatedPicturesHaveALowScore() {
    Grid<double[]> a = picture(64, 64, i -> random.nextDouble());
    Grid<double[]> b = picture(64, 64, i -> random.nextDouble());
    assertThat(Matching.ofDoubles().score(a, b, Matching.ofDoubles().shift(a, b)))
        .isBetween(-0.2, 0.2);
    assertThat(
            Matching.ofDoubles()
                .score(Grid.of(new double[] {9, 1, 2, 4}), Grid.of(new double[] {1, 2, 3, 9}), 1))
        .isCloseTo(3 / Math.sqrt(2 * 14 / 3.0), within(1e-12));
  }
}
