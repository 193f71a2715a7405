package io.faltung.batch.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.faltung.batch.internal.flags.Flag;
import io.faltung.batch.internal.spec.NamedKernel;
import io.faltung.core.Grid;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every step, named kernel and flag, against what NumPy and SciPy gave in {@code make_filters.py}.
 */
class FilterValuesTest {
  /**
   * Flags that choose or refuse files, or that SciPy has nothing like; each has a test of its own.
   */
  private static final Set<String> VALUELESS =
      Set.of(
          "--output",
          "--format",
          "--include",
          "--exclude",
          "--overwrite",
          "--skip-existing",
          "--dry-run",
          "--quiet",
          "--keep-metadata",
          "--quality",
          "--accelerate",
          "--background",
          "--max-pixels",
          "--max-kernel",
          "--max-bytes");

  @TempDir Path folder;

  static Stream<Object[]> cases() throws IOException {
    return Files.readAllLines(Cli.data("filters.txt")).stream()
        .map(line -> line.split(" \\| ", -1));
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.replace("nan", "NaN").strip().split("[ ,]+", 0))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("cases")
  void givesWhatSciPyDoes(String input, String flags, double tolerance, String shape, String values)
      throws Exception {
    Path out =
        folder.resolve(
            input.endsWith(".wav")
                ? "out.wav"
                : input.equals("height.tif") ? "out.tif" : "out.npy");
    Cli.filter(Cli.data("filters/" + input), out, flags.replace("@", Cli.data("filters") + "/"))
        .ok();
    Grid<double[]> result = read(out);
    double[] expected = numbers(values);
    double peak =
        Arrays.stream(expected).filter(Double::isFinite).map(Math::abs).max().orElseThrow();
    assertThat(Arrays.stream(result.shape()).asDoubleStream().toArray())
        .containsExactly(numbers(shape));
    for (int i = 0; i < expected.length; i++) {
      assertThat(result.data()[i])
          .as("output %d", i)
          .isCloseTo(expected[i], within(tolerance * peak));
    }
  }

