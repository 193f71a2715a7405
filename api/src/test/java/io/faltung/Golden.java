package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.faltung.core.Grid;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/** One line of a file that testdata/make_goldens.py wrote. */
record Golden(String[] words, List<Grid<double[]>> arrays) {
  static Stream<DynamicTest> each(String file, Consumer<Golden> check) throws IOException {
    List<String> lines =
        Files.readAllLines(Path.of(System.getProperty("project.root"), "testdata", file));
    assertThat(lines).isNotEmpty();
    return lines.stream()
        .map(line -> line.split(" \\| ", -1))
        .map(
            fields ->
                dynamicTest(
                    fields[0],
                    () ->
                        check.accept(
                            new Golden(
                                fields[0].split(" ", -1),
                                Arrays.stream(fields).skip(1).map(Golden::grid).toList()))));
  }

  private static Grid<double[]> grid(String text) {
    String[] parts = text.split(": ", -1);
    return Grid.of(
        Arrays.stream(parts[1].split(" ", -1)).mapToDouble(Double::parseDouble).toArray(),
        Arrays.stream(parts[0].split(" ", -1)).mapToInt(Integer::parseInt).toArray());
  }

  Grid<double[]> get(int index) {
    return arrays.get(index);
  }

  double number(int index) {
    return Double.parseDouble(words[index]);
  }

  double[] expected() {
    return arrays.get(arrays.size() - 1).data();
  }

  void matches(Grid<double[]> actual) {
    assertThat(actual.shape()).isEqualTo(arrays.get(arrays.size() - 1).shape());
    assertThat(actual.data()).containsExactly(expected(), within(1e-11));
  }
}
