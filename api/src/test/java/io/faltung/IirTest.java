package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Grid;
import io.faltung.core.View;
import io.faltung.core.internal.Shapes;
import io.faltung.signal.Iir;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class IirTest {
  private final Random random = new Random(45);

  private static Iir design(Golden golden) {
    int order = (int) golden.number(1);
    Iir.Design family =
        golden.words()[0].equals("butter") ? Iir.butterworth(order) : Iir.chebyshev1(order, 1.5);
    return switch (golden.words()[2]) {
      case "lowpass" -> family.lowPass(golden.number(3), 1000);
      case "highpass" -> family.highPass(golden.number(3), 1000);
      case "bandpass" -> family.bandPass(golden.number(3), golden.number(4), 1000);
      case "bandstop" -> family.bandStop(golden.number(3), golden.number(4), 1000);
      default -> Iir.notch(golden.number(3), golden.number(4), 1000);
    };
  }

  @TestFactory
  Stream<DynamicTest> sectionsAndResultsAreSciPys() throws IOException {
    Grid<double[]> noise =
        Grid.of(IntStream.range(0, 120).mapToDouble(i -> i * i * 0.618 % 1).toArray(), 60, 2);
    return Golden.each(
        "iir.txt",
        golden -> {
          Iir filter = design(golden);
          assertThat(filter.sections()).containsExactly(golden.get(0).data(), within(1e-12));
          assertThat(filter.apply(noise, 0).data())
              .containsExactly(golden.get(1).data(), within(1e-10));
          assertThat(filter.zeroPhase(noise, 0).data())
              .containsExactly(golden.get(2).data(), within(1e-9));
        });
  }

  @Test
  void linesInLanesHaveTheBitsOfOneLineAlone() {
    Iir filter = Iir.butterworth(5).bandPass(20, 90, 1000);
    for (int[] shape : new int[][] {{11, 700, 1}, {1, 600, 13}, {9, 300, 3}, {3, 513, 10}}) {
      Grid<double[]> grid = Grid.of(random.doubles(Shapes.size(shape)).toArray(), shape);
      Grid<double[]> once = filter.apply(grid, 1);
      Grid<double[]> twice = filter.zeroPhase(grid, 1);
      for (int line = 0; line < shape[0] * shape[2]; line++) {
        int[] from = {line / shape[2], 0, line % shape[2]};
        UnaryOperator<Grid<double[]>> cut =
            all -> View.of(all).region(from, new int[] {1, shape[1], 1}).toGrid();
        assertThat(cut.apply(once).data()).isEqualTo(filter.apply(cut.apply(grid), 1).data());
        assertThat(cut.apply(twice).data()).isEqualTo(filter.zeroPhase(cut.apply(grid), 1).data());
      }
    }
  }

  @Test
  void aStreamCarriesItsState() {
    Iir filter = Iir.chebyshev1(3, 1).lowPass(30, 1000);
    float[] frames = Kernels.toFloats(random.doubles(900 * 11).toArray());
    Iir.Stream stream = filter.stream(11);
    float[] out = Arrays.copyOf(stream.push(Arrays.copyOf(frames, 77)), frames.length);
    System.arraycopy(
        stream.copy().push(Arrays.copyOfRange(frames, 77, frames.length)),
        0,
        out,
        77,
        frames.length - 77);
    assertThat(out).isEqualTo(filter.apply(Grid.of(frames, 900, 11), 0).data());
  }

  @Test
  void whatCannotBeIsRefused() {
    assertThatThrownBy(() -> Iir.butterworth(2).lowPass(500, 1000)).hasMessageContaining("Nyquist");
    assertThatThrownBy(() -> Iir.notch(600, 30, 1000)).hasMessageContaining("Nyquist");
    assertThatThrownBy(() -> Iir.butterworth(0)).hasMessageContaining("order");
    assertThatThrownBy(
            () -> Iir.butterworth(2).lowPass(5, 100).zeroPhase(Grid.of(new double[9]), 0))
        .hasMessageContaining("more than 9");
    assertThatThrownBy(() -> Iir.butterworth(2).lowPass(5, 100).apply(Grid.of(new int[9]), 0))
        .hasMessageContaining("int[]");
  }
}
