package io.faltung.batch.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.faltung.batch.internal.base.Names;
import io.faltung.core.Grid;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that a job with no flags once ruined. */
class DefaultsTest {
  private static final String BLUR = "--kernel gaussian:1.5";

  @TempDir Path folder;

  private Path filtered(String name, String flags) {
    Path out = folder.resolve(Names.own(name).replace(".fz", ""));
    Cli.filter(Cli.fault(name), out, flags + " --overwrite").ok();
    return out;
  }

  private double[] values(Path file) throws Exception {
    Path array = folder.resolve("values.npy");
    Cli.filter(file, array, "--kernel identity --type float64 --overwrite").ok();
    return FilterValuesTest.read(array).data();
  }

  @ParameterizedTest
  @CsvSource({
    "defaults/counts.fits, gaussian:3, 818",
    "defaults/lesion.nii, gaussian:1.5, 8",
    "reported/roi.nii.gz, gaussian:1.5, 27"
  })
  void aBlurKeepsTheSumOfMeasurements(String name, String kernel, double sum) throws Exception {
    assertThat(Arrays.stream(values(filtered(name, "--kernel " + kernel))).sum())
        .isCloseTo(sum, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      defaults/far.png          | --distance              | 699  | 0
      defaults/dem16.tif        | --gradient 2            | 0.3  | 0.04
      reported/sform.nii        | --kernel gaussian:3mm   | 37.6 | 0.1
      """)
  void thePeakIsNeitherRoundedNorClipped(String name, String flags, double peak, double tolerance)
      throws Exception {
    assertThat(Arrays.stream(values(filtered(name, flags))).max().orElseThrow())
        .isCloseTo(peak, within(tolerance));
  }

  @Test
  void aSlopeHasBothSigns() throws Exception {
    double[] slope = values(filtered("defaults/bar16.tif", "--kernel sobel-x"));
    assertThat(Arrays.stream(slope).min().orElseThrow())
        .isNegative()
        .isEqualTo(-Arrays.stream(slope).max().orElseThrow());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      defaults/bar.png              | png  | --kernel sobel-x      | --type uint8
      defaults/sky.fits             | png  | --kernel identity     | --format tif
      defaults/labels.nii           | nii  | --kernel gaussian:1   | labels
      defaults/cover.tif            | tif  | --kernel gaussian:1   | --palette colours
      defaults/hyper.tif            | nii  | --kernel gaussian:1   | channels
      defaults/piped16_damaged.flac | wav  | --kernel identity     | damaged
      defaults/piped32_damaged.flac | wav  | --kernel identity     | damaged
      defaults/cut16.flac           | wav  | --kernel identity     | cut off
      defaults/badsum.fits          | fits | --kernel identity     | DATASUM
      reported/sky-1arcsec.fits     | fits | --kernel @psf-quarter-arcsec.fits | different spacings
      """)
  void whatWouldBeWrongIsRefused(String name, String ending, String flags, String said) {
    Cli.filter(
            Cli.fault(name),
            folder.resolve("out." + ending),
            flags.replace("@", Cli.fault("reported") + "/"))
        .fails(1, said);
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "defaults/holes.tif",
        "defaults/brain.nii",
        "reported/nan-outside.nii",
        "defaults/twonodata.tif",
        "defaults/nodatavalues.tif",
        "defaults/masked.tif"
      })
  void gapsStayWhereTheyAreAndBlendIntoNothing(String name) throws Exception {
    double[] before = values(Cli.fault(name));
    double[] after = values(filtered(name, BLUR));
    java.util.DoubleSummaryStatistics range =
        Arrays.stream(before).filter(Double::isFinite).summaryStatistics();
    assertThat(range.getCount()).isBetween(1L, before.length - 1L);
    for (int i = 0; i < before.length; i++) {
      assertThat(Double.isNaN(after[i])).isEqualTo(Double.isNaN(before[i]));
      assertThat(after[i] < range.getMin() - 1e-3 || after[i] > range.getMax() + 1e-3).isFalse();
    }
  }

