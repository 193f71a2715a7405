package io.faltung.batch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.Morphology;
import io.faltung.StructuringElement;
import io.faltung.batch.internal.array.NpyReader;
import io.faltung.batch.internal.array.NumbersWriter;
import io.faltung.batch.internal.base.AtomicFile;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.spec.Format;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest {
  @TempDir Path folder;

  private static String text(String written) {
    return written.replace("~", "\n").replace("→", "\t").replace("¶", "\r\n");
  }

  private Cli filter(String table, Charset charset, String flags) throws IOException {
    return Cli.filter(
        Files.writeString(folder.resolve("in.csv"), text(table), charset),
        folder.resolve("out.csv"),
        flags + " --overwrite");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '§',
      textBlock =
          """
      time,v,note~0,1.5,"a, ""b"" "~1,2,=1+1~   ¦ --kernel 2 ¦ time,v,note~0,3,"a, ""b"" "~1,4,=1+1~
      Messung 7;;¶¶Zeit;Wert;Ort¶0;1,25;Köln¶;;¶1;1.000,5;x ¦ --kernel 3 ¦ Messung 7;;¶¶Zeit;Wert;Ort¶0;3,75;Köln¶;;¶1;3001,5;x
      §# t  x~0   1.5~# pause~1   2.5 # ok~§     ¦ --kernel 2 ¦ §# t  x~0   3~# pause~1   5 # ok~§
      rate,100~a,b,c~V,V,V~1,2,3~4,5,6~         ¦ --kernel 2 --columns B,3 ¦ rate,100~a,b,c~V,V,V~1,4,6~4,10,12~
      t,v~-,-~0,1~1,2~                          ¦ --kernel 2 ¦ t,v~-,-~0,2~1,4~
      a→b~"1,5"→x~"2,25"→y~Total→z~             ¦ --kernel 3 ¦ a→b~"4,5"→x~"6,75"→y~Total→z~
      1, 2.5~7, 4~                              ¦ --kernel 2 ¦ 2, 5~14, 8~
      0,5~10,7~20,6~                            ¦ --kernel 2 ¦ 0,10~10,14~20,12~
      id,v,s~1,2,"two~lines"~2,3,x~             ¦ --kernel 2 ¦ id,v,s~1,4,"two~lines"~2,6,x~
      t,v~0,1~1,~2,3~3,5~4,7~                   ¦ --kernel 1,1,1 --no-keep-gaps ¦ t,v~0,~1,~2,~3,15~4,19~
      t,v~0,1~1,~2,3~                           ¦ --kernel 1,1,1 --skip-nan --boundary zero ¦ t,v~0,2~1,6~2,6~
      t,v~0,1~1,2~2,3                           ¦ --kernel 1,1,1 --mode valid ¦ t,v~1,6~
      t,v~0,1~1,2                               ¦ --kernel 1,1,1 --mode full --boundary zero ¦ t,v~,1~0,3~1,3~,2~
      v~1,5~2,25~                               ¦ --kernel 2 --decimal comma ¦ v~3~4,5~
      v~0~9~9~0~9~0~                            ¦ --open box:2 --kernel 2 --distance ¦ v~0~1~1~0~0~0~
      """)
  void onlyTheFilteredCellsChange(String table, String flags, String expected) throws IOException {
    for (String name : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "windows-1252")) {
      for (String mark : name.startsWith("UTF") ? List.of("", "\ufeff") : List.of("")) {
        Charset charset = Charset.forName(name);
        assertThat(filter(mark + table, charset, flags).ok().err()).contains("filtered");
        assertThat(folder.resolve("out.csv"))
            .as(name)
            .hasBinaryContent(text(mark + expected).getBytes(charset));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '§',
      textBlock =
          """
      v~1,5~2,25~              ¦ --kernel 2             ¦ --decimal comma
      a;b~1.234;x~2.345;y~     ¦ --kernel 2             ¦ '1.234' may be
      t,v~0,1~1,oops~2,3~      ¦ --kernel 2             ¦ line 3, 'v': 'oops'
      t,v~0,#DIV/0!~1,2~2,3~   ¦ --kernel 2             ¦ line 2
      t,v~0,1~1,2,3~2,3~       ¦ --kernel 2             ¦ line 3 has 3 cells
      t,v~0,1~1,2~             ¦ --kernel 2 --columns w ¦ no column 'w'
      t,v~0,1~1,2~             ¦ --kernel lowpass:5     ¦ --sample-rate
      t,v~0,1~1,2~             ¦ --kernel sharpen       ¦ pictures
      """)
  void doubtsAreNamed(String table, String flags, String cause) throws IOException {
    filter(table, StandardCharsets.UTF_8, flags).fails(1, "in.csv", cause);
    assertThat(folder.resolve("out.csv")).doesNotExist();
  }

  @Test
  void tableFlagsLeaveAKernelFileAlone() throws IOException {
    filter(
            "7~1~2~3~",
            StandardCharsets.UTF_8,
            "--header-lines 1 --kernel " + Files.writeString(folder.resolve("k.txt"), "1\n0\n0\n"))
        .ok();
    assertThat(folder.resolve("out.csv")).hasContent("7\n2\n3\n3\n");
  }

  @Test
  void convertsBetweenDialects() throws IOException {
    Cli.filter(
            Files.writeString(folder.resolve("in.tsv"), "s\tv\na,b\t1.5\nc\t2\n"),
            folder.resolve("out.csv"),
            "--kernel 2")
        .ok();
    assertThat(folder.resolve("out.csv")).hasContent("s,v\n\"a,b\",3\nc,4\n");
  }

  /** The arrays are tall enough for several strips, whose seams must not show. */
  @ParameterizedTest
  @ValueSource(strings = {"zero", "constant:2", "nearest", "reflect", "mirror", "wrap"})
  void stripsJoinUpToTheWholeConvolution(String boundary) throws IOException {
    Grid<double[]> x = Grid.of(new Random(1).doubles(700 * 900).toArray(), 700, 900);
    AtomicFile.write(
        folder.resolve("x.npy"),
        false,
        out -> NumbersWriter.write(Numbers.of(x.shape(), x.data(), "f8"), Format.NPY, out));
    for (Mode mode : Mode.values()) {
      Cli.filter(
              folder.resolve("x.npy"),
              folder.resolve("y.npy"),
              "--overwrite --kernel 1,2;3,4;5,6;7,8 --erode box:4 --kernel box:3 --boundary "
                  + boundary
                  + " --mode "
                  + mode)
          .ok();
      Convolution<double[]> c =
          Convolution.ofDoubles().mode(mode).boundary(Names.boundary(boundary));
      Grid<double[]> first = c.apply(x, Grid.of(new double[] {1, 2, 3, 4, 5, 6, 7, 8}, 4, 2));
      Grid<double[]> expected =
          c.apply(
              Morphology.ofDoubles().erode(first, StructuringElement.box(4, 4)),
              Kernels.outer(Kernels.box(3), Kernels.box(3)));
      Numbers actual = NpyReader.read(folder.resolve("y.npy"));
      assertThat(actual.shape()).isEqualTo(expected.shape());
      assertThat(
              IntStream.range(0, expected.size())
                  .mapToDouble(i -> Math.abs(actual.reals()[i] - expected.data()[i]))
                  .max()
                  .orElseThrow())
          .isLessThan(1e-12);
    }
  }
}
