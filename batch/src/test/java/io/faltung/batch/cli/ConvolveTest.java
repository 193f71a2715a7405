package io.faltung.batch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.batch.internal.array.NpyReader;
import io.faltung.batch.internal.base.Numbers;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConvolveTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1,2 0.25,0.5                                        | 0.25,1,1
      -1,0,1 1;2                                          | -1,-2,1,2
      1,2;3,4 1;1                                         | 1,2/4,6/3,4
      94906267 94906267                                   | 9007199515875289
      4611686018427387904,4611686018427387904 1,1         | 4611686018427387904,9223372036854775808,4611686018427387904
      9007199254740993,inf 0,2 --arithmetic min-plus      | 9007199254740993,9007199254740995,inf
      0.5,-inf 1,2 --arithmetic max-plus                  | 1.5,2.5,-inf
      1,5 3,2 --arithmetic max-min                        | 1,3,2
      0,0 0,0 --arithmetic log-sum                        | 0,0.6931471805599453,0
      1,0,0,1 1,0 --arithmetic boolean                    | 1,0,0,1,0
      5,-1 7,8 --modulus 7 --method fft                   | 0,5,6
      1,2,3,4 1,1 --mode same --anchor 1                  | 3,5,7,4
      1,2,3,4 1,1,1 --mode same --boundary wrap           | 7,6,9,8
      1,2 1,1 --boundary constant:0.5                     | 1.5,3,2.5
      1,2,3 1,10 --correlate                              | 10,21,32,3
      """)
  void printsExactResults(String arguments, String expected) {
    Cli run =
        Cli.run((Object[]) ("convolve " + arguments + " --verify --explain").split(" ", -1)).ok();
    assertThat(run.out()).isEqualTo(expected.replace('/', '\n') + "\n");
    assertThat(run.err()).contains("verified", " by ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1,2 1,0,-1 --normalize           | 2 | sums to zero
      1,2;3 1                          | 2 | differ in length
      1,x 1                            | 2 | not numbers
      1 missing.csv                    | 1 | no such file
      1 1,2 --mode valid               | 2 | VALID
      1 1 --anchor 0                   | 2 | --mode same
      1.5 1 --modulus 7                | 2 | whole numbers
      1 1 --boundary edge              | 2 | nearest
      9223372036854775806 5 --arithmetic min-plus | 1 | overflow
      """)
  void namesMistakes(String arguments, int status, String cause) {
    Cli.run((Object[]) ("convolve " + arguments).split(" ", -1)).fails(status, cause);
  }

  @Test
  void filesGoOutAndComeBack() {
    for (String name : List.of("a.npy", "a.csv", "a.tsv", "a.txt")) {
      Cli.run("convolve", "9007199254740993,2;3,4", "1", "-o", folder.resolve(name)).ok();
      assertThat(Cli.run("convolve", folder.resolve(name), "1").out())
          .isEqualTo("9007199254740993,2\n3,4\n");
      Cli.run("convolve", "1", "1", "-o", folder.resolve(name)).fails(1, "--overwrite");
    }
  }

  private Path npy(int version, String descr, String fortran, String shape, String hex)
      throws IOException {
    byte[] header =
        ("{'descr': '" + descr + "', 'fortran_order': " + fortran + ", 'shape': " + shape + ", }\n")
            .getBytes(StandardCharsets.UTF_8);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.write(
        HexFormat.of()
            .parseHex(
                String.format(
                    "934e554d5059%02x00%02x00%s",
                    version, header.length, version > 1 ? "0000" : "")));
    file.write(header);
    file.write(HexFormat.of().parseHex(hex));
    return Files.write(folder.resolve("made.npy"), file.toByteArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      1; |u1;  True;  (2, 3); 010402050306;                      1,2,3/4,5,6
      2; >i2;  False; (2,);   fffe0100;                          -2,256
      3; <u8;  False; ();     ffffffffffffffff;                  18446744073709551615
      1; >f2;  False; (3,);   3e00c0007c00;                      1.5,-2,inf
      1; |b1;  False; (2,);   0100;                              1,0
      1; <c8;  False; (1,);   0000803f000000c0;                  1-2j
      1; <f16; False; (1,);   00000000000000c0ff3f000000000000;  1.5
      """)
  void readsEveryKindOfNpy(
      int version, String descr, String fortran, String shape, String hex, String expected)
      throws IOException {
    Path file = npy(version, descr, fortran, shape, hex);
    Path copy = folder.resolve("copy.npy");
    Cli.filter(file, copy, "--kernel identity").ok();
    for (Path each : List.of(file, copy)) {
      assertThat(Cli.run("convolve", each, "1").ok().out())
          .isEqualTo(expected.replace('/', '\n') + "\n");
    }
  }

  @Test
  void refusesBadNpy() throws IOException {
    Cli.run("convolve", npy(1, "|O", "False", "(1,)", "00"), "1").fails(1, "object arrays");
    Cli.run("convolve", npy(1, "<f8", "False", "(2000000000, 2000000000)", "00"), "1")
        .fails(1, "made.npy", "cut off");
  }

  @Test
  void publicNpyFilesKeepTheirValues() throws IOException {
    Cli.filter(Cli.shared("npy"), folder, "--kernel identity").ok();
    try (Stream<Path> files = Files.list(Cli.shared("npy"))) {
      for (Path file : files.toList()) {
        Numbers before = NpyReader.read(file);
        assertThat(NpyReader.read(folder.resolve(file.getFileName())))
            .usingRecursiveComparison()
            .withComparatorForType(Double::compare, Double.class)
            .isEqualTo(before);
        if (file.toString().contains("_2x3_")) {
          assertThat(before.reals())
              .containsExactly(
                  file.toString().contains("forder")
                      ? new double[] {0, 2, 4, 1, 3, 5}
                      : new double[] {0, 1, 2, 3, 4, 5});
        }
      }
    }
  }

  @Test
  void theOtherCommandsAnswer() {
    assertThat(Cli.run("check").ok().out()).contains("convolution theorem", " 0 failed");
    assertThat(Cli.run("info").ok().out()).contains("kernels:", "why:");
    assertThat(Cli.run("kernels").ok().out()).contains("gaussian:SIGMA");
    assertThat(Cli.run("filter", "--help").ok().out()).contains("Examples:");
    assertThat(Cli.run("completion").ok().out()).contains("--skip-existing");
    Cli.run().fails(2, "--help");
  }
}