  @Test
  void morphologyKeepsTheClassesOfAMap() throws Exception {
    double[] before = values(Cli.fault("defaults/cover.tif"));
    assertThat(values(filtered("defaults/cover.tif", "--open box:3"))).hasSameSizeAs(before);
    assertThat(
            Cli.filter(
                    folder.resolve("cover.tif"),
                    folder.resolve("x.tif"),
                    "--kernel identity --dry-run")
                .out())
        .contains("1 band", "palette");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--kernel gaussian:1um",
        "--dilate ball:2um",
        "--kernel log:0.5um",
        "--kernel dog:0.5um,1um",
        "--distance"
      })
  void aLengthReachesAcrossDeclaredSlices(String flags) throws Exception {
    double[] stacked = values(filtered("defaults/zstack.tif", flags + " --stack"));
    assertThat(values(filtered("defaults/zstack.tif", flags))).containsExactly(stacked);
  }

  @Test
  void aSizeInSamplesStaysWithinItsSlice() throws Exception {
    double[] apart =
        values(
            filtered("defaults/zstack.tif", "--kernel gaussian:0,1,1 --dilate ball:0,0,0 --stack"));
    assertThat(values(filtered("defaults/zstack.tif", "--kernel gaussian:1 --dilate ball:0")))
        .containsExactly(apart);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"vol.nii | box:3 --mode full --anchor 0,0,0", "line.nii | box:3 --mode full"})
  void aHeaderHasTheNewSize(String name, String flags) throws Exception {
    Path array = folder.resolve("direct.npy");
    Cli.filter(Cli.fault("defaults/" + name), array, "--kernel " + flags).ok();
    assertThat(values(filtered("defaults/" + name, "--kernel " + flags)))
        .containsExactly(FilterValuesTest.read(array).data(), within(1e-3));
  }

  @Test
  void aResampledResponseKeepsItsGain() throws Exception {
    double[] heard =
        FilterValuesTest.read(
                filtered(
                    "reported/tone.wav",
                    "--type int16 --kernel " + Cli.fault("reported/response.wav")))
            .data();
    assertThat(Arrays.stream(heard, heard.length / 4, heard.length / 2).max().orElseThrow() / 32768)
        .isCloseTo(0.25, within(0.002));
  }

  @Test
  void aReverbIsScaledDown() throws Exception {
    double[] heard =
        FilterValuesTest.read(
                filtered("defaults/tone.wav", "--kernel " + Cli.fault("defaults/ir.wav")))
            .data();
    assertThat(Arrays.stream(heard).filter(value -> Math.abs(value) >= 32767).count())
        .isBetween(1L, heard.length / 100L);
  }

  @Test
  void aRecordingKeepsItsTags() throws IOException {
    Path out = folder.resolve("out.wav");
    Cli.filter(Cli.fault("defaults/tagged.flac"), out, "--kernel identity").ok();
    assertThat(Files.readString(out, ISO_8859_1)).contains("INFO", "INAM");
    assertThat(Files.readString(filtered("defaults/ixml.wav", "--resample 48000"), ISO_8859_1))
        .contains("<SCENE>");
  }

  @Test
  void aCubesWavelengthsStayAndItsErrorsAreCut() throws Exception {
    Path in = Cli.fault("defaults/manga.fits");
    Path out = filtered("defaults/manga.fits", "--kernel box:3 --mode valid");
    assertThat(extension(out, "WAVE").data()).containsExactly(extension(in, "WAVE").data());
    assertThat(extension(out, "IVAR").shape())
        .isEqualTo(extension(out, "FLUX").shape())
        .isNotEqualTo(extension(in, "IVAR").shape());
  }

  private Grid<double[]> extension(Path file, String name) throws Exception {
    Cli.filter(file, folder.resolve("one.npy"), "--kernel identity --overwrite --hdu " + name).ok();
    return FilterValuesTest.read(folder.resolve("one.npy"));
  }

  @Test
  void aLossyTileDoesNotWrap() throws Exception {
    double[] pixels = values(Cli.fault("defaults/saturated.fits.fz"));
    assertThat(Arrays.stream(pixels).summaryStatistics())
        .satisfies(
            range -> {
              assertThat(range.getMax()).isEqualTo(65_535);
              assertThat(range.getMin()).isGreaterThan(100);
            });
  }

  /** The columns that change, from one, and what the notes say. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      defaults/minus999.csv       | 2   | -999 is taken for a gap
      reported/declared-fill.txt  | 3   | header says so
      reported/mark-99.txt        | 6 7 | 99 is taken for a gap
      reported/mark-mm.txt        | 6 7 | MM is taken for a gap
      defaults/sensors.csv        | 3   | kept apart by 'sensor'
      defaults/blocks.csv         | 2   | kept apart by 'site'
      defaults/pause.csv          | 2   | in 2 runs
      reported/regions.txt        | 2   | in 2 runs
      defaults/wind.csv           | 3   | angle
      reported/wind-direction.txt | 3   | angle
      reported/newest-first.txt   | 6   | filtered 'WSPD'
      reported/counters.txt       | 2   | counter
      reported/code-pair.txt      | 3   | filtered 'peak_va'
      reported/code-column.txt    | 3   | filtered 'peak_va'
      reported/numeric-header.csv | 2   | filtered '254.0'
      reported/scan.xy            | 2   | filtered column 2
      """)
  void onlyATablesSignalsChange(String name, String changed, String said) throws IOException {
    Path out = folder.resolve(Names.own(name));
    assertThat(Cli.filter(Cli.fault(name), out, BLUR + " --strict").ok().err()).contains(said);
    List<String> before = Files.readAllLines(Cli.fault(name));
    List<String> after = Files.readAllLines(out);
    Set<String> columns = new TreeSet<>();
    for (int line = 0; line < before.size(); line++) {
      String[] cells = before.get(line).split(name.endsWith("csv") ? "," : "\\s+", -1);
      String[] written = after.get(line).split(name.endsWith("csv") ? "," : "\\s+", -1);
      IntStream.range(0, cells.length)
          .filter(column -> !cells[column].equals(written[column]))
          .forEach(column -> columns.add(String.valueOf(column + 1)));
    }
    assertThat(String.join(" ", columns)).isEqualTo(changed);
  }

  @Test
  void textStaysText() throws IOException {
    assertThat(
            Files.readAllLines(
                    filtered("defaults/quote.csv", "--kernel box:3 --mode full --group-by who"))
                .subList(1, 7))
        .allMatch(line -> line.startsWith("\"5\"\" pipe, A\","));
    assertThat(Cli.run("convolve", Cli.fault("defaults/esc.txt"), "1").err())
        .contains("\\x1b")
        .doesNotContain("\u001b");
  }

  @Test
  void labelsBesidePicturesStopTheJob() {
    Cli.filter(Cli.fault("defaults/yolo"), folder.resolve("out"), BLUR)
        .fails(2, "--include '*.jpg'");
    assertThat(folder).isEmptyDirectory();
    Cli.filter(Cli.fault("defaults/yolo"), folder.resolve("out"), BLUR + " --include *.jpg").ok();
  }

  /** If it fails, the launcher has no archive of classes, and every job starts slowly. */
  @Test
  void theLaunchersRehearsalIsNotRefused() {
    assertThat(WarmUp.ofEveryFormat()).isZero();
  }

  @Test
  void aStreamOfZerosIsNotExpanded() throws IOException {
    Path zeros = folder.resolve("zeros.nii.gz");
    try (OutputStream out = new java.util.zip.GZIPOutputStream(Files.newOutputStream(zeros))) {
      out.write(new byte[1 << 22]);
    }
    Cli.filter(zeros, folder.resolve("out.nii"), BLUR + " --max-bytes 500000")
        .fails(1, "not a PNG");
  }
}
