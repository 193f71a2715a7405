package io.faltung.batch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** One run of the command line, in this JVM. */
record Cli(int status, String out, String err) {
  static final Path ROOT = Path.of(System.getProperty("project.root")).normalize();

  static Cli run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    assertThat(err.toString()).doesNotContain("\tat ");
    return new Cli(status, out.toString(), err.toString());
  }

  /** Filters with flags parted by spaces. */
  static Cli filter(Path in, Path out, String flags) {
    return run(
        Stream.concat(Stream.of("filter", in, "-o", out), Arrays.stream(flags.split(" ", -1)))
            .toArray());
  }

  static Path data(String name) {
    return ROOT.resolve("testdata").resolve(name);
  }

  static Path shared(String folder) {
    Path path = ROOT.resolveSibling("shared/formats").resolve(folder);
    assumeTrue(Files.isDirectory(path), "the public test files are not beside this checkout");
    return path;
  }

  /** Returns one of the files that once gave a wrong result. */
  static Path fault(String name) {
    return shared("../cases").resolve(name);
  }

  Cli ok() {
    assertThat(status).as("%s%s", err, out).isZero();
    return this;
  }

  void fails(int expected, String... words) {
    assertThat(status).as(err).isEqualTo(expected);
    assertThat(err).contains(words);
  }
}
