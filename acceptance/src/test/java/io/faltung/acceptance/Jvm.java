package io.faltung.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Runs programs in processes of their own. */
final class Jvm {
  static final Path ROOT = Path.of(System.getProperty("project.root")).normalize();
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private Jvm() {}

  /** Returns what a command prints, on the tests' class path, and fails if it does. */
  static String output(Path folder, String... command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(folder.resolve("stderr").toFile());
    builder
        .environment()
        .put("CLASSPATH", "." + File.pathSeparator + System.getProperty("java.class.path"));
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    Process process = builder.start();
    String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.onExit().join().exitValue())
        .as(
            "%s%n%s",
            printed, Files.readString(folder.resolve("stderr"), StandardCharsets.ISO_8859_1))
        .isZero();
    return printed;
  }
}
