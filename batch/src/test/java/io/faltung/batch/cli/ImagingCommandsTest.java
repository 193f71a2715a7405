package io.faltung.batch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.faltung.batch.internal.array.NpyReader;
import io.faltung.batch.internal.base.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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

  @Test
  void matchPrintsPlacesAndShifts() {
    assertThat(Cli.run("match", "0,0,0,0,0;0,0,1,5,0;0,0,2,3,0", "10,50;20,30").ok().out())
        .startsWith("1,2,1.0000");
    assertThat(Cli.run("match", "0,0,1,5,2,0,0", "0,0,0,0,1,5,2", "--shift").ok().out().strip())
        .isEqualTo("-2");
    Cli.run("match", "1,2,3", "1,1").fails(1, "flat");
  }
}
