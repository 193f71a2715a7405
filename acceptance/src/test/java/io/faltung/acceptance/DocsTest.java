package io.faltung.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the examples of the README and the docs. A Java block is the body of a method, and a comment
 * after a println is what it must print. In a shell block, each line that calls ./faltung is run,
 * and a comment that starts with an arrow is what it must print.
 */
class DocsTest {
  /** The examples that need memory segments run only where the JDK has them. */
  private static final boolean HAS_SEGMENTS = Runtime.version().feature() >= 22;

  private static final String IMPORTS =
      Stream.of(
                  "java.math",
                  "java.nio",
                  "java.nio.channels",
                  "java.nio.file",
                  "java.util",
                  "java.util.stream",
                  "io.faltung",
                  "io.faltung.core",
                  "io.faltung.fft",
                  "io.faltung.image",
                  "io.faltung.signal",
                  "java.util.function",
                  "io.faltung.batch",
                  "io.faltung.spark",
                  "io.faltung.algebra",
                  "io.faltung.algebra.poly",
                  "io.faltung.algebra.series",
                  "io.faltung.algebra.matrix",
                  "io.faltung.algebra.language",
                  "org.apache.commons.numbers.fraction",
                  "org.apache.spark.api.java")
              .map(name -> "import " + name + ".*;")
              .collect(Collectors.joining())
          + (HAS_SEGMENTS ? "import java.lang.foreign.*;" : "")
          + "import org.apache.spark.sql.SparkSession; import scala.Tuple2;";

  @TempDir Path folder;

  static Stream<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.walk(Jvm.ROOT.resolve("docs"))) {
      return Stream.concat(
          Stream.of(Jvm.ROOT.resolve("README.md")),
          docs.filter(page -> page.toString().endsWith(".md")).sorted())
          .toList()
          .stream();
    }
  }

  @Test
  void javadocExamplesRun() throws IOException {
    StringBuilder page = new StringBuilder();
    try (Stream<Path> files = Files.walk(Jvm.ROOT)) {
      for (Path file :
          files
              .filter(
                  path ->
                      Jvm.ROOT.relativize(path).toString().matches("\\w+/src/main/java/.*\\.java"))
              .sorted()
              .toList()) {
        found("(?s)<pre>\\{@code\n(.*?) \\* }</pre>", Files.readString(file))
            .forEach(
                code -> page.append("```java\n" + code.replaceAll("(?m)^ +\\* ?", "") + "```\n"));
      }
    }
    assertThat(page).contains("Deconvolution.ofDoubles()");
    examplesRunAndLinksLead(Files.writeString(folder.resolve("javadoc.md"), page));
  }

  private static List<String> found(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void examplesRunAndLinksLead(Path page) throws IOException {
    String text = Files.readString(page);
    Path data = Files.createDirectory(folder.resolve("testdata"));
    for (File file : Jvm.ROOT.resolve("testdata").toFile().listFiles(File::isFile)) {
      Files.copy(file.toPath(), data.resolve(file.getName()));
    }
    found("]\\(([^):#]+)[#)]", text.replaceAll("(?s)```.*?```|`.*?`", ""))
        .forEach(link -> assertThat(page.resolveSibling(link)).exists());

    String java =
        found("(?s)```java\n(.*?)```", text).stream()
            .filter(block -> HAS_SEGMENTS || !block.contains("MemorySegment"))
            .map(block -> "{\n" + block + "}\n")
            .collect(Collectors.joining());
    if (!java.isEmpty()) {
      Files.writeString(
          folder.resolve("Examples.java"),
          IMPORTS
              + "class Examples { public static void main(String[] arguments) throws Exception {\n"
              + java
              + "}}");
      assertThat(
              javax.tools.ToolProvider.getSystemJavaCompiler()
                  .run(
                      null,
                      null,
                      null,
                      "-proc:none",
                      "-encoding",
                      "UTF-8",
                      folder.resolve("Examples.java").toString()))
          .isZero();
      String printed =
          Jvm.output(
              folder,
              Jvm.JAVA,
              "--add-modules=jdk.incubator.vector",
              "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
              "--add-opens=java.base/java.nio=ALL-UNNAMED",
              "-Dfile.encoding=UTF-8",
              "-Dstdout.encoding=UTF-8",
              "-Dspark.ui.enabled=false",
              "Examples");
      assertThat(printed.lines()).containsExactlyElementsOf(found("println\\(.*; +// (.*)", java));
    }

    for (String line :
        found("(?m)^\\./faltung (.*)$", String.join("", found("(?s)```sh\n(.*?)```", text)))) {
      String printed =
          Jvm.output(
              folder,
              "bash",
              "-c",
              "\"$0\" --add-modules jdk.incubator.vector io.faltung.batch.cli.Main " + line,
              Jvm.JAVA);
      found("# → (.*)", line).forEach(expected -> assertThat(printed.strip()).isEqualTo(expected));
    }
  }
}
