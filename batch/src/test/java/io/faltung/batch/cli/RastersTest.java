package io.faltung.batch.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bands, stacks, no-data and tags, on files that tifffile and astropy wrote. */
class RastersTest {
  @TempDir Path folder;

  /** Returns a file's samples, after some steps, as the doubles of a .npy. */
  private double[] samples(Path file, String flags) throws IOException {
    Path out = folder.resolve("out.npy");
    Cli.filter(file, out, flags + " --type float64 --overwrite").ok();
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(out)).order(ByteOrder.LITTLE_ENDIAN);
    DoubleBuffer values = bytes.position(10 + bytes.getShort(8)).asDoubleBuffer();
    double[] samples = new double[values.remaining()];
    values.get(samples);
    return samples;
  }

  private Path copy(Path file, String flags) {
    Path out = folder.resolve("copy-" + file.getFileName());
    Cli.filter(file, out, flags + " --overwrite").ok();
    return out;
  }

  @Test
  void everyTypeLayoutAndCompressionKeepsItsValues() throws IOException {
    try (Stream<Path> files = Files.list(Cli.data("rasters"))) {
      List<Path> matrix =
          files.filter(file -> file.getFileName().toString().matches("[uif]\\d-.*")).toList();
      assertThat(matrix).hasSizeGreaterThan(20);
      for (Path file : matrix) {
        String name = file.getFileName().toString();
        double[] expected =
            IntStream.range(0, 18 * 20 * (name.charAt(3) - '0'))
                .mapToDouble(i -> i * 7 % 127 - (name.startsWith("u") ? 0 : 60))
                .toArray();
        assertThat(samples(file, "--kernel identity")).as(name).containsExactly(expected);
        assertThat(samples(copy(file, "--kernel identity"), "--kernel identity"))
            .as(name)
            .containsExactly(expected);
      }
    }
  }

  @Test
  void theCasesSurviveTheirOwnFormat() throws IOException {
    for (Path cases : List.of(Cli.shared("../cases/images"), Cli.shared("tiff"))) {
      try (Stream<Path> files = Files.list(cases)) {
        for (Path file :
            files
                .filter(
                    path ->
                        path.toString().endsWith(".tif")
                            // Parts of different shapes make no one array to compare.
                            && !path.toString().matches(".*(scan-|mask-|differing|nbits24).*"))
                .toList()) {
          assertThat(samples(copy(file, "--kernel identity"), "--kernel identity"))
              .as("%s", file)
              .isEqualTo(samples(file, "--kernel identity"));
        }
      }
    }
  }

  @Test
  void noDataStacksTagsAndLabels() throws IOException {
    Path cases = Cli.shared("../cases/images");
    assertThat(samples(cases.resolve("dem-nodata.tif"), "--kernel box:3 --skip-nan"))
        .containsOnly(new double[] {500}, within(1e-3));
    assertThat(
            Arrays.stream(samples(cases.resolve("zstack-point.tif"), "--stack --kernel box:3"))
                .filter(value -> Math.abs(value - 1000) < 1e-6))
        .hasSize(27);
    assertThat(
            samples(
                copy(cases.resolve("bilevel-line.png"), "--kernel gaussian:1"),
                "--kernel identity"))
        .contains(255)
        .doesNotContain(0, 1);
    assertThat(Files.size(copy(cases.resolve("scan-blank-page.tif"), "--kernel identity")))
        .isLessThan(2000);
    assertThat(
            Files.readString(
                copy(cases.resolve("imagej-hyperstack.tif"), "--kernel box:3"), ISO_8859_1))
        .contains("hyperstack=true");
    assertThat(
            Files.readString(
                copy(cases.resolve("photo-tagged.jpg"), "--kernel box:3 --keep-metadata"),
                ISO_8859_1))
        .contains("Exif");
    assertThat(
            Files.readString(copy(cases.resolve("photo-tagged.jpg"), "--kernel box:3"), ISO_8859_1))
        .doesNotContain("Exif");
    assertThat(
            Files.readString(
                copy(cases.resolve("labels-palette.png"), "--dilate box:3 --palette indices"),
                ISO_8859_1))
        .contains("PLTE");
    assertThat(
            Cli.filter(
                    cases.resolve("bar.png"),
                    folder.resolve("edges.png"),
                    "--kernel sobel-x --type uint8")
                .ok()
                .err())
        .contains("clipped", "--type");
  }

  @Test
  void webpIsReadAndLeftInAFolderWithoutAFormat() throws IOException {
    assertThat(samples(Cli.data("rasters/colours.webp"), "--kernel identity"))
        .startsWith(0, 7, 14, 21);
    assertThat(
            Cli.filter(
                    Cli.data("rasters"),
                    folder.resolve("out"),
                    "--kernel identity --include *.webp --include u1-1*")
                .ok()
                .err())
        .contains("--format");
  }

  @ParameterizedTest
  @ValueSource(ints = {90, 100})
  void aJpegOfManyBandsIsOnePicture(int quality) throws IOException {
    BufferedImage picture = new BufferedImage(2100, 700, BufferedImage.TYPE_3BYTE_BGR);
    IntStream.range(0, 2100 * 700)
        .forEach(i -> picture.setRGB(i % 2100, i / 2100, i % 2100 / 9 << 16 | i / 2100 / 3));
    ImageIO.write(picture, "bmp", folder.resolve("in.bmp").toFile());
    Cli.filter(
            folder.resolve("in.bmp"),
            folder.resolve("out.jpg"),
            "--kernel identity --quality " + quality)
        .ok();
    BufferedImage read = ImageIO.read(folder.resolve("out.jpg").toFile());
    for (int y = 0; y < 700; y++) {
      assertThat(read.getRGB(3 * y, y) & 0xff).isCloseTo(y / 3, within(5));
      assertThat(read.getRGB(3 * y, y) >> 16 & 0xff).isCloseTo(y / 3, within(5));
    }
  }
}
