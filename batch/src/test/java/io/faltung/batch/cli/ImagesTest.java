package io.faltung.batch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImagesTest {
  @TempDir Path folder;

  private static BufferedImage image(int type, int width, int... samples) {
    int bands = new BufferedImage(1, 1, type).getRaster().getNumBands();
    BufferedImage image = new BufferedImage(width, samples.length / bands / width, type);
    image.getRaster().setPixels(0, 0, width, image.getHeight(), samples);
    return image;
  }

  private Path png(int type, int width, int... samples) throws IOException {
    ImageIO.write(image(type, width, samples), "png", folder.resolve("in.png").toFile());
    return folder.resolve("in.png");
  }

  private static int[] samples(Path file) throws IOException {
    BufferedImage image = ImageIO.read(file.toFile());
    return image.getRaster().getPixels(0, 0, image.getWidth(), image.getHeight(), (int[]) null);
  }

  private static void near(int[] actual, int[] expected, double slack) {
    assertThat(Arrays.stream(actual).asDoubleStream().toArray())
        .containsExactly(Arrays.stream(expected).asDoubleStream().toArray(), within(slack));
  }

  private int[] filtered(Path in, String flags) throws IOException {
    Cli.filter(in, folder.resolve("out.png"), flags + " --overwrite").ok();
    return samples(folder.resolve("out.png"));
  }

  @Test
  void valuesAreFilteredAsStored() throws IOException {
    for (String sigma : List.of("0.7", "3", "40")) {
      assertThat(
              filtered(
                  png(BufferedImage.TYPE_BYTE_GRAY, 2, 255, 255, 255, 255),
                  "--kernel gaussian:" + sigma))
          .containsOnly(255);
    }
    assertThat(
            filtered(
                png(BufferedImage.TYPE_USHORT_GRAY, 4, 0, 257, 40000, 65535), "--kernel identity"))
        .containsExactly(0, 257, 40000, 65535);
    assertThat(filtered(png(BufferedImage.TYPE_BYTE_GRAY, 1, 128), "--kernel identity"))
        .containsExactly(128);
    assertThat(
            filtered(
                png(BufferedImage.TYPE_BYTE_GRAY, 2, 0, 255),
                "--kernel 0.5,0.5 --mode valid --linear-light"))
        .containsExactly(188);
    assertThat(
            filtered(
                png(BufferedImage.TYPE_BYTE_GRAY, 2, 201, 3),
                "--kernel 4 --kernel 0.01 --kernel 25"))
        .containsExactly(201, 3);
    assertThat(filtered(png(BufferedImage.TYPE_BYTE_BINARY, 4, 0, 1, 1, 1), "--distance"))
        .containsExactly(0, 1, 2, 3);
    assertThat(filtered(Cli.data("noise.png"), "--kernel gaussian:2.5"))
        .isEqualTo(samples(Cli.data("noise-blurred.png")));
  }

  @Test
  void hiddenColourDoesNotBleed() throws IOException {
    Path in = png(BufferedImage.TYPE_INT_ARGB, 2, 255, 0, 0, 255, 0, 255, 0, 0);
    assertThat(filtered(in, "--kernel 0.5,0.5 --mode valid")).containsExactly(255, 0, 0, 128);
    assertThat(filtered(in, "--kernel identity")).containsExactly(255, 0, 0, 255, 0, 255, 0, 0);
    assertThat(Cli.filter(in, folder.resolve("flat.bmp"), "--kernel identity").ok().err())
        .contains("no alpha");
    assertThat(samples(folder.resolve("flat.bmp"))).containsExactly(255, 0, 0, 255, 255, 255);
  }

  @Test
  void cmykShowsItsColoursAndStaysCmykWhereItCan() throws IOException {
    Cli.filter(Cli.data("cmyk.jpg"), folder.resolve("a.jpg"), "--kernel box:3").ok();
    assertThat(
            Cli.filter(folder.resolve("a.jpg"), folder.resolve("a.tif"), "--kernel box:3")
                .ok()
                .err())
        .doesNotContain("warning");
    assertThat(samples(folder.resolve("a.tif"))).hasSize(16 * 16 * 4);
    near(
        Arrays.copyOf(filtered(folder.resolve("a.tif"), "--kernel identity"), 3),
        new int[] {0, 200, 0},
        2);
  }

  @Test
  void floatsAreNotClamped() {
    Cli.filter(Cli.data("floats.tif"), folder.resolve("a.tif"), "--kernel 2").ok();
    Cli.filter(folder.resolve("a.tif"), folder.resolve("a.npy"), "--kernel identity").ok();
    assertThat(Cli.run("convolve", folder.resolve("a.npy"), "1").out())
        .isEqualTo("-2469,0.5\n14000000000,6\n");
  }

  /** Returns a JPEG of 3 × 2 with one more segment. */
  private Path jpeg(String segment) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ImageIO.write(image(BufferedImage.TYPE_3BYTE_BGR, 3, new int[18]), "jpg", bytes);
    return Files.write(
        folder.resolve("in.jpg"),
        HexFormat.of()
            .parseHex(
                HexFormat.of()
                    .formatHex(bytes.toByteArray())
                    .replaceFirst("ffd8", "ffd8" + segment)));
  }

  @Test
  void aPhonePictureStandsUp() throws IOException {
    filtered(
        jpeg("ffe100224578696600004d4d002a00000008000101120003000000010006000000000000"),
        "--kernel identity");
    assertThat(ImageIO.read(folder.resolve("out.png").toFile()).getRaster().getBounds().getSize())
        .isEqualTo(new java.awt.Dimension(2, 3));
  }

  @Test
  void profileAndResolutionSurviveEveryFormatThatHoldsThem() throws IOException {
    byte[] profile = ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData();
    String icc = HexFormat.of().formatHex(profile);
    Path file =
        jpeg(String.format("ffe2%04x4943435f50524f46494c45000101%s", profile.length + 16, icc));
    Files.write(
        file,
        HexFormat.of()
            .parseHex(
                HexFormat.of()
                    .formatHex(Files.readAllBytes(file))
                    .replace("4a4649460001020000010001", "4a46494600010201012c0096")));
    for (String name : List.of("a.png", "b.tif", "c.jpg")) {
      Cli.filter(file, folder.resolve(name), "--kernel identity --quality 95").ok();
      file = folder.resolve(name);
    }
    assertThat(HexFormat.of().formatHex(Files.readAllBytes(file)))
        .contains(icc, "4a46494600010201012c0096");
    assertThat(Cli.filter(file, folder.resolve("d.gif"), "--kernel identity").ok().err())
        .contains("profile", "resolution");
  }

  private Path sequence(String format) throws IOException {
    Path file = folder.resolve("pages." + format);
    ImageWriter writer = ImageIO.getImageWritersByFormatName(format).next();
    try (ImageOutputStream out = ImageIO.createImageOutputStream(file.toFile())) {
      writer.setOutput(out);
      writer.prepareWriteSequence(null);
      for (int value : new int[] {10, 20}) {
        writer.writeToSequence(
            new IIOImage(image(BufferedImage.TYPE_BYTE_GRAY, 1, value), null, null), null);
      }
      writer.endWriteSequence();
    }
    return file;
  }

  @Test
  void noPageIsDropped() throws IOException {
    Cli.filter(sequence("tif"), folder.resolve("out.tif"), "--kernel 2 --type uint8").ok();
    ImageReader reader = ImageIO.getImageReadersByFormatName("tif").next();
    try (var in = ImageIO.createImageInputStream(folder.resolve("out.tif").toFile())) {
      reader.setInput(in);
      assertThat(reader.read(1).getRaster().getSample(0, 0, 0)).isEqualTo(40);
    }
    Cli.filter(folder.resolve("pages.tif"), folder.resolve("no.png"), "--kernel 2")
        .fails(1, "pages.tif", "2 pages");
    Cli.filter(sequence("gif"), folder.resolve("no.gif"), "--kernel 2")
        .fails(1, "pages.gif", "2 frames");
  }

  @ParameterizedTest
  @ValueSource(strings = {"png", "jpg", "tif", "bmp", "gif"})
  void aCutFileGivesNoOutput(String ending) throws IOException {
    Path whole = folder.resolve("whole." + ending);
    Cli.filter(Cli.data("noise.png"), whole, "--kernel identity").ok();
    if (ending.matches("tif|bmp")) {
      assertThat(filtered(whole, "--kernel identity")).isEqualTo(samples(Cli.data("noise.png")));
    }
    Path cut =
        Files.write(
            folder.resolve("cut." + ending),
            Arrays.copyOf(Files.readAllBytes(whole), (int) Files.size(whole) * 2 / 3));
    Cli.filter(cut, folder.resolve("no.png"), "--kernel identity")
        .fails(1, "cut." + ending, "cut off");
    Cli.filter(whole, folder.resolve("no.png"), "--kernel identity --max-pixels 100")
        .fails(1, "80 × 60", "--max-pixels");
    assertThat(folder.resolve("no.png")).doesNotExist();
  }

  /** Returns every pixel as four samples out of 65,535, as ImageIO reads the file. */
  private static List<List<Integer>> rgba(Path file) throws IOException {
    BufferedImage image = ImageIO.read(file.toFile());
    ColorModel model = image.getColorModel();
    return IntStream.range(0, image.getWidth() * image.getHeight())
        .mapToObj(
            p -> {
              int[] s =
                  image
                      .getRaster()
                      .getPixel(p % image.getWidth(), p / image.getWidth(), (int[]) null);
              if (model instanceof IndexColorModel palette) {
                return IntStream.of(16, 8, 0, 24)
                    .mapToObj(shift -> (palette.getRGB(s[0]) >> shift & 255) * 257)
                    .toList();
              }
              int scale = 65535 / ((1 << model.getComponentSize(0)) - 1);
              return IntStream.range(0, 4)
                  .mapToObj(
                      c ->
                          c < 3
                              ? s[c % model.getNumColorComponents()] * scale
                              : model.hasAlpha() ? s[s.length - 1] * scale : 65535)
                  .toList();
            })
        .toList();
  }

  @Test
  void identityReproducesThePublicPngs() throws IOException {
    Cli.filter(Cli.shared("png"), folder, "--kernel identity").ok();
    try (Stream<Path> files = Files.list(Cli.shared("png"))) {
      for (Path file : files.toList()) {
        // ImageIO misses the transparent colour of grey below 8 bits, so there only colour is
        // compared.
        int channels = file.toString().matches(".*ftbbn0g0[124].png") ? 3 : 4;
        assertThat(
                rgba(folder.resolve(file.getFileName())).stream()
                    .map(p -> p.subList(0, channels))
                    .toList())
            .as(file.toString())
            .isEqualTo(rgba(file).stream().map(p -> p.subList(0, channels)).toList());
      }
    }
  }

  @Test
  void thePublicJpegsComeOutUpright() throws IOException {
    Cli.filter(Cli.shared("jpeg"), folder, "--kernel identity --format png").ok();
    assertThat(
            rgba(folder.resolve("branches.png"))
                .equals(rgba(Cli.shared("jpeg").resolve("branches.jpg"))))
        .isTrue();
    for (int i = 1; i <= 8; i++) {
      near(
          samples(folder.resolve("orientation_" + i + ".png")),
          samples(folder.resolve("orientation_0.png")),
          60);
    }
  }
}
