package io.faltung.batch.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Marks, scales, masks, sidecars and geometry, judged by what GDAL, astropy, nibabel and sox read
 * in the same files.
 */
class MeaningsTest {
  @TempDir Path folder;

  private double[] values(Path file, String flags) throws Exception {
    Path out = folder.resolve("values.npy");
    Cli.filter(file, out, flags + " --overwrite").ok();
    return FilterValuesTest.read(out).data();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      geotiff-float32-nodata-3.4028230607e38.tif | gaussian:1 --skip-nan  | 100
      geotiff-flat-with-offset.tif               | sobel-x --type float32 | 0
      geotiff-flat-with-offset.tif               | sobel-x --type int16   | 0
      geotiff-nbits4-rescaled.tif                | box:3 --skip-nan       | 5
      geotiff-internal-mask.tif                  | box:3 --keep-gaps      | 200
      """)
  void aFlatMapStaysFlat(String name, String flags, double level) throws Exception {
    Path out = folder.resolve(name);
    Cli.filter(Cli.fault("images/" + name), out, "--kernel " + flags).ok();
    double[] read = values(out, "--kernel identity");
    assertThat(
            Arrays.stream(read)
                .filter(value -> !Double.isNaN(value))
                .mapToObj(value -> Math.round(1e4 * value)))
        .containsOnly(Math.round(1e4 * level));
    assertThat(Arrays.stream(read).filter(Double::isNaN).count())
        .isEqualTo(name.contains("mask") ? 384 : 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      images/nodata-0-float.tif             | tif | sobel-x | 16 results equal
      images/geotiff-scale-offset.tif       | npy | 1 | offset are applied
      images/fits-ccddata-mask.fits         | fits | box:3 | unchanged: MASK, UNCERT
      images/jpeg-motion-photo.jpg          | jpg | 1 --keep-metadata | video
      images/png-raw-profile-thumbnail.png  | png | 1 --keep-metadata | preview
      images/png-aspect-2to1.png            | png | 1 | aspect
      images/jpeg-aspect-2to1.jpg           | jpg | 1 | aspect
      images/png-gamma-1.png                | tif | 1 | gamma
      images/tiff-world-file.tif            | npy | 1 | tiff-world-file.tfw
      audio/flac-foreign-bext.flac          | wav | 1 | 'riff' blocks
      """)
  void whatIsLostIsNamed(String name, String ending, String flags, String said) {
    assertThat(
            Cli.filter(Cli.fault(name), folder.resolve("out." + ending), "--kernel " + flags)
                .ok()
                .err())
        .contains(said);
  }

  @ParameterizedTest
  @CsvSource({
    "flac-32bit.flac, 72000",
    "aiff-libsndfile-42n1.aiff, 6006",
    "aiff-ffmpeg-pipe-zero-frames.aiff, 2000"
  })
  void recordingsAreReadToTheirEnd(String name, long size) throws Exception {
    Path out = folder.resolve("out.wav");
    Cli.filter(Cli.fault("audio/" + name), out, "--kernel identity").ok();
    try (AudioInputStream sound = AudioSystem.getAudioInputStream(out.toFile())) {
      assertThat(
              sound.getFrameLength()
                  * (name.contains("frames") ? 1 : sound.getFormat().getFrameSize()))
          .isEqualTo(size);
    }
  }

  @Test
  void whatWouldBeMisreadIsRefused() {
    Path out = folder.resolve("out.tif");
    Cli.filter(Cli.fault("images/geotiff-gdal-nbits24.tif"), out, "--kernel 1")
        .fails(1, "gdal_translate");
    Cli.filter(Cli.fault("images/ome-multi-file/c0.ome.tif"), out, "--kernel 1")
        .fails(1, "c0.ome.tif, c1.ome.tif");
  }

  @Test
  void decodersGiveEveryChannelAndRow() throws Exception {
    for (String name : List.of("webp-raw-alpha.webp", "bmp-argb4444.bmp")) {
      double[] rgba = values(Cli.fault("images/" + name), "--kernel identity");
      assertThat(
              IntStream.range(0, rgba.length / 4)
                  .mapToDouble(pixel -> rgba[4 * pixel + 3])
                  .max()
                  .orElseThrow())
          .isEqualTo(name.contains("webp") ? 231 : 221);
    }
    double[] lab = values(Cli.fault("images/tiff-cielab-signed-ab.tif"), "--kernel box:3");
    assertThat(
            IntStream.range(0, lab.length)
                .filter(i -> i % 3 > 0)
                .mapToDouble(i -> Math.abs(lab[i]))
                .max()
                .orElseThrow())
        .isLessThan(2);
    assertThat(values(Cli.fault("images/tifffile-truncated-4-slices.tif"), "--kernel identity"))
        .hasSize(4 * 24 * 32);
    Path huge = Cli.fault("images/fits-uint64.fits");
    Cli.filter(huge, folder.resolve("same.fits"), "--kernel identity").ok();
    assertThat(Files.readString(folder.resolve("same.fits"), ISO_8859_1).substring(2880))
        .isEqualTo(Files.readString(huge, ISO_8859_1).substring(2880));
  }