  /** Reads a result with none of the product's readers. */
  static Grid<double[]> read(Path file) throws Exception {
    if (file.toString().endsWith(".tif")) {
      java.awt.image.Raster raster = jdkTiffReader(file).read(0).getRaster();
      return Grid.of(
          raster.getPixels(0, 0, raster.getWidth(), raster.getHeight(), (double[]) null),
          raster.getHeight(),
          raster.getWidth());
    }
    if (file.toString().endsWith(".wav")) {
      try (AudioInputStream sound = AudioSystem.getAudioInputStream(file.toFile())) {
        ShortBuffer samples =
            ByteBuffer.wrap(sound.readAllBytes()).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
        return Grid.of(
            IntStream.range(0, samples.limit()).mapToDouble(samples::get).toArray(),
            (int) sound.getFrameLength(),
            sound.getFormat().getChannels());
      }
    }
    byte[] bytes = Files.readAllBytes(file);
    Matcher header =
        Pattern.compile("'descr': '.(\\w+)'.*'shape': \\((.*)\\).*\n")
            .matcher(new String(bytes, ISO_8859_1));
    assertThat(header.find()).isTrue();
    ByteBuffer data = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).position(header.end());
    DoubleStream.Builder values = DoubleStream.builder();
    while (data.hasRemaining()) {
      values.add(
          switch (header.group(1)) {
            case "f8" -> data.getDouble();
            case "f4" -> data.getFloat();
            case "i2" -> data.getShort();
            case "i8" -> (double) data.getLong();
            default -> throw new AssertionError(header.group(1));
          });
    }
    return Grid.of(
        values.build().toArray(),
        Arrays.stream(numbers(header.group(2))).mapToInt(n -> (int) n).toArray());
  }

  @Test
  void noFlagOrKernelLacksACase() throws IOException {
    Set<String> words =
        cases()
            .flatMap(row -> Arrays.stream(((String) row[1]).split("[ :]", -1)))
            .collect(Collectors.toSet());
    assertThat(words)
        .containsAll(
            Flag.all().stream().map(Flag::name).filter(name -> !VALUELESS.contains(name)).toList())
        .containsAll(Arrays.stream(NamedKernel.values()).map(NamedKernel::word).toList());
  }

  @ParameterizedTest
  @CsvSource({"valid, 500060, 3999980", "full, 499940, 4000020", "same, 500000, 4000000"})
  void aMapMovesWithItsCorner(String mode, double east, double north) throws IOException {
    Path out = folder.resolve("map.tif");
    Cli.filter(Cli.data("filters/map.tif"), out, "--kernel box:3,5 --mode " + mode).ok();
    double[] tie =
        javax.imageio.plugins.tiff.TIFFDirectory.createFromMetadata(
                jdkTiffReader(out).getImageMetadata(0))
            .getTIFFField(33922)
            .getAsDoubles();
    assertThat(tie[3] - 30 * tie[0]).isEqualTo(east);
    assertThat(tie[4] + 20 * tie[1]).isEqualTo(north);
  }

  static ImageReader jdkTiffReader(Path file) throws IOException {
    ImageReader reader =
        Stream.generate(ImageIO.getImageReadersByFormatName("tiff")::next)
            .filter(each -> each.getClass().getName().startsWith("com.sun."))
            .findFirst()
            .orElseThrow();
    reader.setInput(
        new javax.imageio.stream.MemoryCacheImageInputStream(
            new ByteArrayInputStream(Files.readAllBytes(file))));
    return reader;
  }

  @Test
  void filesAreChosenConvertedAndResumed() throws Exception {
    String job = "--kernel 2 --include m*.tif --exclude mo* --format npy";
    Path out = folder.resolve("map.npy");
    assertThat(Cli.filter(Cli.data("filters"), folder, job + " --dry-run").ok().out())
        .contains("map.npy");
    assertThat(folder).isEmptyDirectory();
    assertThat(Cli.filter(Cli.data("filters"), folder, job + " --quiet").ok().err())
        .doesNotContain("filtered");
    assertThat(folder.toFile().list()).containsExactly("map.npy");
    double first = read(Cli.data("filters/map.tif")).data()[0];
    Cli.filter(Cli.data("filters"), folder, job + " --kernel 5 --skip-existing").ok();
    assertThat(read(out).data()[0]).isEqualTo(2 * first);
    Cli.filter(Cli.data("filters"), folder, job + " --kernel 5 --overwrite").ok();
    assertThat(read(out).data()[0]).isEqualTo(10 * first);
  }

  @ParameterizedTest
  @CsvSource({"50, 16", "100, 1"})
  void qualityScalesTheStandardTable(int quality, int firstStep) throws IOException {
    Path out = folder.resolve("map.jpg");
    Cli.filter(Cli.data("filters/map.tif"), out, "--kernel identity --quality " + quality).ok();
    String bytes = Files.readString(out, ISO_8859_1);
    assertThat((int) bytes.charAt(bytes.indexOf("\u00ff\u00db") + 5)).isEqualTo(firstStep);
  }

  @Test
  void textIsKeptOnlyOnRequest() throws IOException {
    Path in = Cli.data("filters/png-text.png");
    Cli.filter(in, folder.resolve("kept.png"), "--kernel box:3 --keep-metadata").ok();
    Cli.filter(in, folder.resolve("bare.png"), "--kernel box:3").ok();
    assertThat(Files.readString(folder.resolve("kept.png"), ISO_8859_1)).contains("tEXt");
    assertThat(Files.readString(folder.resolve("bare.png"), ISO_8859_1)).doesNotContain("tEXt");
  }

  @Test
  void eachLimitAllowsItsValueAndNoMore() throws IOException {
    Path png = Cli.data("filters/png-text.png");
    Map<String, Long> sizes =
        Map.of("--max-pixels", 42L, "--max-kernel", 3L, "--max-bytes", Files.size(png));
    sizes.forEach(
        (flag, size) -> {
          Path in = flag.equals("--max-bytes") ? png : Cli.data("filters/map.tif");
          String job = "--overwrite --type uint8 --kernel 1,2,1 " + flag + " ";
          Cli.filter(in, folder.resolve("out.png"), job + size).ok();
          assertThat(Cli.filter(in, folder.resolve("out.png"), job + (size - 1)).err())
              .contains("over the limit", flag);
        });
  }
}
