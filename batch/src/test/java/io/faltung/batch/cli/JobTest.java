package io.faltung.batch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.faltung.batch.FilterJob;
import io.faltung.batch.internal.base.AtomicFile;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JobTest {
  @TempDir Path folder;

  private Path put(String sample, String name) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.copy(Cli.data(sample), folder.resolve(name));
  }

  private List<String> files(String under) throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve(under))) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> folder.resolve(under).relativize(file).toString())
          .toList();
    }
  }

  @Test
  void foldersAreMirroredAndBadFilesNamed() throws IOException {
    put("sample.png", "in/a.PNG");
    put("sample.wav", "in/deep er/b.wav");
    put("sample.csv", "in/bad.jpg");
    put("sample.csv", "in/notes.docx");
    Files.createSymbolicLink(folder.resolve("in/deep er/loop"), folder.resolve("in"));
    Path in = folder.resolve("in");
    Path out = in.resolve("out");
    Cli.filter(in, out, "--kernel box:3")
        .fails(
            1, "bad.jpg: error: not a PNG", "2 filtered, 0 skipped, 1 failed, 1 of other formats");
    Files.delete(in.resolve("bad.jpg"));
    Files.writeString(out.resolve("a.PNG"), "mine");
    Cli.filter(in, out, "--kernel box:3").fails(1, "--overwrite");
    assertThat(Cli.filter(in, out, "--kernel box:3 --skip-existing").ok().err())
        .contains("0 filtered, 2 skipped");
    assertThat(out.resolve("a.PNG")).hasContent("mine");
    Cli.filter(in, out, "--kernel box:3 --overwrite").ok();
    assertThat(Files.size(out.resolve("a.PNG"))).isGreaterThan(4);
    assertThat(files("in/out")).containsExactlyInAnyOrder("a.PNG", "deep er/b.wav");
  }

  @ParameterizedTest
  @ValueSource(strings = {".", "e/..", "new/..", "link", "new/../link"})
  void noOutputReplacesAnotherInput(String output) throws IOException {
    Path outer = put("sample.csv", "e/z.csv");
    Files.createDirectories(folder.resolve("e/e"));
    Files.writeString(folder.resolve("e/e/z.csv"), "level\n1\n5\n2\n");
    Files.createSymbolicLink(folder.resolve("link"), folder);
    Cli.filter(folder.resolve("e"), folder.resolve(output), "--overwrite --kernel 2")
        .fails(2, "would replace", "nothing was done");
    assertThat(outer).hasSameBinaryContentAs(Cli.data("sample.csv"));
    assertThat(folder.resolve("z.csv")).doesNotExist();
  }

  @Test
  void namesThatAreNotTextAreEachReported() throws Exception {
    put("sample.png", "in/good.png");
    Process copy =
        new ProcessBuilder(
                "bash", "-c", "cp good.png $'bad\\xff.png' && cp good.png $'bad\\xfe.png'")
            .directory(folder.resolve("in").toFile())
            .start();
    org.junit.jupiter.api.Assumptions.assumeTrue(
        copy.waitFor() == 0, "this file system refuses such names");
    Cli.filter(folder.resolve("in"), folder.resolve("out"), "--kernel box:3")
        .fails(1, "bad%FF.png: error", "bad%FE.png: error", "1 filtered, 0 skipped, 2 failed");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "3 --power 100000000000",
        "1,1 --power 100000000",
        "3,1 --index xor --power 100000000000"
      })
  void aHopelessPowerIsRefusedAtOnce(String arguments) {
    Cli run = Cli.run((Object[]) ("convolve " + arguments).split(" ", -1));
    assertThat(run.status()).isNotZero();
    assertThat(run.err()).contains("power").doesNotContain("heap");
  }

  @Test
  void aSharedOutputStopsEverything() throws IOException {
    put("sample.png", "in/0.png");
    put("sample.png", "in/a.png");
    put("sample.jpg", "in/a.jpg");
    Cli.filter(folder.resolve("in"), folder.resolve("out"), "--kernel box:3 --format bmp")
        .fails(2, "a.png", "a.jpg", "a.bmp");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      out.png | --threads 1                                  | at least one step
      out.png | --kernel gausian:3                           | faltung kernels
      out.png | --kernel gaussian                            | gaussian:SIGMA
      out.png | --kernel gaussian:1e9                        | --max-kernel
      out.png | --kernel 1,0,-1 --normalize                  | sums to zero
      out.png | --kernel 1,nan                               | NaN
      out.png | --dilate box:0                               | needs a size
      out.png | --kernel 1 --quality 0                       | --quality
      out.png | --kernel 1 --overwrite --skip-existing       | do not go together
      out.xyz | --kernel 1                                   | none of png
      """)
  void wrongUsageIsStatusTwo(String output, String flags, String cause) throws IOException {
    Cli.filter(Cli.data("sample.png"), folder.resolve(output), flags).fails(2, cause);
    assertThat(files("")).isEmpty();
  }

  @Test
  void aFailedWriteLeavesNothing() throws IOException {
    assertThatThrownBy(
            () ->
                AtomicFile.write(
                    folder.resolve("a.png"),
                    false,
                    out -> {
                      out.write(new byte[100_000]);
                      assertThat(folder.resolve("a.png")).doesNotExist();
                      throw new IOException("disk full");
                    }))
        .hasMessage("disk full");
    assertThat(files("")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"sample.png", "sample.wav", "sample.csv"})
  void theJavaApiGivesTheCommandsBytes(String name) throws Exception {
    Path kernel = Files.writeString(folder.resolve("kernel.txt"), "1 2 1\n");
    Cli.filter(
            Cli.data(name), folder.resolve(name), "--kernel " + kernel + " --normalize --threads 2")
        .ok();
    ByteArrayOutputStream sent = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(sent)) {
      out.writeObject(FilterJob.of("--kernel", kernel.toString(), "--normalize", "--threads", "1"));
    }
    Files.delete(kernel);
    FilterJob job =
        (FilterJob)
            new ObjectInputStream(new ByteArrayInputStream(sent.toByteArray())).readObject();
    ByteArrayOutputStream result = new ByteArrayOutputStream();
    job.filter(new ByteArrayInputStream(Files.readAllBytes(Cli.data(name))), name, result, name);
    assertThat(folder.resolve(name)).hasBinaryContent(result.toByteArray());
    job.filter(Cli.data(name), folder.resolve(name), true);
    assertThat(folder.resolve(name)).hasBinaryContent(result.toByteArray());
  }
}