  @Test
  void fitsHasItsBottomRowFirstAndAHistory() throws Exception {
    Path sky = Cli.data("filters/sky.fits.gz");
    Cli.filter(sky, folder.resolve("sky.tif"), "--kernel identity").ok();
    assertThat(FilterValuesTest.read(folder.resolve("sky.tif")).data())
        .startsWith(Arrays.copyOfRange(values(sky, "--kernel identity"), 56, 63));
    Cli.filter(sky, folder.resolve("cut.fits"), "--kernel box:3,5 --mode valid").ok();
    assertThat(Files.readString(folder.resolve("cut.fits"), ISO_8859_1).replaceAll(" +", " "))
        .contains("CRPIX1 = -2", "CRPIX2 = -1", "HISTORY faltung filter --kernel box:3,5");
    Cli.filter(sky, folder.resolve("no.fits"), "--kernel 1 --max-bytes 5000")
        .fails(1, "expands", "--max-bytes");
    Cli.filter(sky, folder.resolve("no.fits"), "--kernel gaussian:1mm").fails(1, "an angle");
  }

  @Test
  void aVolumeKeepsItsPlaceInTheWorld() throws Exception {
    Path out = folder.resolve("out.nii.gz");
    Cli.filter(Cli.data("filters/brain.nii.gz"), out, "--kernel box:3 --mode valid --strict").ok();
    try (InputStream in = new GZIPInputStream(Files.newInputStream(out))) {
      ByteBuffer header = ByteBuffer.wrap(in.readAllBytes()).order(ByteOrder.LITTLE_ENDIAN);
      assertThat(IntStream.range(0, 5).map(i -> header.getShort(40 + 2 * i)))
          .containsExactly(4, 2, 3, 1, 2);
      assertThat(header.limit()).isEqualTo(352 + 4 * 12);
      // The voxel (1, 1, 1), by the quaternion and by the matrix
      assertThat(IntStream.of(268, 272, 276, 292, 308, 324).mapToDouble(header::getFloat).toArray())
          .containsExactly(new double[] {8, -18.5, 2, 8, -18.5, 2}, within(1e-5));
    }
    assertThat(values(out, "--kernel identity"))
        .containsExactly(
            values(Cli.data("filters/brain.nii.gz"), "--kernel box:3 --mode valid"), within(0.002));
  }

