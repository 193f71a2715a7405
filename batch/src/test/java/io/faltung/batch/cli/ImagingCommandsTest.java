package io.faltung.batch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.faltung.batch.internal.array.NpyReader;
import io.faltung.batch.internal.base.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImagingCommandsTest {
  @TempDir Path folder;

  private Numbers filtered(String numbers, String flags) throws IOException {
    Path in = folder.resolve("in.npy");
    Path out = folder.resolve("out.npy");
    Files.deleteIfExists(in);
    Cli.run("convolve", numbers, "1.0", "-o", in).ok();
    Cli.filter(in, out, flags + " --overwrite").ok();
    return NpyReader.read(out);
  }

  @Test
  void eachChannelIsDeconvolvedByItself() throws IOException {
    double[] sharp = {1, 1, 9, 1, 1, 1, 2, 2, 2, 6, 2, 2};
    String blurred = "1,1,7,3,1,1;2,2,2,5,3,2";
    assertThat(filtered(blurred, "--axes 1 --deconvolve 3,1 --iterations 500").reals())
        .containsExactly(sharp, within(0.01));
    assertThat(
            filtered(blurred, "--axes 1 --wiener 0,0,3,1 --anchor 2 --balance 0 --boundary wrap")
                .reals())
        .containsExactly(sharp, within(1e-9));
    assertThat(
            Cli.filter(
                    folder.resolve("in.npy"),
                    folder.resolve("x.npy"),
                    "--deconvolve box:3 --dry-run")
                .ok()
                .out())
        .contains("needs a heap of about");
    Cli.filter(folder.resolve("in.npy"), folder.resolve("x.npy"), "--deconvolve 1,-1")
        .fails(2, "negative tap");
  }

  @Test
  void anAnchorMovesTheKernel() throws IOException {
    assertThat(
            filtered("0,0,0;0,1,0;0,0,0", "--kernel 1,2;3,4 --anchor 1,0 --boundary zero").reals())
        .containsExactly(0, 1, 2, 0, 3, 4, 0, 0, 0);
    Cli.filter(folder.resolve("in.npy"), folder.resolve("x.npy"), "--kernel box:3 --anchor 3,0")
        .fails(1, "no tap");
  }

  @Test
  void theGradientOfAPlaneIsItsSlope() throws IOException {
    String plane =
        IntStream.range(0, 9)
            .mapToObj(
                y ->
                    IntStream.range(0, 9)
                        .mapToObj(x -> "" + (3 * x - 4 * y))
                        .collect(Collectors.joining(",")))
            .collect(Collectors.joining(";"));
    assertThat(filtered(plane, "--gradient 1 --mode valid").reals())
        .containsExactly(new double[] {5}, within(1e-3));
    assertThat(filtered("1,4,9,16", "--kernel laplacian --mode valid").reals())
        .containsExactly(2, 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
soft-a.png  | soft-b.png          | --shift | -5,-3,1.0000
tile-a.png  | tile-b.png          | --shift | 0,40,1.0000
screen.png  | icon-alpha.png      | --top=1 | 20,33,1.0000
colours.png | colour-template.png | --top=1 | 7,42,1.0000
""")
  void picturesAreMatchedAsTheyLook(String a, String b, String flag, String printed) {
    assertThat(
            Cli.run("match", Cli.fault("reported/" + a), Cli.fault("reported/" + b), flag)
                .ok()
                .out()
                .strip())
        .isEqualTo(printed);
  }

  @Test
  void aBlurAndItsDeconvolutionAgreeOnTheCentre() throws IOException {
    Path psf = Cli.fault("reported/even-psf.tif");
    for (String step :
        new String[] {"--kernel ", "--deconvolve ", "--accelerate --background 0 --deconvolve "}) {
      Cli.filter(
              Cli.fault("reported/even-star.tif"),
              folder.resolve("star.npy"),
              step + psf + " --overwrite")
          .ok();
      Numbers star = NpyReader.read(folder.resolve("star.npy"));
      assertThat(star.reals()[10 * star.shape()[1] + 14])
          .isEqualTo(Arrays.stream(star.reals()).max().orElseThrow());
    }
  }

  @Test
  void aBackgroundIsTakenOutAndAMarkNamed() throws IOException {
    assertThat(filtered("7,7,7,7", "--wiener box:3 --background 2").reals())
        .containsOnly(new double[] {5}, within(1e-9));
    assertThat(filtered("7,7,7,7", "--deconvolve box:3 --background 2 --accelerate").reals())
        .containsOnly(new double[] {5}, within(1e-6));
    Cli.filter(Cli.fault("defaults/fill56.npy"), folder.resolve("x.npy"), "--deconvolve gaussian:1")
        .fails(1, "mark", "--missing");
  }

  @Test
  void matchPrintsPlacesAndShifts() {
    assertThat(Cli.run("match", "0,0,0,0,0;0,0,1,5,0;0,0,2,3,0", "10,50;20,30").ok().out())
        .startsWith("1,2,1.0000");
    assertThat(Cli.run("match", "0,0,1,5,2,0,0", "0,0,0,0,1,5,2", "--shift").ok().out().strip())
        .isEqualTo("-2,1.0000");
    Cli.run("match", "1,2,3", "1,1").fails(1, "flat");
  }
}
