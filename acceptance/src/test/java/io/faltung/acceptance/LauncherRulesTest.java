package io.faltung.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The JVM says nothing of a compiler rule that matches no method. */
class LauncherRulesTest {
  @Test
  void eachRuleNamesAMethodThatExists() throws IOException {
    String calls =
        Files.readAllLines(Path.of(System.getProperty("project.root"), "faltung")).stream()
            .filter(line -> line.matches("  (leaves=|compile ).*"))
            .collect(Collectors.joining("\n"));
    Process bash =
        new ProcessBuilder("bash", "-c", "compile() { printf '%s\\n' \"$@\"; }\n" + calls).start();
    List<String> rules =
        new String(bash.getInputStream().readAllBytes(), UTF_8)
            .lines()
            .filter(rule -> rule.contains("::"))
            .toList();
    List<String> methods =
        new ClassFileImporter()
            .importPackages("io.faltung.simd", "io.faltung.fft").stream()
                .flatMap(
                    type ->
                        type.getMethods().stream()
                            .map(method -> type.getName() + "::" + method.getName()))
                .toList();
    assertThat(rules)
        .isNotEmpty()
        .allSatisfy(
            rule -> {
              String pattern = rule.split(",", -1)[1].replace(".", "[.]").replace("*", ".*");
              assertThat(methods.stream().anyMatch(method -> method.matches(pattern)))
                  .as(rule)
                  .isTrue();
            });
  }
}
