package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.core.Grid;
import io.faltung.core.View;
import io.faltung.core.internal.Shapes;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PipelineGraphTest {
  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("graphs", 200));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void tilesGiveWhatWholeArraysGive(int seed) {
    RandomGraph graph = new RandomGraph(seed);
    Pipeline<double[]> piped = graph.last().piped();
    Grid<double[]> whole = graph.last().whole();
    Grid<double[]> result = piped.threads(1).toGrid();
    assertThat(result.shape()).isEqualTo(whole.shape());
    agree(graph + ", whole", result.data(), whole.data());
    assertThat(Arrays.mismatch(piped.threads(3).toGrid().data(), result.data())).isEqualTo(-1);

    Random random = new Random(seed);
    int[] block =
        Arrays.stream(whole.shape())
            .map(length -> 1 + length / 5 + random.nextInt(length))
            .toArray();
    AtomicInteger written = new AtomicInteger();
    piped.into(
        (from, shape, values) -> {
          agree(
              graph + ", the block at " + Arrays.toString(from),
              values,
              View.of(whole).region(Shapes.narrowed(from), shape).toGrid().data());
          written.addAndGet(values.length);
        },
        block);
    assertThat(written).hasValue(whole.size());
  }

  private static void agree(String what, double[] actual, double[] expected) {
    assertThat(actual.length).isEqualTo(expected.length);
    for (int i = 0; i < actual.length; i++) {
      if (Double.compare(actual[i], expected[i]) != 0
          && !(Math.abs(actual[i] - expected[i]) < 1e-9)) {
        throw new AssertionError(what + " has " + actual[i] + " at " + i + ", not " + expected[i]);
      }
    }
  }
}
