package io.faltung.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Runs other programs. */
final class Processes {
  /** The checkout, which is the working folder. */
  static final Path ROOT = Path.of("").toAbsolutePath();

  static final Path WORK = ROOT.resolve("bench/target/work");

  /** What every program is given beside our own environment. */
  static final Map<String, String> ENVIRONMENT = new HashMap<>();

  private Processes() {}

  /** Returns what a command prints, or throws with what it said if it fails. */
  static String output(List<String> command) throws IOException {
    Path errors = Files.createDirectories(WORK).resolve("stderr-" + ProcessHandle.current().pid());
    ProcessBuilder builder = new ProcessBuilder(command).redirectError(errors.toFile());
    builder.environment().putAll(ENVIRONMENT);
    Process process = builder.start();
    String printed =
        new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(String.join(" ", command) + " failed:\n" + Files.readString(errors));
    }
    return printed;
  }

  /** Returns the command that runs a class of this jar on a JDK. */
  static List<String> java(String home, Class<?> main, String... arguments) {
    List<String> command = new ArrayList<>(List.of(Path.of(home, "bin", "java").toString()));
    command.addAll(Timer.JVM_FLAGS);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(arguments));
    return command;
  }

  static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted[sorted.length / 2];
  }
}