  @Test
  void sidecarsTravelAndStaleOnesGo() throws Exception {
    Path in = Files.copy(Cli.data("filters/turn-2.png"), folder.resolve("a.png"));
    Files.writeString(folder.resolve("a.pgw"), "30\n0\n0\n-20\n1000\n5000\n");
    Files.writeString(
        folder.resolve("a.png.aux.xml"),
        "<PAMDataset><PAMRasterBand band=\"1\"><Offset>1000</Offset><MDI key=\"STATISTICS_MEAN\">3</MDI></PAMRasterBand></PAMDataset>");
    Cli.filter(in, folder.resolve("b.tif"), "--kernel box:3 --mode valid").ok();
    assertThat(folder.resolve("b.tfw")).hasContent("30\n0\n0\n-20\n1030\n4980\n");
    assertThat(Files.readString(folder.resolve("b.tif.aux.xml")))
        .doesNotContain("Offset", "STATISTICS");
    assertThat(values(folder.resolve("b.tif"), "--kernel identity")[0]).isBetween(1000.0, 1255.0);
    Files.writeString(folder.resolve("a.png.ovr"), "old");
    assertThat(Cli.filter(in, in, "--dilate box:3 --overwrite --strict").ok().err())
        .contains("a.png.ovr");
    assertThat(folder.resolve("a.png.ovr")).doesNotExist();
    assertThat(Files.readString(folder.resolve("a.png.aux.xml"))).contains("<Offset>1000");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      k.mat  | 3 1 4 0~1 2 1       | 0 | 10
      k.conv | CONV NORM~# a~1 3 1 | 0 | 10
      k.conv | CONV NONORM~1 3 1   | 0 | 50
      k.csv  | a,b~1,2~3,4         | 0 | passed over: line 1
      k.txt  | 2 2~1 1~1 1         | 1 | vips
      k.csv  | x,2,1~2,4,2~1,2,1   | 1 | 'x' is not a number
      """)
  void aKernelsLineIsUsedUnderstoodOrNamed(String name, String text, int status, String said)
      throws IOException {
    Path kernel = Files.writeString(folder.resolve(name), text.replace('~', '\n'));
    Cli.run("convolve", "10,10,10;10,10,10", "1", "-o", folder.resolve("ten.npy")).ok();
    Cli run =
        Cli.filter(folder.resolve("ten.npy"), folder.resolve("out.csv"), "--kernel " + kernel);
    assertThat(run.status()).as(run.err()).isEqualTo(status);
    assertThat(said.matches("\\d+") ? Files.readString(folder.resolve("out.csv")) : run.err())
        .contains(said);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      x,y,run~0,1,1~2,1,1~4,1,1~6,1,1~0,7,2~2,7,2~4,7,2~6,7,2~ | | kept apart by 'run'
      t,dir,v~0,352,1~1,357,1~2,3,1~3,9,1~ | | angle
      t,status,v~0,2,1~1,7,1~2,3,1~3,9,1~ | | label
      "time","v"~"1",0.5,3~"2",1.0,3~"3",1.5,3~ | | 'time'
      n,t,v~a,0,3~%O2,1,9~c,2,3~ | n,t,v~a,0,5~%O2,1,5~c,2,5~ | like a comment
      v~1~1~""~4~4~ | | gaps
      t,v~0,1~1,1~2,***~ | | stars
      s,v~a,1~a,1~a,1~a,1~a,1~a,1~a,1~a,1~b,1~b,1~b,1~b,1~b,1~b,1~b,1~b,1~ | | --group-by
      n,v~Total,90~a,2~b,2~c,2~ | | sum it up
      """)
  void aTableKeepsWhatIsNoMeasurement(String rows, String expected, String said)
      throws IOException {
    Path in = Files.writeString(folder.resolve("in.csv"), rows.replace('~', '\n'));
    assertThat(Cli.filter(in, folder.resolve("out.csv"), "--kernel box:3").ok().err())
        .contains(said);
    assertThat(folder.resolve("out.csv"))
        .hasContent((expected == null ? rows : expected).replace('~', '\n'));
  }

  @Test
  void messagesStayShortOnAWideTable() throws IOException {
    String rows =
        IntStream.range(0, 12)
            .mapToObj(
                row ->
                    IntStream.range(1, 900)
                        .mapToObj(column -> row * row * column + ".5")
                        .collect(Collectors.joining(",")))
            .collect(Collectors.joining("\n"));
    String header =
        IntStream.range(1, 900).mapToObj(column -> "c" + column).collect(Collectors.joining(","));
    Path in = Files.writeString(folder.resolve("in.csv"), header + "\n" + rows);
    assertThat(Cli.filter(in, folder.resolve("out.csv"), "--kernel box:3").ok().err())
        .contains("more")
        .hasSizeLessThan(1000);
  }

  @Test
  void aBatchReadsWhatTheLineBeforeWrote() throws IOException {
    Path apart = Files.copy(Cli.data("sample.jpg"), folder.resolve("apart.jpg"));
    Path together = Files.copy(apart, folder.resolve("together.jpg"));
    StringBuilder lines = new StringBuilder();
    for (String kernel : List.of("gaussian:2", "sharpen", "box:3")) {
      Cli.filter(apart, apart, "--overwrite --kernel " + kernel).ok();
      lines.append(
          "filter '%1$s' -o '%1$s' --overwrite --kernel %2$s\n".formatted(together, kernel));
    }
    Cli.run("batch", Files.writeString(folder.resolve("jobs"), lines)).ok();
    assertThat(together).hasSameBinaryContentAs(apart);
  }

  @Test
  void aBatchGoesOnAfterABadLineAndForgetsEachJob() throws IOException {
    Path script =
        Files.writeString(
            folder.resolve("jobs"),
            """
        # two sums
        convolve '0,3' "0,2" --arithmetic min-plus

        convolve 'open
        faltung convolve 0,3 0,2 # plain again
        filter missing\\ one.png -o x.png --kernel 1
        filter - -o - --kernel 1
        """);
    Cli run = Cli.run("batch", script);
    run.fails(1, "line 4: its quote", "line 6: missing one.png: error", "line 7: standard input");
    assertThat(run.out().lines())
        .containsExactly(
            "0,2,5",
            "line 2: status 0",
            "line 4: status 2",
            "0,0,6",
            "line 5: status 0",
            "line 6: status 1",
            "line 7: status 2");
  }
}
