package io.faltung.batch.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.batch.FilterJob;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables and recordings as instruments write them, and jobs in a shell. */
class InstrumentsTest {
  @TempDir Path folder;

  private Cli table(String rows, String flags) throws IOException {
    return Cli.filter(
        Files.writeString(folder.resolve("in.csv"), rows.replace('~', '\n')),
        folder.resolve("out.csv"),
        flags + " --overwrite");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      ,0,1~0,3,3~1,9,9~2,3,3~                      | --kernel box:3 | ,0,1~0,5,5~1,5,5~2,5,5~ |
      gain,10~~t,v~0,3~1,9~2,3~mean,5~             | --kernel box:3 | gain,10~~t,v~0,5~1,5~2,5~mean,5~ | footer
      t,v~0,1~1,1~t,v~0,100~1,100~                 | --kernel box:3 | t,v~0,1~1,1~t,v~0,100~1,100~ | 2 runs
      nm,A~800,3~790,9~785,3~                      | --kernel box:3 | nm,A~800,5~790,5~785,5~ |
      time,T,I~0,3,3~1,9,9~2,3,3~                  | --kernel box:3 | time,T,I~0,5,5~1,5,5~2,5,5~ |
      7,20240131,2350,3~7,20240131,2355,9~7,20240201,0,3~ | --kernel box:3 | 7,20240131,2350,5~7,20240131,2355,5~7,20240201,0,5~ |
      t,v~?,3~1,9~2,3~3,9~                         | --kernel box:3 | | pass --header-lines 1
      t,v~?,3~1,9~2,3~                             | --kernel box:3 --header-lines 1 | t,v~?,5~1,5~2,5~ |
      t,v~0,54~1,55~2,56~                          | --kernel box:3 --mode valid | t,v~1,55~ |
      t,v~0,2~1,-999~2,4~                          | --kernel box:3 --missing -999 --no-keep-gaps | t,v~0,-999~1,-999~2,-999~ | --skip-nan
      t,v~0,2~1,-999~2,4~                          | --kernel 1 | t,v~0,2~1,-999~2,4~ | -999 is taken for a gap
      t,id,v~0,a,3~0,b,30~1,a,9~1,b,90~2,a,3~2,b,30~ | --kernel box:3 --group-by id | t,id,v~0,a,5~0,b,50~1,a,5~1,b,50~2,a,5~2,b,50~ |
      time,p~0,-96~0.01,-96~0.02,-96~              | --kernel highpass:1 | | 100 Hz
      time,p~0,1~0.01,2~0.02,1~                    | --kernel lowpass:1 --sample-rate 50 | | --sample-rate says 50
      """)
  void aTableKeepsAllButItsMeasurements(String rows, String flags, String expected, String said)
      throws IOException {
    assertThat(table(rows, flags).ok().err()).contains(said == null ? "1 filtered" : said);
    if (expected != null) {
      assertThat(Files.readString(folder.resolve("out.csv")))
          .isEqualTo(expected.replace('~', '\n'));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"t,v~0,1~1,OVER~2,3~3,4~", "t;v~0;1,5~1;Err~2;3,5~3;4,5~"})
  void aRefusalsAdviceWorks(String rows) throws IOException {
    Cli refused = table(rows, "--kernel box:3");
    Matcher advice = Pattern.compile("pass (--[a-z-]+) '?([^'\\s]+)").matcher(refused.err());
    assertThat(refused.status() == 1 && advice.find()).as(refused.err()).isTrue();
    table(rows, "--kernel box:3 " + advice.group(1) + " " + advice.group(2)).ok();
  }

  @Test
  void thePublicExportsAreReadOrSayHow() throws IOException {
    Cli.filter(Cli.fault("tables/axis-no-signal.csv"), folder.resolve("no.csv"), "--kernel box:3")
        .fails(1, "--columns 2");
    Cli.filter(Cli.fault("tables/spectra-in-rows.csv"), folder.resolve("no.csv"), "--kernel box:3")
        .fails(1, "--along rows", "--along columns", "--header-lines 0");
    for (Path tables : List.of(Cli.shared("tables"), Cli.shared("../cases/tables"))) {
      Cli.filter(
              tables,
              Files.createTempDirectory(folder, "out"),
              "--kernel box:3 --missing ***,***** --exclude axis-no-signal.csv --exclude spectra-in-rows.csv")
          .ok();
    }
  }

  private short[] sound(String input, String flags) throws IOException {
    Path cases = Cli.shared("../cases/audio");
    Path out = folder.resolve("out.wav");
    Cli.filter(
            cases.resolve(input),
            out,
            flags.replace("@", cases + "/") + " --overwrite --type int16")
        .ok();
    String bytes = Files.readString(out, ISO_8859_1);
    ByteBuffer data =
        ByteBuffer.wrap(bytes.getBytes(ISO_8859_1))
            .order(ByteOrder.LITTLE_ENDIAN)
            .position(bytes.indexOf("data") + 4);
    short[] samples = new short[data.getInt() / 2];
    data.asShortBuffer().get(samples);
    return samples;
  }

  @Test
  void recordingsKeepTheirTimingChannelsAndFrames() throws IOException {
    short[] click = sound("click.wav", "--kernel identity");
    short[] full = sound("click.wav", "--kernel @response.wav");
    short[] causal = sound("click.wav", "--kernel @response.wav --mode causal");
    assertThat(causal).hasSameSizeAs(click);
    IntStream.range(0, click.length).forEach(i -> assertThat(causal[i] - full[i]).isBetween(-1, 1));
    assertThat(sound("click.wav", "--kernel @response-stereo.wav --mode causal"))
        .hasSize(2 * click.length);
    assertThat(sound("click-stereo.wav", "--kernel @response-true-stereo.wav --mode causal"))
        .hasSameSizeAs(sound("click-stereo.wav", "--kernel identity"));
    assertThat(sound("click.wav", "--kernel @rew-response.txt --mode full"))
        .containsExactly(sound("click.wav", "--kernel 1,0.5,0.25,0.125 --mode full"));
    assertThat(sound("size-zero.wav", "--kernel identity"))
        .isNotEmpty()
        .containsExactly(sound("size-stale.wav", "--kernel identity"))
        .startsWith(sound("size-16-over.wav", "--kernel identity"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"flac", "aiff"})
  void otherRecordingsAreRead(String ending) throws IOException {
    Cli.filter(Cli.data("rasters/tone." + ending), folder.resolve("a.wav"), "--kernel identity")
        .ok();
    assertThat(folder.resolve("a.wav")).hasSameBinaryContentAs(Cli.data("rasters/tone.wav"));
  }

  @Test
  void workInPlaceKeepsAccessAndTakesEachRealFileOnce() throws IOException {
    Path file = Files.writeString(folder.resolve("a.csv"), "t,v\n0,1\n1,2\n");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(folder.resolve("b.csv"), file);
    Path dead = Files.writeString(folder.resolve(".faltung-1.part"), "half");
    Cli.filter(folder, folder, "--kernel 2 --skip-existing").fails(2, "--overwrite");
    assertThat(Cli.filter(folder, folder, "--kernel 2 --overwrite --dry-run").ok().out())
        .contains("2 rows", "to filter: 'v'");
    assertThat(Cli.filter(folder, folder, "--kernel 2 --overwrite --quiet").ok().err()).isEmpty();
    assertThat(file).hasContent("t,v\n0,2\n1,4\n");
    assertThat(link).isSymbolicLink();
    assertThat(dead).doesNotExist();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @Test
  void likeNotesFoldAndIdleFlagsAreNamed() throws IOException {
    Path in = Files.createDirectory(folder.resolve("in"));
    for (int i = 0; i < 9; i++) {
      Files.writeString(in.resolve(i + ".csv"), "t,v\n0,1\n1,2\n");
    }
    Files.writeString(in.resolve("notes.pdf"), "");
    assertThat(Cli.filter(in, folder.resolve("out"), "--kernel 2 --fit --exclude 8.*").ok().err())
        .containsOnlyOnce("filtered 'v'")
        .contains("8 files", "--fit", ".pdf");
  }

  @Test
  void aBuiltJobTakesArraysAndStreams() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    FilterJob.builder()
        .kernel(new double[] {1, 1})
        .causal()
        .columns("v")
        .build()
        .filter(
            new ByteArrayInputStream("t,v\n0,1\n1,2\n".getBytes(UTF_8)), "in.csv", out, "out.csv");
    assertThat(out.toString(UTF_8)).isEqualTo("t,v\n0,1\n1,3\n");
  }

  @Test
  void convolveTakesAnIndexAndAPower() {
    assertThat(
            Cli.run("convolve", "1,2,3,4", "5,6,7,8", "--index", "xor", "--verify")
                .ok()
                .out()
                .strip())
        .isEqualTo("70,68,62,60");
    assertThat(Cli.run("convolve", "1,1", "--power", "3").ok().out().strip()).isEqualTo("1,3,3,1");
    Cli.run("convolve", "1,2,3", "1,2,3", "--index", "or").fails(2, "power of two");
  }
}
